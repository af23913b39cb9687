# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""iXblue's raw inertial outputs."""
import struct

from binary import both_ways, reflected_crc, scaled, signed
from vector import Vector

INCREMENTS = {"rotation_about_forward_rad": 0.5, "rotation_about_port_rad": -0.25,
              "rotation_about_up_rad": 0.125, "velocity_change_forward_mps": 1,
              "velocity_change_port_mps": 2, "velocity_change_up_mps": 3}


def enciphered(key, *accelerations):
    plain = struct.pack(">3f", *accelerations)
    return bytes(byte ^ mask for byte, mask in zip(plain, key.to_bytes(2, "big") * 6))


def postpro_frame(sign=1, counter=0, key=0, cipher=bytes(12), status=1, version=0x10):
    return struct.pack(">4BIHH12s3fIf2B2f", ord("$"), 54, 30, version, 600000, counter, key, cipher,
                       *signed(sign, 0.25, -0.5, 0.75), 1000000, sign * 1.5, status, 2, 8, 1.25)


def postpro(sign):
    return postpro_frame(sign), {
        **scaled(sign, surge_forward_m=0.25, sway_starboard_m=0.5, heave_up_m=0.75,
                 delayed_heave_up_m=1.5),
        "sensor_time": "00:01:00.000", "delayed_heave_time_s": 86360, "health": "ok",
        "detail": {"enciphered": "00" * 12, "filter_mode": 2, "heave_period_s": 8,
                   "heave_amplitude_m": 1.25}}


def imu_binary(sign, status=0, health="ok"):
    head = struct.pack(">cI6fIh", b"$", 72000005, *signed(sign, *INCREMENTS.values()), status, 2981)
    return head + struct.pack(">H", sum(head)), {
        "sensor_time": "01:00:00.000250", "health": health,
        "detail": {**scaled(sign, **INCREMENTS), "temperature_k": 298.1, "temperature_c": 24.95}}


def rawdata(sign, order=">", crc_order=">"):
    head = struct.pack(order + "BBH6fb", 0x55, 200, 0x200, *signed(sign, *INCREMENTS.values()),
                       sign * 20)
    return head + struct.pack(crc_order + "HB", reflected_crc(head), 0xAA), {
        "health": "degraded",
        "detail": {**scaled(sign, temperature_c=20, **INCREMENTS), "counter": 200, "status": 0x200,
                   "status_flags": ["temperature_err"]}}


OWN = {"key": 0x1234, "acceleration_x_mps2": 0.5, "acceleration_y_mps2": -1,
       "acceleration_z_mps2": 9.75, "filter_mode": 2, "heave_period_s": 8,
       "heave_amplitude_m": 1.25}

VECTORS = [
    *both_ways("heave-postpro", postpro),
    Vector("heave-postpro", "invalid", postpro_frame(status=0, version=1),
           {"health": "invalid", "heave_up_m": None}, encodes=False),
    Vector("heave-postpro,key=own", "deciphered",
           postpro_frame(key=0x1234, cipher=enciphered(0x1234, 0.5, -1, 9.75)),
           {**postpro(1)[1], "detail": OWN}),
    *both_ways("imu-binary", imu_binary),
    Vector("imu-binary", "invalid", *imu_binary(1, 1 << 31, "invalid")),
    *both_ways("imu-rawdata", rawdata),
    Vector("imu-rawdata", "CRC low byte first", *rawdata(1, crc_order="<"), encodes=False),
    Vector("imu-rawdata,order=little,crc_order=little", "little-endian", *rawdata(1, "<", "<")),
    Vector("ixblue-postprocessing", "up", b"\x00\xff$\r\n", {"detail": {"data": "00ff240d0a"}},
           detected=False),
    Vector("ixblue-postprocessing", "down", b"$", {"detail": {"data": "24"}}, detected=False),
]

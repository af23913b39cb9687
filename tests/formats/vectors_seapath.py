# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Kongsberg's binary telegrams: heave is down, and 2^14 counts are 90 degrees."""
import struct

from binary import both_ways, reflected_crc, scaled, signed
from vector import Vector

UNIX_S = 1700000000
TIME = "2023-11-14T22:13:20.250Z"
DELAYED_S = 22 * 3600 + 11 * 60 + 20.5


def sealed(start, body):
    return start + body + struct.pack("<H", reflected_crc(body) ^ 0xFFFF)


def motion(sign):
    return (struct.pack(">3i6h", *signed(sign, 1 << 29, 1 << 28, 4512, -150, 10, 20, -30, 512, 256))
            + struct.pack(">H3h", 49152, *signed(sign, 128, 64, 32)))


def record(sign):
    return {"sensor_time": TIME, "heading_deg": 270, "health": "ok", "roll_kind": "euler",
            **scaled(sign, lat_deg=45, lon_deg=22.5, ellipsoid_height_m=45.12, heave_up_m=1.5,
                     velocity_north_mps=0.1, velocity_east_mps=0.2, velocity_down_mps=-0.3,
                     roll_deg=2.8125, pitch_deg=1.40625, roll_rate_dps=0.703125,
                     pitch_rate_dps=0.3515625, heading_rate_dps=0.17578125)}


def seapath11(sign, status=0):
    body = struct.pack(">IB", UNIX_S, 25) + motion(sign) + struct.pack(">H", status)
    return sealed(b"q", body), record(sign)


def seapath23(sign):
    return sealed(b"\xaa\x51", struct.pack(">IH", UNIX_S, 2500) + motion(sign) + b"\0\0"), \
        record(sign)


def seapath26(sign):
    delayed = struct.pack(">IHhH", UNIX_S - 120, 5000, sign * -75, 0)
    return (sealed(b"\xaa\x53", struct.pack(">IH", UNIX_S, 2500) + motion(sign) + delayed),
            {**record(sign), "delayed_heave_up_m": sign * 0.75, "delayed_heave_time_s": DELAYED_S})


def km_binary(sign):
    telegram = struct.pack(
        "<4sHH3I2d21f2If", b"#KMB", 132, 1, UNIX_S, 250000000, 1 << 4,
        *signed(sign, 45, 22.5, 40.5, 2.5, 1.25), 270, *signed(sign, -1.5, 1, 2, 3, 4, 5, -6),
        0.5, -1, -1, -1, -1, 0.25, -1, 0, 0, 0, UNIX_S - 120, 500000000, sign * -0.75)
    return telegram, {
        "sensor_time": TIME, "heading_deg": 270, "health": "ok", "lat_sd_m": 0.5, "lon_sd_m": None,
        "heading_sd_deg": 0.25, "delayed_heave_time_s": DELAYED_S,
        **scaled(sign, lat_deg=45, lon_deg=22.5, ellipsoid_height_m=40.5, roll_deg=2.5,
                 pitch_deg=1.25, heave_up_m=1.5, roll_rate_dps=1, pitch_rate_dps=2,
                 heading_rate_dps=3, velocity_north_mps=4, velocity_east_mps=5,
                 velocity_down_mps=-6, delayed_heave_up_m=0.75)}


LEVEL = {"heading_deg": 90, "roll_deg": 0, "pitch_deg": 0, "heave_up_m": 0}

VECTORS = [
    *both_ways("seapath11", seapath11),
    Vector("seapath11", "order of the CRC",
           b"q\0\0\0\1" + bytes(25) + b"\x40" + bytes(9) + b"\xa4\x52",
           {**LEVEL, "lat_deg": 0, "lon_deg": 0, "sensor_time": "1970-01-01T00:00:01.000Z"}),
    Vector("seapath11", "settling", seapath11(1, 0xAA)[0], {"health": "invalid", "roll_deg": None},
           encodes={**record(1), "health": "settling"}),
    Vector("seapath11", "no position or time",
           sealed(b"q", struct.pack(">I15xh8xH6xH", 1 << 31, 100, 16384, 2)),
           {**LEVEL, "lat_deg": None, "sensor_time": None, "health": "degraded"},
           encodes={**LEVEL, "velocity_north_mps": 1}),
    *both_ways("seapath23", seapath23),
    *both_ways("seapath26", seapath26),
    Vector("seapath26", "no delayed heave",
           sealed(b"\xaa\x53", struct.pack(">IH", UNIX_S, 2500) + motion(1) + bytes(8) + b"\1\0"),
           {**record(1), "delayed_heave_up_m": None}),
    Vector("seatex-dheave", "up", bytes.fromhex("AA 52 65 53 F1 00 13 88 FF F4 00 D9 D2"),
           {"delayed_heave_up_m": 0.12, "heave_up_m": None, "health": "ok",
            "sensor_time": "2023-11-14T22:13:20.500Z"}),
    Vector("seatex-dheave", "down", sealed(b"\xaa\x52", struct.pack(">IHhB", 863990, 0, 250, 0)),
           {"delayed_heave_up_m": -2.5, "delayed_heave_time_s": 86390},
           encodes={"delayed_heave_up_m": -2.5, "delayed_heave_time_s": 86390,
                    "sensor_time": "1970-01-11T00:01:30Z"}),
    Vector("seatex-dheave", "invalid",
           sealed(b"\xaa\x52", struct.pack(">IHhB", UNIX_S, 2500, 0, 1)),
           {"delayed_heave_up_m": None, "health": "invalid", "sensor_time": TIME}),
    *both_ways("km-binary", km_binary),
    Vector("km-binary", "short, heading invalid",
           b"#KMB\x78" + km_binary(1)[0][5:16] + b"\4" + km_binary(1)[0][17:120],
           {"roll_deg": 2.5, "heading_deg": None, "delayed_heave_up_m": None, "health": "degraded"},
           encodes=False),
]

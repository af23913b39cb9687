# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""OxTS MCOM and NCOM: radians, axes forward, starboard and down, and GPS time."""
import math
import struct

from binary import both_ways, scaled, signed, words24
from vector import Vector

# 2017-10-19 03:16 on the GPS scale, which was then 18 s ahead of UTC
MINUTE = 19873636
TIME_CHANNEL = struct.pack("<I", MINUTE) + b"\xff" * 4


def checked(head):
    return head + bytes([sum(head[1:]) % 256])


def packet(sign=1, status=4, time_ms=22013, channel=0, data=TIME_CHANNEL, sync=0xE8, marine=True):
    inertial = words24("little", *signed(sign, 1000, 2000), -98000, *signed(sign, 100, 200, 300))
    place = struct.pack("<ddf", *signed(sign, math.radians(45), math.radians(90), 4.5))
    motion = words24("little", *signed(sign, 10000, 20000, -5000, 1500000, 25000, 50000))
    head = checked(struct.pack("<BH", sync, time_ms) + inertial + bytes([status]))
    head = checked(head + place + motion)
    if marine:
        head += struct.pack("<h10x", sign * -375)
    return checked(head + bytes([channel]) + data)


def structure_b(block_id=3):
    return checked(b"\xe8" + bytes(range(20)) + bytes([11, block_id]) + bytes(range(60)))


def record(sign):
    angles = scaled(sign, rate_x_dps=0.001, rate_y_dps=0.002, rate_z_dps=0.003, pitch_deg=0.025,
                    roll_deg=0.05)
    return {**{key: math.degrees(value) for key, value in angles.items()},
            **scaled(sign, specific_force_x_mps2=0.1, specific_force_y_mps2=0.2, lat_deg=45,
                     lon_deg=90, altitude_m=4.5, velocity_north_mps=1, velocity_east_mps=2,
                     velocity_down_mps=-0.5),
            "heading_deg": math.degrees(sign * 1.5) % 360, "specific_force_z_mps2": -9.8,
            "sensor_time": "2017-10-19T03:16:04.013Z", "health": "ok"}


def mcom(sign):
    return packet(sign), {**record(sign), "heave_up_m": sign * 0.75}


def ncom(sign):
    return packet(sign, sync=0xE7, marine=False), {**record(sign), "heave_up_m": None}


VECTORS = [
    *both_ways("mcom", mcom),
    Vector("mcom,sync=e7,heave_sign=up,time=gps", "other settings", packet(sync=0xE7),
           {**record(1), "heave_up_m": -0.75, "sensor_time": "2017-10-19T03:16:22.013Z"}),
    Vector("mcom", "settling", packet(status=2), {**mcom(1)[1], "health": "settling"}),
    Vector("mcom", "invalid", packet(status=0),
           {"health": "invalid", "roll_deg": None, "sensor_time": None},
           encodes={**mcom(1)[1], "health": "invalid"}),
    Vector("mcom", "raw inertial data", packet(status=1),
           {"health": "settling", "roll_deg": None, "specific_force_z_mps2": -9.8}, encodes=False),
    Vector("mcom", "structure B", structure_b(),
           {"health": "unknown", "detail": {"navigation_status": 11, "block_id": 3,
                                            "block_a": bytes(range(20)).hex(),
                                            "block_b": bytes(range(60)).hex()}}),
    *both_ways("ncom", ncom),
]

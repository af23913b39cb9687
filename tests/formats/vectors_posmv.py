# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""POS MV groups: little-endian, heave down, and times in seconds of the week."""
import math
import struct

from binary import both_ways, scaled, signed
from vector import Vector

# A Tuesday
TIME = {"sensor_time": "2023-11-14T01:00:00.250Z"}
TIMES = struct.pack("<3dBB", 2 * 86400 + 3600.25, 0, 0, 2, 0)
READ_TIME = {"sensor_time": "01:00:00.250"}


def sealed(number, body, start=b"$GRP"):
    head = start + struct.pack("<HH", number, len(body) + 4) + body
    words = struct.unpack(f"<{len(head) // 2 + 1}H", head + b"$#")
    return head + struct.pack("<H", -sum(words) % 65536) + b"$#"


def heave(sign, status=3):
    body = struct.pack("<ffIffddII2x", sign * -0.75, 0, status, sign * -0.5, 0,
                       2 * 86400 + 3500.5, 0, 0, 0)
    record = {**scaled(sign, delayed_heave_up_m=0.75, heave_up_m=0.5),
              "delayed_heave_time_s": 3500.5, "health": "ok"}
    return sealed(111, TIMES + body), {**record, **READ_TIME}, {**record, **TIME}


def sensor(sign, number=102):
    body = struct.pack("<3d3f4d7f2x", *signed(sign, 38.5, 142.25, 2.5, 2, 0.25, -0.5, 3.5, 1.5),
                       13.25, 0, *signed(sign, -0.75, 1, 2, 3, 0.5, 0.25, -0.125))
    record = {"heading_deg": 13.25, **scaled(
        sign, lat_deg=38.5, lon_deg=142.25, ellipsoid_height_m=2.5, velocity_x_mps=2,
        velocity_y_mps=0.25, velocity_z_mps=-0.5, roll_deg=3.5, pitch_deg=1.5, heave_up_m=0.75,
        rate_x_dps=1, rate_y_dps=2, rate_z_dps=3, acceleration_x_mps2=0.5,
        acceleration_y_mps2=0.25, acceleration_z_mps2=-0.125)}
    return sealed(number, TIMES + body), {**record, **READ_TIME}, {**record, **TIME}


VECTORS = [
    *both_ways("posmv111", heave),
    Vector("posmv111", "zeros", b"$GRP\x6f\0\x4c\0" + bytes(72) + b"\xab\x44$#",
           {"health": "invalid", "heave_up_m": None, "delayed_heave_up_m": None}),
    Vector("posmv111", "no delayed heave yet", heave(1, 2)[0],
           {"heave_up_m": 0.5, "delayed_heave_up_m": None}, encodes=False),
    Vector("posmv111,heave=time-matched", "old heave", heave(1)[0],
           {"heave_up_m": None, "delayed_heave_up_m": 0.75, "detail": {"matched_heave_up_m": 0.5}},
           encodes=False),
    Vector("posmv113", "up", sealed(113, TIMES + struct.pack("<4dI2x", 176300.5, 1, 2, 3, 5)),
           {"delayed_heave_time_s": 3500.5, **READ_TIME,
            "detail": {"time_1_s": 176400.25, "time_1_type": 2, "heave_time_1_s": 176300.5,
                       "quality_1": 1, "quality_2": 2, "quality_3": 3, "status": 5,
                       "status_flags": ["quality_1_valid", "quality_3_valid"]}}),
    Vector("posmv113", "down", b"$GRP\x71\0\x44\0" + bytes(64) + b"\xb1\x44$#",
           {"sensor_time": None, "detail": {"status": 0}}),
    *both_ways("posmv102", sensor),
    Vector("posmv102,group=103", "second sensor", *sensor(1, 103)),
    Vector("posmv102", "invalid",
           sealed(102, TIMES + struct.pack("<3d3f4d7f2x", *[math.nan] * 9, 0, *[math.nan] * 7)),
           {"health": "invalid", "roll_deg": None}, encodes={**sensor(1)[2], "health": "invalid"}),
    Vector("posmv-group", "up", sealed(7, b"\1\2\3\4"),
           {"detail": {"kind": "GRP", "id": 7, "data": "01020304"}}),
    Vector("posmv-group", "down", sealed(44, b"\xff\0\0\0", b"$MSG"),
           {"detail": {"kind": "MSG", "id": 44}},
           encodes={"detail": {"kind": "MSG", "id": 44, "data": "ff"}}),
]

# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The short binary telegrams of the OCTANS manual."""
import binascii
import math
import struct

from binary import both_ways, reflected_crc, scaled, signed, words24
from harness import xor
from vector import Vector

KNOT = 1852 / 3600
G = 9.80665
# 1/128 and 1/256 of a full turn, which every scale here divides
ROLL, PITCH = 2.8125, 1.40625


def attitude(sign, health="ok", **more):
    return {"heading_deg": 90, "health": health,
            **scaled(sign, roll_deg=ROLL, pitch_deg=PITCH, **more)}


def flagged(name, health, telegram, record):
    """Settling data keeps its values, and invalid data loses them."""
    sent = {**record, "health": health}
    read = sent if health == "settling" else {"health": health, "heading_deg": None}
    return Vector(name, health, telegram, read, encodes=sent)


def std20(heading, rate, status=b"\x41\x74"):
    body = heading + b"\x40" * 5 + rate + status + b"\x40\x40\x43"
    return b"\2" + body + bytes([(0xFF ^ xor(body)) & 0x3F | 0x40, 3])


def atlas(sign, status=6):
    return (struct.pack(">BHHhBB", 16, sign * 512 % 65536, sign * 256 % 65536, sign * 750, status,
                        16),
            {**attitude(sign, heave_up_m=0.75), "heading_deg": None})


def nav1(sign, status=0x1000):
    head = struct.pack(">BHIB", 40 if sign > 0 else 27, status, 0, 4)
    head += words24("big", 1 << 22, *signed(sign, -1 << 18, -1 << 17, 1 << 22, 1 << 20)) + bytes(4)
    record = attitude(sign, lat_deg=45, lon_deg=22.5)
    if sign < 0:
        return head, record
    return (head + struct.pack(">2xhh7x", -128, 2048),
            {**record, "heave_up_m": 1.40625, "speed_mps": 7.5 * KNOT})


def nav10(sign, status=0x10):
    return (bytes([15, status]) + words24("big", 1 << 22, *signed(sign, 1 << 18, -1 << 17)) +
            struct.pack(">2xh", sign * 128), attitude(sign, heave_up_m=1.40625))


def dolog(sign, status=1, turn=-1):
    head = struct.pack(">BBH5h", 2, status, 16384, *signed(sign, 1024, 512, turn * 256, 512, 1024))
    return (head + bytes([-sum(head) % 256, 3]),
            attitude(sign, heading_rate_dps=0.3515625, roll_rate_dps=0.703125,
                     pitch_rate_dps=1.40625))


def iccb1(sign, status=0, crc=reflected_crc):
    body = bytes([status]) + words24("big", 1 << 22, *signed(sign, 1 << 17, 1 << 16)) + b"\1\0"
    return b"\2" + body + struct.pack(">H", crc(body)), {**attitude(sign), "speed_mps": 2.56}


def victor(*values):
    head = b"Q\x29\x0c" + struct.pack(">10f", *values)
    return head + bytes([sum(head) % 256])


def victor_record(sign):
    angles = scaled(sign, roll_deg=0.25, pitch_deg=0.125, roll_rate_dps=0.5, pitch_rate_dps=0.25,
                    heading_rate_dps=0.125)
    return {**{key: math.degrees(value) for key, value in {**angles, "heading_deg": 4}.items()},
            **scaled(sign, acceleration_x_mps2=1, acceleration_y_mps2=2, acceleration_z_mps2=3)}


def victor_ixblue(sign):
    return (victor(*signed(sign, 0.25, -0.125), 4,
                   *signed(sign, -0.25, -0.125, 0.5, -2, -3, 1, 0.75)),
            {**victor_record(sign), "heave_up_m": sign * 0.75})


def tah(sign, status=0):
    head = struct.pack(">2B2I12f", 42, 59, status, 0xFFFFFFFF // 65535, 90,
                       *signed(sign, ROLL, -PITCH, 750, 500, -250, 1, 2, -3, 125, 500, -1500))
    return head + bytes([xor(head)]), {
        **attitude(sign, heave_up_m=0.75, surge_forward_m=0.5, sway_starboard_m=0.25,
                   heading_rate_dps=1, roll_rate_dps=2, pitch_rate_dps=3, heave_up_mps=0.125,
                   surge_forward_mps=0.5, sway_starboard_mps=1.5),
        "sensor_time": "00:00:01.318379492"}


def sonar(sign, status=0xFF):
    return struct.pack("<2B3hH6h2B", 0, 0x90, *signed(sign, 512, 256, -128), 16384,
                       *signed(sign, 1024, 2048, 4096, 512, 1024, -2048), status, 0x91)


def accelerations(range_g):
    return {f"acceleration_{axis}_mps2": range_g * G / part
            for axis, part in zip("xyz", (32, 16, 8))}


def kaikou(sign):
    return sonar(sign), attitude(sign, heave_up_m=327 / 256, roll_rate_dps=0.9375,
                                 pitch_rate_dps=1.875, heading_rate_dps=3.75, **accelerations(3))


def imbat(sign):
    return sonar(sign), attitude(sign, heave_up_m=327 / 256, rate_x_dps=0.3125, rate_y_dps=0.625,
                                 rate_z_dps=-1.25, **accelerations(0.5))


def tus(sign, status=0xFF):
    head = struct.pack("<2B5hH6hB", 0, 0x90, *signed(sign, 512, 256, -128, 256, -512), 16384,
                       *signed(sign, 1024, 2048, 4096, 512, 1024, -2048), status)
    return head + bytes([sum(head) % 256, 0x91]), attitude(
        sign, heave_up_mps=327 / 256, surge_forward_mps=327 / 128, sway_starboard_mps=327 / 64,
        roll_rate_dps=0.3125, pitch_rate_dps=0.625, heading_rate_dps=1.25, **accelerations(0.5))


def shinkai(text):
    return b"\2" + text + bytes([3, xor(text) ^ 3])


EXAMPLE = {"heading_deg": 359.12, "roll_deg": 35.41, "pitch_deg": -12.52}
NAV1_INPUT = b"\x1b" + bytes(16) + b"\xc0\0\0" + bytes(3) + b"\x04\0\0\0"

VECTORS = [
    # 1000 counts are 1.341 degrees a second, and -1000 is 0xFC18.
    Vector("anschutz-std20", "up", std20(b"\x50\x41", b"\x6f\x70\x58"),
           {"heading_deg": 90 + 360 / 4096, "heading_rate_dps": 1.341, "health": "ok"}),
    Vector("anschutz-std20", "down", std20(b"\x70\x40", b"\x40\x4f\x68"),
           {"heading_deg": 270, "heading_rate_dps": -1.341}),
    Vector("anschutz-std20", "no turn", bytes.fromhex("025040404040404040404041744040435903"),
           {"heading_deg": 90, "heading_rate_dps": 0}),
    Vector("anschutz-std20,rate=magnitude", "settling", std20(b"@@", b"\x60\x4f\x68", b"\x40\x74"),
           {"heading_deg": 0, "heading_rate_dps": 1.341, "health": "settling"},
           encodes={"heading_deg": 359.999, "heading_rate_dps": 1.341, "health": "settling"}),
    flagged("anschutz-std20", "invalid", std20(b"P@", b"@@@", b"\x40\x54"), {"heading_deg": 90}),

    *both_ways("atlas", atlas),
    flagged("atlas", "settling", *atlas(1, 7)),
    Vector("atlas,pitch_sign=bow-down", "other pitch", atlas(1)[0],
           {**atlas(1)[1], "pitch_deg": -PITCH}),

    Vector("dcn-loch", "up", b"\0\x20\0", {"water_velocity_x_mps": 15 * KNOT, "health": "ok"},
           detected=False),
    Vector("dcn-loch", "down", b"\0\xc0\x01", {"water_velocity_x_mps": -30 * KNOT * 16385 / 16384},
           detected=False),
    Vector("dcn-loch", "invalid", b"\x80\0\0", {"water_velocity_x_mps": None, "health": "invalid"},
           detected=False),
    *both_ways("dcn-nav1", nav1),
    flagged("dcn-nav1", "settling", *nav1(-1, 0x1400)),
    flagged("dcn-nav1", "invalid", *nav1(-1, 0x1101)),
    Vector("dcn-nav1,direction=input", "aiding", NAV1_INPUT,
           {"lat_deg": -45, "velocity_north_mps": 3.75, "heading_deg": None, "health": "ok"}),
    *both_ways("dcn-nav10", nav10),
    flagged("dcn-nav10", "invalid", *nav10(1, 0x11)),
    Vector("dcn-nav10,roll_sign=port-down,heave_sign=down", "as NAV 1", nav10(1)[0],
           {**attitude(-1, heave_up_m=1.40625), "pitch_deg": PITCH}),

    *both_ways("dolog", dolog),
    Vector("dolog", "sum", bytes.fromhex("02 01 4000 0100 FF00 0000 0000 0000 BD 03"),
           {"heading_deg": 90, "roll_deg": 0.703125, "pitch_deg": -0.703125}),
    flagged("dolog", "settling", *dolog(1, 0x11)),
    flagged("dolog", "invalid", *dolog(1, 0)),
    Vector("dolog,dialect=sbg", "aligned", *dolog(1, 0x11, turn=1)),

    *both_ways("iccb1", iccb1),
    flagged("iccb1", "settling", *iccb1(1, 2)),
    Vector("iccb1", "aligning and invalid", iccb1(1, 0x13)[0],
           {"health": "settling", "heading_deg": None}, encodes=False),
    Vector("iccb1,crc=xmodem", "other CRC", *iccb1(1, crc=lambda body: binascii.crc_hqx(body, 0))),

    *both_ways("victor", victor_ixblue),
    Vector("victor,dialect=norsub", "other order",
           victor(0.25, 0.125, 4, 0.5, 0.25, 0.125, 1, 2, 3, 0),
           {**victor_record(1), "heave_up_m": None}),

    *both_ways("tah-bin", tah),
    flagged("tah-bin", "settling", *tah(1, 1 << 5 | 1 << 30)),
    *both_ways("tah-bin-smt", tah, detected=False),

    *both_ways("kaikou", kaikou),
    flagged("kaikou", "settling", sonar(1, 0xAA), kaikou(1)[1]),
    *both_ways("imbat", imbat, detected=False),
    *both_ways("tus", tus),
    flagged("tus", "invalid", *tus(1, 0)),

    Vector("shinkai", "up", shinkai(b"00905 0281 0141"),
           {"heading_deg": 9.05, "roll_deg": 2.81, "pitch_deg": 1.41}),
    Vector("shinkai", "down", shinkai(b"27000-0281-0141"),
           {"heading_deg": 270, "roll_deg": -2.81, "pitch_deg": -1.41}),
    Vector("shinkai", "manual's example", b"\x0235912 3541-1252\x03\x35", EXAMPLE),
    Vector("shinkai,minus=2b", "minus as printed", b"\x0235912 3541+1252\x03\x33", EXAMPLE),
]

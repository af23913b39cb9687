# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The strings of TSS, and Simrad's ten bytes."""
import struct

from vector import Vector

UP = {"roll_deg": 12.34, "pitch_deg": 5.67, "heave_up_m": 0.89}
DOWN = {key: -value for key, value in UP.items()}
HEADING = {"heading_deg": 234.56}
NOTHING = {"roll_deg": None, "pitch_deg": None, "heave_up_m": None}
EXAMPLE = {"roll_deg": -0.58, "pitch_deg": -0.17, "health": "ok"}


def status(specification, letter, health, encodes=True):
    return Vector(specification, f"letter {letter}",
                  b":000000  0089%s 1234  0567\r\n" % letter.encode(),
                  {**UP, "health": health}, encodes=encodes)


def simrad(first, second, sign=1):
    return struct.pack("<BBhhhH", first, second, sign * 1234, sign * 567, sign * 89, 23456)


VECTORS = [
    Vector("tss1", "up", b":0A0640  0089H 1234  0567\r\n",
           {**UP, "acceleration_z_mps2": -1, "health": "ok", "roll_kind": "horizontal",
            "detail": {"horizontal_acceleration_mps2": 0.3835}}),
    Vector("tss1", "down", b":00F9C0 -0089H-1234 -0567\r\n", {**DOWN, "acceleration_z_mps2": 1}),
    Vector("tss1", "saturates", b":007FFF -9999H 9999  9000\r\n", {"heave_up_m": -99.99},
           encodes={"heave_up_m": -150, "roll_deg": 120, "pitch_deg": 90,
                    "acceleration_z_mps2": -30}),
    # asin(sin 30 * cos 60) is 14.4775 degrees
    Vector("tss1", "from Euler roll", b":000000  0000H 1448  6000\r\n", {"roll_deg": 14.48},
           encodes={"heave_up_m": 0, "roll_deg": 30, "pitch_deg": 60, "roll_kind": "euler"}),
    status("tss1", "h", "settling"),
    status("tss1", "m", "settling", encodes=False),
    status("tss1", "L", "ok", encodes=False),
    status("tss1", "N", "degraded", encodes=False),
    status("tss1,dialect=ixblue", "h", "settling", encodes={**UP, "health": "invalid"}),
    status("tss1,dialect=orion", "M", "ok"),
    status("tss1,dialect=orion", "F", "degraded"),
    status("tss1,dialect=mahrs", "F", "ok", encodes=False),
    status("tss1,dialect=marinus", "g", "settling"),
    Vector("tss1,dialect=lodestar", "manual's example", b":003D04  0000H-0058 -0017\r\n",
           {**EXAMPLE, "heave_up_m": 0, "specific_force_z_mps2": -9.7625,
            "acceleration_z_mps2": None, "detail": {"horizontal_acceleration_mps2": None}}),
    Vector("tss1,heave=remote", "remote heave", b":000000  0089H 1234  0567\r\n",
           {**UP, "heave_up_m": None, "remote_heave_up_m": 0.89}),
    Vector("tss335b", "up", b":000640  0089  1234  0567\r\n",
           {**UP, "acceleration_z_mps2": -1, "health": "ok"}),
    Vector("tss335b", "down", b":000000 -0089?-1234 -0567\r\n", {**DOWN, "health": "settling"}),
    Vector("tss2", "up", b":23456  0089H 1234  0567A\r\n", {**UP, **HEADING, "health": "ok"}),
    Vector("tss2", "down", b":23456 -0089h-1234 -0567A\r\n",
           {**DOWN, **HEADING, "health": "settling"}),
    Vector("tss2", "manual's example", b":17263  0001H-0058 -0017A\r\n",
           {**EXAMPLE, "heading_deg": 172.63, "heave_up_m": 0.01}),
    Vector("tss2,dialect=orion", "ready", b":00000  0089M 1234  0567F\r\n",
           {"heading_deg": 0, "health": "ok"}, encodes={**UP, "heading_deg": 359.999}),
    Vector("tss2,dialect=orion", "buffering", b":23456  0089u 1234  0567A\r\n",
           {**UP, **HEADING, "health": "settling",
            "detail": {"status": "u", "heading_status": "A"}}),
    Vector("tss3", "up", b":R 0150  0089H 1234  0567\r\n", {**UP, "remote_heave_up_m": 1.5}),
    Vector("tss3", "down", b":R-0089 -0089H-1234 -0567\r\n", {**DOWN, "remote_heave_up_m": -0.89},
           encodes=DOWN),
    Vector("tss3", "manual's example", b":R 0001  0001H-0059 -0017\r\n",
           {**EXAMPLE, "roll_deg": -0.59, "heave_up_m": 0.01, "remote_heave_up_m": 0.01}),
    Vector("tss3", "alarm", b":R 0150  0089A 1234  0567\r\n", {**NOTHING, "health": "invalid"},
           encodes=False),
    Vector("mahrs", "up", b":F  1234  0567 23456  0514  0089  0322  0022 123519.25\r\n",
           {**UP, **HEADING, "speed_mps": 5.14, "surge_forward_m": 3.22, "sway_starboard_m": 0.22,
            "sensor_time": "12:35:19.250", "health": "ok", "detail": {"status": "F"}}),
    Vector("mahrs", "down", b":h -1234 -0567 23456  ---- -0089 -0322 -0022 888888.88\r\n",
           {**DOWN, **HEADING, "speed_mps": None, "surge_forward_m": -3.22,
            "sway_starboard_m": -0.22, "sensor_time": None, "health": "settling"}),

    Vector("em3000", "up", simrad(0x90, 0x90), {**UP, **HEADING, "health": "ok"}),
    Vector("em3000", "down", simrad(0x9A, 0x90, -1), {**DOWN, **HEADING, "health": "settling"}),
    Vector("em3000", "reduced", simrad(0x91, 0x90), {**UP, **HEADING, "health": "degraded"}),
    Vector("em3000", "invalid", simrad(0x9B, 0x90), {**NOTHING, "health": "invalid"},
           encodes={**UP, **HEADING, "health": "invalid"}),
    Vector("em3000", "sensor error", simrad(0xA3, 0x90), {"health": "invalid"}, encodes=False),
    Vector("em3000", "from a POS MV", simrad(0, 0x90), {**UP, "health": "unknown"}, encodes=False,
           detected=False),
    Vector("em3000,dialect=kongsberg", "invalid", simrad(0x9A, 0x90), {"health": "invalid"},
           encodes={**UP, **HEADING, "health": "settling"}),
    Vector("em3000,dialect=ixblue", "aligning", simrad(0x9A, 0x90), {"health": "settling"},
           encodes={**UP, **HEADING, "health": "invalid"}),
    Vector("em3000,dialect=orion", "unsettled", simrad(0x91, 0x90),
           {**UP, **HEADING, "health": "settling"}),
    Vector("em3000,dialect=lodestar,negative=plus-360", "unsettled",
           struct.pack("<BBHHhH", 0, 0x91, 36000 - 1234, 36000 - 567, -89, 23456),
           {**DOWN, **HEADING, "health": "settling"}),
    Vector("em1000", "up", simrad(0, 0x90), {**UP, **HEADING, "health": "unknown"}),
    Vector("em1000", "down", simrad(0, 0x90, -1), {**DOWN, **HEADING}),
    Vector("em1000,heave=remote", "remote heave", simrad(0, 0x90),
           {**UP, **HEADING, "heave_up_m": None, "remote_heave_up_m": 0.89}),
    Vector("hdms", "up", simrad(0, 0x90), {**UP, **HEADING}, detected=False),
    Vector("hdms", "down", simrad(0, 0x90, -1), {**DOWN, **HEADING}, detected=False),
]

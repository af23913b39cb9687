# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The text outputs of other makers' compasses."""
from harness import sentence
from vector import Vector

KNOT = 1852 / 3600
UP = {"roll_deg": 12.3, "pitch_deg": 4.5, "heading_deg": 67.8}
DOWN = {"roll_deg": -12.3, "pitch_deg": -4.5, "heading_deg": 267.8}
EMPTY = {"roll_deg": None, "pitch_deg": None, "heading_deg": None, "health": "invalid"}


def ams(*lines):
    return ("\r\n" + "\r\n".join(lines) + "\r\n").encode()


VECTORS = [
    Vector("tcm1", "up", b"C067.8P-04.5R12.3*FF\r\n", {**UP, "checksum": "absent"}),
    Vector("tcm1", "down", b"C267.8P04.5R-12.3*FF\r\n", DOWN),
    Vector("tcm2", "up", sentence("C067.8P04.5R12.3"), {**UP, "checksum": "ok"}),
    Vector("tcm2", "down", sentence("C267.8P-04.5R-12.3"), DOWN),
    Vector("tcm2,pitch_sign=bow-down", "widest", sentence("C267.8P-04.5R-179.9"),
           {**DOWN, "pitch_deg": 4.5, "roll_deg": -179.9}),
    Vector("mdl", "up", b"H0678P-0450R+1230\r\n", UP),
    Vector("mdl", "down", b"H2678P+0450R-1230\r\n", DOWN),
    Vector("mdl,roll_sign=port-down", "Lodestar's table", b"H0678P-0450R-1230\r\n", UP),
    Vector("mdl,pitch_sign=bow-up", "manual's example", b"H1726P-0016R-0058\r\n",
           {"heading_deg": 172.6, "pitch_deg": -0.16, "roll_deg": -0.58}),
    Vector("mdl2", "up", b"H0678P-0450R+1230E\r\n", {**UP, "health": "ok"}),
    Vector("mdl2", "down", b"H2678P+0450R-1230M\r\n", {**DOWN, "health": "settling"}),
    Vector("mdl2", "invalid", b"H0000P+0000R+0000N\r\n", EMPTY),
    Vector("minifog-msg8", "up", b"H0678P+0045R+0123X+0100Y+0200Z+0300E\r\n",
           {**UP, "heading_rate_dps": 1, "pitch_rate_dps": 2, "roll_rate_dps": 3, "health": "ok"}),
    Vector("minifog-msg8", "down", b"H2678P-0045R-0123X-0100Y-0200Z-0300E\r\n",
           {**DOWN, "heading_rate_dps": -1, "pitch_rate_dps": -2, "roll_rate_dps": -3}),
    Vector("minifog-msg8", "settling", b"H0678P+0045R+0123X+0000Y+0000Z+0000D\r\n", EMPTY,
           encodes={**UP, "health": "settling"}),
    Vector("minifog-msg8,pitch_sign=bow-down", "manual's example",
           b"H3214P-0132R+0012X+0012Y+0000Z-0085E\r\n",
           {"heading_deg": 321.4, "pitch_deg": 13.2, "roll_deg": 1.2, "heading_rate_dps": 0.12,
            "pitch_rate_dps": 0, "roll_rate_dps": -0.85}),
    Vector("minifog-gps", "up", b"G57279167N002256944W\r\n",
           {"lat_deg": 57.279167, "lon_deg": -2.256944}),
    Vector("minifog-gps", "down", b"G03500000S171000001E\r\n",
           {"lat_deg": -3.5, "lon_deg": 171.000001}),
    Vector("ahrs120", "up", b":D057C*\r\n", {"heading_deg": 1404 * 180 / 2048},
           encodes={"heading_deg": 123.4}),
    Vector("ahrs120", "down", b":D0C00*\r\n", {"heading_deg": 270}),
    Vector("ahrs120", "wraps", b":D0000*\r\n", {"heading_deg": 0}, encodes={"heading_deg": 359.99}),
    Vector("hdt-fixed", "up", b"$HEHDT,067.8,T\r\n", {"heading_deg": 67.8, "checksum": "absent"},
           detected=False),
    Vector("hdt-fixed", "down", b"$HEHDT,267.8,T\r\n", {"heading_deg": 267.8}, detected=False),
    Vector("ig03", "up", b"$067.8,N,00,+48.1,10,+12.3,-04.5\r\n",
           {**UP, "lat_deg": 48.1, "speed_mps": 10 * KNOT, "health": "ok"}),
    Vector("ig03", "down", b"$267.8,N,00,-03.5,00,-12.3,+04.5\r\n", {**DOWN, "lat_deg": -3.5}),
    Vector("ig03", "short", b"$067.8,N,00\r\n", {"heading_deg": 67.8, "roll_deg": None}),
    Vector("ig03", "sensor error", b"$000.0,N,20\r\n", EMPTY),
    Vector("ig03,form=short", "aligning", b"$067.8,N,A0\r\n",
           {"heading_deg": None, "health": "settling"}, encodes={**UP, "health": "settling"}),
    Vector("ams", "up", ams("HEADING = 067.80", "XTILT = +04.50", "TILT = +12.30",
                            "LAT = 48:07:30 N", "STATUS = VALID"),
           {**UP, "lat_deg": 48.125, "health": "ok"}),
    Vector("ams", "down", ams("HEADING = 267.80", "XTILT = -04.50", "YTILT = -12.30",
                              "LAT = 03:30:00 S", "STATUS = NOT READY"),
           {**DOWN, "lat_deg": -3.5, "health": "settling", "detail": {"roll_label": "YTILT"}}),
    Vector("ams", "failed", ams("HEADING = 1.00", "XTILT = +004.50", "TILT = +012.30",
                                "LAT = 03:30:00 s", "STATUS = FAIL"), EMPTY, encodes=False),
]

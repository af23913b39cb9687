# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The attitude sentences of RDI, Ashtech, Honeywell, Tokimec and Seatex."""
from math import degrees

from harness import sentence
from vector import Vector

KNOT = 1852 / 3600
UP = {"roll_deg": 12.3, "pitch_deg": 4.5, "heading_deg": 67.8}
DOWN = {"roll_deg": -12.3, "pitch_deg": -4.5, "heading_deg": 267.8}
RISING = {**UP, "heave_up_m": 0.89}
SINKING = {**DOWN, "heave_up_m": -0.89}
EMPTY = {"roll_deg": None, "pitch_deg": None, "heading_deg": None, "health": "invalid"}
SETTLING = {**RISING, "health": "settling"}


def rates(roll, pitch, heading):
    return {"roll_rate_dps": roll, "pitch_rate_dps": pitch, "heading_rate_dps": heading}


def in_degrees(sign, **radians):
    return {key: sign * degrees(value) for key, value in radians.items()}


def token_14(sign):
    return {"heading_deg": degrees(3), "health": "ok",
            **in_degrees(sign, pitch_deg=0.1, roll_deg=0.25, **rates(0.02, 0.01, 0.03))}


VECTORS = [
    Vector("prdid", "up", sentence("PRDID,4.50,12.30,67.80"), UP),
    Vector("prdid", "down", sentence("PRDID,-4.50,-12.30,267.80"), DOWN),
    Vector("prdid", "manual's example", b"$PRDID,-0.17,-0.59,172.66*77\r\n",
           {"pitch_deg": -0.17, "roll_deg": -0.59, "heading_deg": 172.66}),
    Vector("prdid", "no heading", sentence("PRDID,4.50,12.30,"), {**UP, "heading_deg": None}),
    Vector("prdid", "last comma", sentence("PRDID,+004.50,+012.30,067.80,"), UP, encodes=False),
    Vector("prdid", "settling", sentence("PRDID,,,"), EMPTY, encodes=SETTLING),
    Vector("prdid,dialect=ixblue", "up", sentence("PRDID,+004.50,+012.30,067.80,"), UP),

    Vector("pashr", "up",
           sentence("PASHR,123519.250,67.80,T,+12.30,+4.50,-0.89,0.000,0.000,0.000,1,0"),
           {**RISING, "sensor_time": "12:35:19.250", "roll_sd_deg": None, "health": "ok"}),
    Vector("pashr,dialect=ixblue", "down",
           sentence("PASHR,,267.80,T,-12.30,-4.50,+0.89,0.010,0.020,0.030,1,1"),
           {**SINKING, "roll_sd_deg": 0.01, "pitch_sd_deg": 0.02, "heading_sd_deg": 0.03,
            "health": "degraded"}),
    Vector("pashr", "settling", sentence("PASHR,,,T,,,,0.000,0.000,0.000,1,1"), EMPTY,
           encodes=SETTLING),
    Vector("pashr", "from a POS MV",
           b"$PASHR,200000.256,26.99,T,-0.81,0.42,0.12,0.020,0.020,0.011,2,1*05\r\n",
           {"roll_deg": -0.81, "pitch_deg": 0.42, "health": "unknown"}, encodes=False),
    Vector("pashr,dialect=posmv,heave_sign=up", "up",
           sentence("PASHR,,67.80,T,12.30,4.50,0.89,0.000,0.000,0.000,2,1"),
           {**RISING, "health": "ok", "detail": {"aiding_status": 2}}),
    Vector("pashr,dialect=posmv", "IMU out",
           sentence("PASHR,,67.80,T,12.30,4.50,0.89,0.0004,,,2,0"),
           {**EMPTY, "detail": {"marked_invalid": {"roll_sd_deg": 0.0004}}}, encodes=False),
    Vector("pashr,dialect=oxts", "recorded",
           b"$PASHR,204132.000,010.51,T,+00.39,-00.79,-00.84,0.151,0.075,0.555,1,0*03\r\n",
           {"sensor_time": "20:41:32.000", "heading_deg": 10.51, "roll_deg": 0.39,
            "pitch_deg": -0.79, "heave_up_m": 0.84, "roll_sd_deg": 0.151, "pitch_sd_deg": 0.075,
            "heading_sd_deg": 0.555, "health": "unknown", "detail": {"sensor_status": 0}}),

    Vector("ptnthpr", "up", sentence("PTNTHPR,67.8,N,-4.5,N,12.3,N"), {**UP, "health": "ok"}),
    Vector("ptnthpr", "down", sentence("PTNTHPR,267.8,M,4.5,M,-12.3,M"),
           {**DOWN, "health": "degraded"}),
    Vector("ptnthpr", "settling", sentence("PTNTHPR,,P,,P,,P"), EMPTY, encodes=SETTLING),
    Vector("ptnthpr", "Honeywell's example", b"$PTNTHPR,,N,-1.5,N,,P*03\r\n",
           {**EMPTY, "pitch_deg": 1.5, "health": "degraded"}, encodes=False),
    Vector("ptnthpr,dialect=orion", "Honeywell's example", b"$PTNTHPR,59.6,N,-0.2,N,-3.0,N*0F\r\n",
           {"heading_deg": 59.6, "pitch_deg": -0.2, "roll_deg": -3}),
    Vector("ptnthpr,unit=mils", "up", sentence("PTNTHPR,1600,N,-80,N,160,N"),
           {"heading_deg": 90, "pitch_deg": 4.5, "roll_deg": 9}),

    Vector("ptvf", "up",
           sentence("PTVF,-0430P,-1218R,067.8T,-01.5PR,-102.5RR, 03.5AR, 10.0N,000MD,0000AL"),
           {**UP, **rates(102.5, 1.5, 3.5), "velocity_x_mps": 10 * KNOT, "health": "ok"}),
    Vector("ptvf", "down",
           sentence("PTVF, 0430P, 1218R,267.8T, 01.5PR, 02.5RR,-03.5AR,-01.0N,000MD,0020AL"),
           {**DOWN, **rates(-2.5, -1.5, -3.5), "velocity_x_mps": -KNOT, "health": "settling"}),
    Vector("ptvf", "invalid",
           sentence("PTVF, 0000P, 0000R,000.0T, 00.0PR, 00.0RR, 00.0AR, 00.0N,000MD,0007AL"),
           EMPTY),
    Vector("ptvg", "up", sentence("PTVG,-0430P,-1218R,067.8T"), UP),
    Vector("ptvg", "down", sentence("PTVG, 0430P, 1218R,267.8T"), DOWN),
    Vector("ptvg", "published example", b"$PTVG,-0036P, 0021R,101.8T*42\r\n",
           {"pitch_deg": 0.6, "roll_deg": -0.35, "heading_deg": 101.8}),
    Vector("ptvg", "minutes carry", sentence("PTVG,-0500P, 9959R,000.0T"), {"pitch_deg": 5},
           encodes={"pitch_deg": 4.999, "roll_deg": -120, "heading_deg": 359.99}),

    Vector("psxn20", "up", sentence("PSXN,20,0,0,0,0"), {"health": "ok"}),
    Vector("psxn20", "down", b"$PSXN,20,1,0,0,0*3A\r\n",
           {"health": "degraded", "detail": {"horizontal_quality": 1, "height_quality": 0,
                                             "heading_quality": 0, "roll_pitch_quality": 0}}),
    Vector("psxn20", "invalid", sentence("PSXN,20,2,2,2,2"), {"health": "invalid"}),
    Vector("psxn21", "up", sentence("PSXN,21,1"),
           {"detail": {"event": 1, "event_text": "system_restart"}}),
    Vector("psxn21", "down", sentence("PSXN,21,7"), {"detail": {"event": 7}}),
    Vector("psxn22", "up", b"$PSXN,22,0.03,-0.80*1F\r\n",
           {"detail": {"gyro_calibration_deg": 0.03, "gyro_offset_deg": -0.8}}),
    Vector("psxn22", "down", sentence("PSXN,22,-1.25,0.50"),
           {"detail": {"gyro_calibration_deg": -1.25, "gyro_offset_deg": 0.5}}),
    Vector("psxn23", "up", sentence("PSXN,23,12.30,4.50,67.80,-0.89"),
           {**RISING, "roll_kind": "euler", "health": "unknown"}),
    Vector("psxn23", "down", sentence("PSXN,23,-12.30,-4.50,267.80,0.89"), SINKING),
    Vector("psxn23", "settling", sentence("PSXN,23,,,,"), EMPTY, encodes=SETTLING),
    Vector("psxn24", "up", sentence("PSXN,24,2.50,1.50,3.50,-0.25"),
           {**rates(2.5, 1.5, 3.5), "velocity_down_mps": -0.25}),
    Vector("psxn24", "down", sentence("PSXN,24,-2.50,-1.50,-3.50,0.25"),
           {**rates(-2.5, -1.5, -3.5), "velocity_down_mps": 0.25}),

    Vector("psxn014", "up",
           sentence("PSXN,10,014,1.000e-01,2.500e-01,3.000e+00,1.000e-02,2.000e-02,-3.000e-02,"),
           token_14(1)),
    Vector("psxn014", "down",
           sentence("PSXN,10,014,-1.000e-01,-2.500e-01,3.000e+00,-1.000e-02,-2.000e-02,3.000e-02,"),
           token_14(-1)),
    Vector("psxn014", "from an Orion", sentence("PSXN,10,14,1e-1,2.5e-1,3.0e0,1e-2,2e-2,-3e-2"),
           token_14(1), encodes=False),
    Vector("psxn014", "manual's example",
           b"$PSXN,11,014,-4.000e-03,-1.350e-02,1.254e-01,0.000e+00,0.000e+00,0.000e+00,*0B\r\n",
           EMPTY, encodes={"health": "invalid", **in_degrees(1, pitch_deg=-0.004, roll_deg=-0.0135,
                                                             heading_deg=0.1254)}),
    Vector("psxn019", "up", sentence("PSXN,10,019,2.500e-01,1.000e-01,8.900e-01,1700000000,,"),
           {**in_degrees(1, roll_deg=0.25, pitch_deg=0.1), "heave_up_m": 0.89,
            "sensor_time": "2023-11-14T22:13:20.000Z"}),
    Vector("psxn019", "down", sentence("PSXN,10,019,-2.500e-01,-1.000e-01,-8.900e-01,,,"),
           {**in_degrees(-1, roll_deg=0.25, pitch_deg=0.1), "heave_up_m": -0.89}),
]

# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Alert sentences, the UTC string, GGK and XDR."""
from harness import sentence
from vector import Vector

NOON = {"sensor_time": "12:00:01.500"}
GYRO = {"alert_id": 240, "instance": 1}
FIRST = {"sentence_count": 1, "sentence_number": 1, "message_id": 1}


def transducers(*rows):
    return {"transducers": [dict(zip(("type", "value", "unit", "name"), row)) for row in rows]}


VECTORS = [
    Vector("ack", "up", sentence("HEACK,240"), {"detail": {"alert_id": 240}}),
    Vector("ack", "down", sentence("HEACK,99"), {"detail": {"alert_id": 99}}, encodes=False),
    Vector("acn", "up", sentence("HEACN,120001.50,,240,1,A,C"),
           {**NOON, "detail": {**GYRO, "command": "A", "command_text": "acknowledge"}}),
    Vector("acn", "down", sentence("HEACN,,XYZ,10001,2,S,C"),
           {"detail": {"manufacturer": "XYZ", "alert_id": 10001, "instance": 2, "command": "S"}}),
    Vector("alr", "up", sentence("HEALR,120001.50,240,A,V,System fault"),
           {**NOON, "health": "degraded",
            "detail": {"alert_id": 240, "condition": "A", "acknowledgement": "V",
                       "text": "System fault"}}),
    Vector("alr", "down", sentence("HEALR,,,V,V,"), {"health": "ok"}),
    Vector("alr", "manual's example", b"$INALR,150951.00,099,A,V,Alarm: Status = 0x00000004*78\r\n",
           {"detail": {"alert_id": 99, "text": "Alarm: Status = 0x00000004"}}, encodes=False),
    Vector("alf", "up", sentence("HEALF,1,1,1,120001.50,B,W,V,,240,1,7,2,System fault"),
           {**NOON, "detail": {**FIRST, **GYRO, "category": "B", "priority": "W", "state": "V",
                               "revision": 7, "escalation": 2, "text": "System fault"}}),
    Vector("alf", "down", sentence("HEALF,2,2,1,,,,,,240,1,99,0,Check the fuse"),
           {"detail": {**FIRST, **GYRO, "sentence_count": 2, "sentence_number": 2, "state": None,
                       "revision": 99, "escalation": 0, "text": "Check the fuse"}}),
    Vector("alc", "up", sentence("HEALC,1,1,1,2,,240,1,7,XYZ,10001,2,99"),
           {"detail": {**FIRST, "alert_count": 2,
                       "alerts": [{**GYRO, "revision": 7},
                                  {"manufacturer": "XYZ", "alert_id": 10001, "instance": 2,
                                   "revision": 99}]}}),
    Vector("alc", "down", sentence("HEALC,1,1,1,0"),
           {"detail": {**FIRST, "alert_count": 0, "alerts": []}}),
    Vector("arc", "up", sentence("HEARC,120001.50,,240,1,O"),
           {**NOON, "detail": {**GYRO, "command": "O"}}),
    Vector("arc", "down", sentence("HEARC,,,240,3,X"),
           {"detail": {"alert_id": 240, "instance": 3, "command": "X", "command_text": None}}),
    Vector("hbt", "up", sentence("HEHBT,30,A,9"),
           {"health": "ok", "detail": {"interval_s": 30, "counter": 9}}),
    Vector("hbt", "down", sentence("HEHBT,30,V,0"), {"health": "invalid"}),

    Vector("utc", "up", b"UTC 24.02.29 12:35:19 58\r\n",
           {"sensor_time": "2024-02-29T12:35:19.000Z", "satellites": 8, "health": "ok"}),
    Vector("utc", "down", b"UTC 99.12.31 23:59:59 ??\r\n",
           {"sensor_time": "1999-12-31T23:59:59.000Z", "satellites": None, "health": "invalid"}),
    Vector("utc", "last space", b"UTC 16.12.31 23:59:60 14 \r\n",
           {"sensor_time": "2016-12-31T23:59:60.000Z", "health": "ok"}, encodes=False),
    Vector("ggk", "up",
           sentence("PTNL,GGK,172814.00,071296,3723.46587704,N,12202.26957864,W,3,06,1.7,"
                    "EHT-6.777,M"),
           {"sensor_time": "1996-07-12T17:28:14.000Z", "lat_deg": 37 + 23.46587704 / 60,
            "lon_deg": -(122 + 2.26957864 / 60), "fix_quality": 4, "satellites": 6,
            "ellipsoid_height_m": -6.777, "health": "ok", "detail": {"pdop": 1.7}},
           encodes=False),
    Vector("ggk,date=ddmmyy", "down",
           sentence("PTNL,GGK,172814.00,071296,0330.00000000,S,01130.00000000,E,2,,,EHT35.742,M"),
           {"sensor_time": "1996-12-07T17:28:14.000Z", "lat_deg": -3.5, "lon_deg": 11.5,
            "fix_quality": 5, "ellipsoid_height_m": 35.742}),
    Vector("ggk", "finer quality",
           sentence("PTNL,GGK,172814.00,071296,0330.00000000,S,01130.00000000,E,13,,,,M"),
           {"sensor_time": "1996-07-12T17:28:14.000Z", "lat_deg": -3.5, "lon_deg": 11.5,
            "fix_quality": 2, "detail": {"quality": 13}}),
    Vector("xdr", "up", sentence("YXXDR,A,4.50,D,PTCH,A,12.30,D,ROLL"),
           {"pitch_deg": 4.5, "roll_deg": 12.3}),
    Vector("xdr", "down", sentence("YXXDR,A,-12.3,D,ROLL,A,-4.5,D,PTCH"),
           {"pitch_deg": -4.5, "roll_deg": -12.3,
            "detail": transducers(("A", -12.3, "D", "ROLL"), ("A", -4.5, "D", "PTCH"))}),
    Vector("xdr", "other names", sentence("YXXDR,A,171,D,PITCH,A,-1.-3,D,ROLL,G,367,,MAGX"),
           {"pitch_deg": None, "roll_deg": None,
            "detail": transducers(("A", 171, "D", "PITCH"), ("A", "-1.-3", "D", "ROLL"),
                                  ("G", 367, None, "MAGX"))}),
]

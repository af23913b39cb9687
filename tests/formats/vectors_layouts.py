# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""
Formats that a layout completes. The start bytes and field orders here are made
up for the test; lengths, checksums, units and status codes are the manual's.
"""
import binascii
import struct

from harness import sentence, xor
from vector import Vector


def fields(*names):
    return "".join(",field=" + name for name in names)


def summed(start, body):
    return bytes([start]) + body + bytes([sum(body) & 0xFF])


BMT2 = "bmt2,order=big" + fields(
    "counter", "heading", "roll", "pitch", "heave", "rate_x:as=rate_x_dps",
    "rate_y:as=rate_y_dps:reversed", "rate_z", "acceleration_x", "acceleration_y",
    "acceleration_z", "status")
TSS_FIELDS = fields("status", "heading", "roll", "pitch", "heave", "skip:width=2")
IMU_RAW = "orion-imu-raw,length=2,max_length=18,length_field=1:1:2"
ORION_TEXT = "user,kind=line,start=0x3a" + fields(
    "orion_roll:decimal:width=5:space", "orion_pitch:decimal:width=5:space",
    "orion_heave:decimal:width=5:space", "orion_euler_roll:decimal:width=5:space",
    "orion_status:letter")
BINARY = "user,start=0xa55a,end=0x0d,order=little,length=15,checksum=crc16_xmodem:from=2" + fields(
    "pitch_deg:f32:scale=radian:reversed", "heave_up_m:s16:scale=0.001:absent=-32768",
    "state:u8:mask=0x0f:ok=1:settling=2:invalid=3", "constant:value=7", "time_ms:u16:optional")
SENTENCE = "user,kind=sentence,address=0x5058595a" + fields(
    "time:decimals=1", "lat_deg:degrees_minutes:digits=4:decimals=3", "sign:text=0x4e53",
    "heading_deg:decimal:decimals=1")
XOR_LINE = "user,kind=line,start=0x23" + fields(
    "roll_deg:decimal:decimals=2:plus", "checksum:before=0x2a")


def bmt2(sign, letter):
    return summed(0x7E, struct.pack(">BH9hH", 0, 16384, *(sign * n for n in (
        2048, 1024, 512, 4096, 2048, 1024, 256, 512, 1024)), ord(letter)))


def bmt2_record(sign, health):
    return {"heading_deg": 90, "roll_deg": sign * 5.625, "pitch_deg": sign * 2.8125,
            "heave_up_m": sign * 0.78125, "rate_x_dps": sign * 1.875, "rate_y_dps": -sign * 0.9375,
            "health": health,
            "detail": {"sensor_rate_z_dps": sign * 0.46875,
                       "sensor_acceleration_x_mps2": sign * 0.09765625,
                       "sensor_acceleration_y_mps2": sign * 0.1953125,
                       "sensor_acceleration_z_mps2": sign * 0.390625}}


def tss_binary(sign, status):
    return summed(0x55, struct.pack(">BH3hxx", status, 49152, sign * 1024, sign * 512, sign * 1234))


def tss_hires(sign, status):
    angles = b"".join(n.to_bytes(3, "little", signed=True)
                      for n in (-2 ** 22, sign * 2 ** 18, sign * 2 ** 17))
    return summed(0x56, bytes([status]) + angles + struct.pack("<hxx", sign * 1234))


def tss_record(sign, health):
    return {"heading_deg": 270, "roll_deg": sign * 5.625, "pitch_deg": sign * 2.8125,
            "heave_up_m": sign * 1.234, "health": health}


def binary(pitch_rad, heave_mm, state):
    body = struct.pack("<fhBBH", pitch_rad, heave_mm, state, 7, 0)
    return b"\xa5\x5a" + body + struct.pack("<H", binascii.crc_hqx(body, 0)) + b"\r"


VECTORS = [
    Vector(BMT2, "up", bmt2(1, "M"), bmt2_record(1, "ok")),
    Vector(BMT2, "down", bmt2(-1, "m"), bmt2_record(-1, "settling")),
    Vector("bmt2", "no layout", bmt2(1, "G"),
           {"checksum": "ok", "roll_deg": None, "detail": {"bytes": bmt2(1, "G").hex()}},
           detected=False),
    Vector("tss-binary,start=0x55,order=big" + TSS_FIELDS, "up", tss_binary(1, 0x09),
           {**tss_record(1, "ok"), "roll_kind": "horizontal"}),
    Vector("tss-binary,roll=euler,start=0x55,order=big" + TSS_FIELDS, "down", tss_binary(-1, 0x02),
           {**tss_record(-1, "settling"), "roll_kind": "euler"}),
    Vector("tss-hires,start=0x56,order=little" + TSS_FIELDS, "up", tss_hires(1, 0x26),
           {**tss_record(1, "ok"), "aiding": ["position", "speed"]}),
    Vector("tss-hires,start=0x56,order=little" + TSS_FIELDS, "down", tss_hires(-1, 0x16),
           {**tss_record(-1, "degraded"), "detail": {"status": 0x16}}),
    Vector(IMU_RAW, "up", b"\xaa\x00", {"detail": {"bytes": "aa00"}}),
    Vector(IMU_RAW, "down", b"\xaa\x10" + bytes(range(16)),
           {"detail": {"bytes": "aa10" + bytes(range(16)).hex()}}),
    # asin(sin 10 / cos 20) is 10.649 degrees.
    Vector(ORION_TEXT, "up", b": 1000 2000 0123 1065M\r\n",
           {"roll_deg": 10, "roll_kind": "horizontal", "pitch_deg": 20, "heave_up_m": 1.23,
            "health": "ok", "detail": {"euler_roll_deg": 10.65}},
           encodes={"roll_deg": 10, "pitch_deg": 20, "heave_up_m": 1.23}),
    Vector(ORION_TEXT, "down", b":-1000-2000-0123-1065m\r\n",
           {"roll_deg": -10, "pitch_deg": -20, "heave_up_m": -1.23, "health": "settling"}),
    Vector(BINARY, "floats", binary(-0.125, 1500, 1),
           {"pitch_deg": 7.161972439, "heave_up_m": 1.5, "health": "ok"}),
    Vector(BINARY, "absent mark", binary(0.125, -32768, 2),
           {"pitch_deg": -7.161972439, "heave_up_m": None, "health": "settling"}),
    Vector(SENTENCE, "sentence", sentence("PXYZ,123456.7,0130.000,S,12.5"),
           {"sensor_time": "12:34:56.700", "lat_deg": -1.5, "heading_deg": 12.5}),
    Vector(XOR_LINE, "line with a checksum", b"#+1.50*%02X\r\n" % xor(b"+1.50"),
           {"roll_deg": 1.5, "checksum": "ok"}),
]

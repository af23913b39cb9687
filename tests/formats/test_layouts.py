# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Layout files: the shipped ones, and what a faulty one is told."""
import binascii
import re
import struct

import pytest

from harness import ROOT, assert_has, decode, encode, json_lines, run

EXAMPLES = ROOT / "Documentation/examples/layouts"
BODY = struct.pack("<Bhhb", 1, 150, 250, -3)
FRAME = b"\xa5\x5a" + BODY + struct.pack("<H", binascii.crc_hqx(BODY, 0))
BINARY = "start = 0x7e\nlength = 4\norder = big\n"


def specification(tmp_path, text, name="user", encoding="utf-8"):
    path = tmp_path / "test.layout"
    path.write_bytes(text.encode(encoding))
    return f"{name},layout={path}"


@pytest.mark.parametrize("encoding, line_end", [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_example(tmp_path, encoding, line_end):
    text = (EXAMPLES / "inclinometer.layout").read_text().replace("\n", line_end)
    layout = specification(tmp_path, text, encoding=encoding)
    records = decode(b"\xa5" + FRAME, "-f", layout)
    assert_has(records, [{"type": "user", "roll_deg": 1.5, "pitch_deg": -2.5, "health": "ok",
                          "detail": {"temperature_c": -3}}])
    assert encode(layout, *records) == FRAME


@pytest.mark.parametrize("template, name, size", [
    ("bmt2", "bmt2", 25), ("tss-binary", "tss-binary", 13), ("tss-hires", "tss-hires", 16),
    ("orion-imu-raw", "orion-imu-raw", 18), ("orion-user", "user", 18)])
def test_template_works_once_filled_in(tmp_path, template, name, size):
    text = re.sub(r"(?m)^# (\w+ = )", r"\1", (EXAMPLES / f"{template}.layout").read_text())
    layout = specification(tmp_path, text, name)
    detail = {f"sensor_{kind}_{axis}_{unit}": 0 for axis in "xyz"
              for kind, unit in (("rate", "dps"), ("acceleration", "mps2"))}
    vessel = {"heading_deg": 45, "roll_deg": 1, "pitch_deg": 2, "heave_up_m": 0.5,
              "detail": {**detail, "increments": "00" * 16}}
    telegram = encode(layout, vessel)
    assert len(telegram) == size
    assert [record["type"] for record in decode(telegram, "-f", layout)] == [name]


@pytest.mark.parametrize("name, cause", [
    ("user", "needs a length"), ("tss-binary", "start byte"), ("orion-imu-raw", "length")])
def test_nothing_is_guessed(name, cause):
    assert cause in run("decode", "-f", name, status=2).stderr


@pytest.mark.parametrize("text, line, cause", [
    (BINARY + "field = roll_deg s32", 4, "outside"),
    (BINARY + "checksum = sum8\nfield = roll_deg s16 at=2", 5, "on the checksum"),
    (BINARY + "field = roll_deg s16 scale=0,01", 4, "decimals with a point"),
    (BINARY + "field = roll_deg s16 scale=1/0", 4, "a scale"),
    (BINARY + "field = roll_deg", 4, "needs a coding"),
    (BINARY + "field = roll_deg s17", 4, "unknown word"),
    (BINARY + "field = a u8 shift=6 bits=3", 4, "shift and bits"),
    (BINARY + "feild = roll_deg s16", 4, "unknown option"),
    (BINARY + "\n# note\nchecksum = crc99", 6, "kind of checksum"),
    ("length = 513", 1, "512 bytes"),
    (BINARY + "field = a u8 shift=64", 4, "out of range"),
    (BINARY + "field = a u8" + "".join(f" ok={code}" for code in range(32)), 4, "32 at most"),
    ("kind = line\n" + "".join(f"field = f{n:039} decimal\n" for n in range(38)), 39, "1536"),
    ("start = \"abc", 1, "quote"),
    ("start 0x7e", 1, "key = value"),
    ("start = 0x7e\nlength = 4\nfield = roll_deg s16", 3, "order=big"),
    ("kind = line\nfield = roll_deg s16", 2, "no binary fields"),
    ("kind = line\n" + "field = a decimal\n" * 49, 50, "48 fields"),
])
def test_fault_is_named_with_its_line(tmp_path, text, line, cause):
    message = run("decode", "-f", specification(tmp_path, text), status=2).stderr
    assert f"test.layout:{line}: " in message and cause in message


def test_detail_is_never_a_silent_zero(tmp_path):
    layout = specification(tmp_path, BINARY + "field = roll_deg s16\nfield = volts u8")
    done = run("encode", "-t", layout, stdin=json_lines({"roll_deg": 1}), status=1)
    assert done.stdout == b"" and "volts" in done.stderr


def test_line_without_a_start_is_found_after_noise(tmp_path):
    layout = specification(tmp_path, 'kind = line\nfield = roll_deg decimal after=","\n'
                                     "field = pitch_deg decimal")
    assert_has(decode(b"\xff5,2\r\n1.5,-2\r\n", "-f", layout), [{"roll_deg": 1.5, "pitch_deg": -2}])

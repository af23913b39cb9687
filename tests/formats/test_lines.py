# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Lines of fixed shape, as terminal servers and loggers pass them on."""
import pytest

from harness import assert_has, decode

LINES = {
    "tss1": b":0A0640  0089H 1234  0567",
    "tss2": b":23456  0089H 1234  0567A",
    "tss3": b":R 0150  0089H 1234  0567",
    "tss335b": b":000640  0089  1234  0567",
    "mahrs": b":F  1234  0567 23456  0514  0089  0322  0022 123519.25",
    "son2": b":152424103-001141 002279 010189 002U",
    "mdl": b"H1726P-0016R-0058",
    "mdl2": b"H1726P-0016R-0058E",
    "ig03": b"$123.4,N,00",
    "utc": b"UTC 02.12.21 20:21:16 56",
    "digiquartz": b"*000114.573",
    "pd6": b":BS,  -420,  +123, +2000,A",
}


@pytest.mark.parametrize("name", LINES)
def test_spaces_before_the_line_end_change_nothing(name):
    line = LINES[name]
    plain, *padded = decode(line + b"\r\n" + line + b" \n" + line + b" " * 7 + b"\r\n", "--all")
    assert plain["type"] == name
    assert padded == [plain] * 2


@pytest.mark.parametrize("rest", [b" 1\r\n", b"1 \r\n", b" " * 2000 + b"\r\n"])
def test_more_than_padding_spoils_a_line(rest):
    assert_has(decode(LINES["tss1"] + rest + LINES["mdl"] + b"\r\n"), [{"type": "mdl"}])

# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navtty encode and convert, as a user meets them."""
import math
import struct

import pytest

from harness import assert_has, corpus, decode, encode, json_lines, run, sentence
from live import Running

LEVEL = {"heading_deg": 10, "roll_deg": 0, "pitch_deg": 0, "heave_up_m": 0}


def convert(target, stream, *arguments, status=0):
    return run("convert", "-t", target, *arguments, stdin=stream, status=status)


def em3000_words(telegrams):
    return [words[2:] for words in struct.iter_unpack("<BBhhhH", telegrams)]


@pytest.mark.parametrize("given, words", [
    ({"heading_deg": 359.996}, (0, 0, 0, 0)),
    ({"heading_deg": -10}, (0, 0, 0, 35000)),
    ({"roll_deg": 1.005, "pitch_deg": -1.005, "heave_up_m": -0.004}, (101, -101, 0, 1000)),
])
def test_rounding(given, words):
    assert em3000_words(encode("em3000", {**LEVEL, **given})) == [words]


def test_text_saturates_and_has_no_negative_zero():
    assert (encode("tss1", {"roll_deg": -0.004, "pitch_deg": 0, "heave_up_m": -250})
            == b":000000 -9999H 0000  0000\r\n")


@pytest.mark.parametrize("kind, roll", [
    ("euler", math.degrees(math.asin(math.sin(math.radians(10)) * math.cos(math.radians(20))))),
    ("horizontal", 10), ("unknown", 10), (None, 10)])
def test_roll_takes_the_targets_kind(kind, roll):
    telegram = encode("tss1", {**LEVEL, "roll_deg": 10, "pitch_deg": 20, "roll_kind": kind})
    assert int(telegram[14:19]) == round(roll * 100)


@pytest.mark.parametrize("pitch", [0, 0.01])
def test_a_horizontal_roll_is_at_most_a_right_angle(pitch):
    record = {**LEVEL, "roll_deg": 170, "pitch_deg": pitch, "roll_kind": "euler"}
    assert int(encode("tss1", record)[14:19]) == 1000


def test_lacking_quantities_are_named():
    done = run("encode", "-t", "em3000", stdin=json_lines({"roll_deg": 1, "pitch_deg": 2}),
               status=1)
    assert done.stdout == b"" and "heading_deg, heave_up_m" in done.stderr


@pytest.mark.parametrize("target", ["em1000", "em1000,zda=yes"])
def test_unhealthy_data_is_withheld_where_it_cannot_be_flagged(target):
    done = run("encode", "-t", target, stdin=json_lines({**LEVEL, "health": "settling"}, LEVEL))
    assert len(done.stdout) == 10 and "1 withheld" in done.stderr


def test_a_settling_heading_is_empty_even_beside_a_status_sentence():
    assert encode("gyrocompas1", {**LEVEL, "health": "settling"}).startswith(
        sentence("HEHDT,,T") + sentence("PHTRO,,,,") + b"$PHINF,")


def test_health_outranks_a_status_in_the_detail():
    record = {**LEVEL, "health": "settling", "detail": {"status": "H"}}
    assert encode("tss1", record)[13:14] == b"h"


@pytest.mark.parametrize("line, cause", [
    (b"{heading", "not JSON"), (b"[1]", "not a JSON object"),
    (b'{"heading_deg":"12"}', "heading_deg must be a number"),
    (b'{"heading_deg":1e300}', "heading_deg cannot be"),
    (b'{"heading_deg":1,"health":"fine"}', "health must be one of"),
    (b'{"heading_deg":1,"sensor_time":"25:00:00"}', "is not a time"),
    (b'{"heading_deg":1,"detail":{"extra_fields":"a\\r\\n$X"}}', "cannot hold"),
    (b'{"heading_deg":1,"detail":{"extra_fields":"a\\u0000b"}}', "cannot hold"),
    (b"x" * (2 << 20), "longer than"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_line_is_named_and_the_rest_goes_out(line, cause):
    good = b'{"heading_deg":1}\n'
    done = run("encode", "-t", "hdt", stdin=good + line + b"\n" + good, status=1)
    assert done.stdout == sentence("HEHDT,1.00,T") * 2
    assert "line 2: " in done.stderr and cause in done.stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_json_saved_on_windows(encoding):
    done = run("encode", "-t", "hdt", stdin='{"heading_deg":1}\r\n\r\n'.encode(encoding))
    assert done.stdout == sentence("HEHDT,1.00,T")


@pytest.mark.parametrize("target, hint", [
    ("tss11", "nearest is tss1"), ("tss1,dialect=orian", "nearest is orion"),
    ("tss1,colour=red", "dialect="), ("hdt,talker=x", "two capital"), ("auto", "name of a format"),
    ("t\x1b\x9b\xe9", '"t???\xe9"')])
def test_wrong_format_is_wrong_usage(target, hint):
    assert hint in run("encode", "-t", target, status=2).stderr


def test_talker_and_added_zda():
    record = {"heading_deg": 1, "utc": "2024-05-28T20:00:01.5Z"}
    assert encode("hdt,zda=yes", record) == (sentence("HEHDT,1.00,T")
                                             + sentence("PHZDA,200001.50,28,05,2024,,"))
    assert encode("hdt,talker=IN", record) == sentence("INHDT,1.00,T")


def test_a_time_from_the_arrival_is_less_the_latency():
    record = {"utc": "2024-05-29T00:00:00.01Z", "latency_ns": 30_000_000}
    assert encode("zda,talker=GP", record).startswith(b"$GPZDA,235959.98,28,05,2024,")


def octans_cycle(number, order, status="00000000"):
    parts = {"h": f"HEHDT,{number}.00,T", "a": f"PHTRO,{number}.00,M,{number}.00,B",
             "l": f"PHLIN,0.000,0.000,{number}.000", "s": f"PHINF,{status}"}
    return b"".join(sentence(parts[key]) for key in order)


@pytest.mark.parametrize("order", ["hal", "ahl", "lha", "hals"])
def test_one_telegram_a_cycle_with_that_cycles_values(order):
    output = convert("em3000", b"".join(octans_cycle(n, order) for n in (1, 2, 3))).stdout
    assert em3000_words(output) == [(-100 * n, 100 * n, 100 * n, 100 * n) for n in (1, 2, 3)]


def test_status_sentence_flags_its_cycle():
    stream = octans_cycle(1, "hals") + octans_cycle(2, "hals", "00000020")
    assert [r["health"] for r in decode(convert("tss1", stream).stdout)] == ["ok", "settling"]


@pytest.mark.parametrize("target", ["em3000", "mcom", "ncom"])
def test_lost_heading_is_not_repeated(target):
    stream = octans_cycle(1, "hal") + sentence("HEHDT,,T") + octans_cycle(2, "al")
    first, second = decode(convert(target, stream).stdout, "-f", target)
    assert first["health"] == "ok" and second["health"] in ("settling", "invalid")


def test_date_crosses_midnight():
    stream = (sentence("GPZDA,235959.00,31,12,2023,,")
              + sentence("GPGGA,000000.00,0100.000,N,00100.000,E,1,,,,,,,,"))
    assert_has(decode(convert("rmc", stream).stdout), [{"sensor_time": "2024-01-01T00:00:00.000Z"}])


def test_convert_says_what_the_input_lacks():
    done = convert("tss1", sentence("HEHDT,1.00,T"), status=1)
    assert "roll_deg, pitch_deg, heave_up_m" in done.stderr


def test_seapath_log_to_tss1():
    log = corpus("vessel/nbp1406_s330.log")
    heaves_down = [float(line.split("*")[0].split(",")[-1])
                   for line in log.read_text().splitlines() if "$PSXN,23" in line]
    lines = run("convert", "-t", "tss1", log).stdout.splitlines()
    assert [int(line[8:13]) for line in lines] == [round(-100 * heave) for heave in heaves_down]


@pytest.mark.parametrize("command, given", [
    ("encode", json_lines({"heading_deg": 1})), ("convert", sentence("PRDID,0,0,1.0"))])
def test_live_output_does_not_wait_for_more(command, given):
    with Running(command, "-t", "ths") as process:
        process.stdin.write(given)
        assert process.line() == sentence("HETHS,1.00,A")

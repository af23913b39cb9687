# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navtty sim"""
import datetime
import json
import math

import pytest

from harness import assert_has, decode, run

FAST = ("--fast", "--start", "2026-06-01T23:59:55Z")

# These need a layout or a unit from the user, or carry nothing that a vessel's motion gives.
NEED_MORE = {"bmt2", "tss-binary", "tss-hires", "orion-imu-raw", "user", "digiquartz", "psonlobs",
             "stdbin-command", "lodestar-command", "lodestar-mux", "lodestar-log", "st-hl",
             "ixblue-postprocessing"}


def sim(*arguments, status=0):
    return run("sim", *FAST, *arguments, status=status).stdout


def truth(*arguments):
    return [json.loads(line) for line in sim("--truth", *arguments).splitlines()]


def test_tss1_carries_the_truth():
    lines = sim("-t", "tss1", "-d", 10, "-s", "arm=5,2,1").decode().splitlines()
    for line, true in zip(lines, truth("-d", 10, "-s", "arm=5,2,1"), strict=True):
        roll, pitch = math.radians(true["roll_deg"]), math.radians(true["pitch_deg"])
        level_roll = math.degrees(math.asin(math.sin(roll) * math.cos(pitch)))
        assert int(line[8:13]) == pytest.approx(100 * true["heave_up_m"], abs=0.51)
        assert int(line[14:19]) == pytest.approx(100 * level_roll, abs=0.51)
        assert int(line[20:25]) == pytest.approx(100 * true["pitch_deg"], abs=0.51)
    assert len(lines) == 100


def test_formats_keep_their_own_rates_across_midnight():
    records = decode(sim("-t", "zda@1", "-t", "hdt@4", "-n", 7))
    assert [r["type"] for r in records] == (["zda"] + ["hdt"] * 4) * 6 + ["zda", "hdt"]
    assert records[-2]["sensor_time"].startswith("2026-06-02T00:00:01")


def test_the_seed_alone_changes_the_waves():
    assert sim("-t", "tss1", "-n", 5) == sim("-t", "tss1", "-n", 5, "--seed", 1)
    assert sim("-t", "tss1", "-n", 5) != sim("-t", "tss1", "-n", 5, "--seed", 2)


def test_mishaps_come_on_time():
    stream = sim("-t", "em3000@1", "-d", 6, "-s", "startup=1", "-s", "fault=2-3",
                 "-s", "silent=4-5")
    health = [record["health"] for record in decode(stream, "-f", "em3000")]
    assert health == ["settling", "ok", "invalid", "ok", "ok"]


def test_an_aligning_octans_sends_values_and_a_warning():
    records = decode(sim("-t", "octans-standard", "-n", 2, "-s", "startup=60"))
    last = {record["type"]: record for record in records}
    assert "heading_deg" in last["hdt"] and "roll_deg" in last["phtro"]
    assert last["phinf"]["health"] == last["phtro"]["health"] == "settling"


def test_a_receiver_without_a_fix_says_so():
    records = decode(sim("-t", "gga@1", "-d", 3, "-s", "unaided=1-2"))
    assert ["lat_deg" in record for record in records] == [True, False, True]


def test_a_recording_has_each_telegram_at_its_time(tmp_path):
    sim("-t", "em3000@50", "-t", "hdt,talker=IN@50", "-n", 2, "-w", tmp_path / "sim.pcap")
    assert_has(decode(tmp_path / "sim.pcap"),
               [{"type": name, "utc": f"2026-06-01T23:59:55.{ms}Z"}
                for ms in ("000", "020") for name in ("em3000", "hdt")])


def test_a_recording_keeps_the_envelope_that_was_asked_for(tmp_path):
    sim("-t", "hdt,mux=yes,mid=300,sid=2,timestamp=no", "-n", 1, "-w", tmp_path / "sim.pcap")
    assert_has(decode(tmp_path / "sim.pcap"), [{"detail": {"multiplex": {"mid": 300, "sid": 2}}}])


def test_real_time_waits_for_the_clock():
    telegrams = run("sim", "-t", "zda", "-r", 4, "-n", 3).stdout
    now = datetime.datetime.now(datetime.timezone.utc)
    times = [datetime.datetime.fromisoformat(record["sensor_time"]) for record in decode(telegrams)]
    assert len(times) == 3 and times[0] < times[1] < times[2] <= now


def test_every_format_can_be_played():
    names = [line.split()[0] for line in run("formats").stdout.decode().splitlines()]
    options = [f"--to={name}" for name in names if name not in NEED_MORE]
    assert len(options) > 100
    for first in range(0, len(options), 30):
        done = run("sim", *FAST, "-n", 1, *options[first:first + 30])
        assert done.stdout and not done.stderr


@pytest.mark.parametrize("arguments, message", [
    ((), "name a format"),
    (("-t", "em300"), "the nearest is em3000"),
    (("-t", "tss1@0"), "rate"),
    (("-t", "tss1", "-s", "dealy=14"), 'the nearest is "delay"'),
    (("-t", "tss1", "-s", "roll=2,5"), "roll takes a number"),
    (("-t", "tss1", "--start", "noon"), "--start"),
])
def test_wrong_usage(arguments, message):
    assert message in run("sim", *arguments, status=2).stderr

# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Real PD0 recordings, and the conversion to PD4."""
import pytest

from harness import assert_has, corpus, decode, json_lines, run
from vectors_rdi import BAD, CLOCK, UP, bottom_track, ensemble, fixed_leader, speed_log
from vectors_rdi import variable_leader

# Ensembles, those with a bottom velocity, and the other bytes
RECORDINGS = {
    "workhorse600_bt": (300, 40, 0),
    "oceansurveyor75_bt": (60, 60, 0),
    "winriver_bt_nmea": (20, 20, 0),
    "riverpro_bt": (60, 59, 0),
    "workhorse600_waves": (60, 0, 10280),
    "workhorse600_truncated": (22, 0, 772),
    "sentinelv": (50, 0, 822),
    "auv_dvl600_bt": (51, 51, 0),
    "explorer_glider_bt": (38, 0, 0),
    "workhorse300_single": (1, 0, 0),
    "synthetic/explorer_corrupted": (2, 0, 446),
}


def recording(name):
    return corpus(f"pd0/{name}.pd0")


@pytest.mark.parametrize("name", RECORDINGS)
def test_recording_is_counted_and_encodes_back(name):
    records = decode(recording(name), "--all")
    ensembles = [record for record in records if record["type"] == "pd0"]
    rejected = [record for record in records if record["type"] == "rejected"]
    locked = sum("velocity1_mps" in record["detail"].get("bottom_track", {})
                 for record in ensembles)
    assert len(ensembles) + len(rejected) == len(records)
    assert (len(ensembles), locked, sum(record["size"] for record in rejected)) == RECORDINGS[name]

    good = bytearray(recording(name).read_bytes())
    for record in reversed(rejected):
        del good[record["offset"]:record["offset"] + record["size"]]
    assert run("encode", "-t", "pd0", stdin=json_lines(*ensembles)).stdout == good


@pytest.mark.parametrize("name, expected", [
    ("auv_dvl600_bt",
     {"heading_deg": 260.67, "pitch_deg": -4.58, "roll_deg": 3.4, "water_temperature_c": 5.18,
      "velocity_y_mps": 0.058,
      "detail": {"ensemble": 14,
                 "bottom_track": {"range1_m": 14.23, "range2_m": 14.26, "range3_m": 13.69,
                                  "range4_m": 14.81, "velocity1_mps": -0.058,
                                  "velocity4_mps": -0.003}}}),
    ("explorer_glider_bt",
     {"heading_deg": 348, "pitch_deg": -1.89, "roll_deg": -16.9, "water_temperature_c": 16.1,
      "sound_speed_mps": 1485, "detail": {"ensemble": 1}}),
    ("workhorse300_single",
     {"heading_deg": 5.1, "pitch_deg": -0.89, "roll_deg": -0.92, "water_temperature_c": 22.67,
      "depth_m": None, "detail": {"ensemble": 90, "transducer_depth_m": 1}}),
    ("workhorse600_truncated", {"sensor_time": "2011-02-10T18:00:00.000Z"}),
    ("workhorse600_bt",
     {"detail": {"fixed_leader": {"firmware_version": 51, "firmware_revision": 41, "cells": 17,
                                  "cell_length_m": 1}}}),
    ("oceansurveyor75_bt",
     {"velocity_x_mps": None, "velocity_north_mps": None, "heading_deg": None, "roll_deg": None,
      "detail": {"bottom_track": {"range1_m": 347.83}}}),
])
def test_first_ensemble_has_the_documented_values(name, expected):
    assert_has(decode(recording(name))[0], expected)


@pytest.mark.parametrize("word, health, flags", [
    (0x0000, "ok", []),
    (0x0010, "degraded", ["demodulator1_error"]),
    # One error, 0x51, as a glider's Explorer recorded it; two, of which 0x01 comes first
    (0x0151, "degraded", ["error_code"]),
    (0x0201, "degraded", ["error_code"]),
])
def test_self_test_is_flags_or_a_counted_code(word, health, flags):
    record, = decode(ensemble(fixed_leader(0), variable_leader(0, 0, 0, (13, "H", word))))
    assert (record["health"], record["detail"]["self_test_flags"]) == (health, flags)


@pytest.mark.parametrize("used, available, angles, given", [
    (0x3c, 0x3c, (0, 0, 0), {"heading_deg", "pitch_deg", "roll_deg", "depth_m"}),
    (0x00, 0x3c, (0, 0, 0), set()),
    (0x3c, 0x0c, (0, 0, 0), {"pitch_deg", "roll_deg"}),
    (0x00, 0x00, (1, 0, 1), {"heading_deg", "pitch_deg", "roll_deg"}),
], ids=["sensors", "set by hand", "no compass or depth sensor", "fed by a host"])
def test_a_setting_is_no_measurement(used, available, angles, given):
    telegram = ensemble(fixed_leader(0, (31, "BB", used, available)), variable_leader(*angles))
    record, = decode(telegram)
    assert record.keys() & {*UP, "depth_m"} == given
    assert run("encode", "-t", "pd0", stdin=json_lines(record)).stdout == telegram


def test_pd0_needs_an_attitude():
    done = run("encode", "-t", "pd0", stdin=json_lines({"heading_deg": 1}), status=1)
    assert "needs roll_deg, pitch_deg" in done.stderr


def test_false_start_is_given_up_before_its_length():
    good = ensemble(fixed_leader(0), variable_leader(12345, 234, 456))
    records = decode(b"\x7f\x7f\x00\x30\x00\x02\x00\x00" + good, "--all", "-f", "pd0")
    assert_has(records, [{"reason": "noise", "size": 8}, UP])


def test_attitude_that_cannot_be_marked_is_withheld():
    done = run("encode", "-t", "pd0", stdin=json_lines({**UP, "health": "settling"}), status=None)
    assert done.stdout == b"" and "withheld" in done.stderr


LEADERS = (fixed_leader(0x17, (5, "B", 0x4b)),
           variable_leader(0, 0, 0, (5, "7B", *CLOCK), (13, "HH", 0x108, 1490), (27, "h", -150)))
COMMON = ((35, "B4BHHh", 0xff, 13, 45, 7, 89, 0x108, 1490, -150),)
CONVERSIONS = [
    (ensemble(*LEADERS,
              bottom_track((-250, 1500, -125, 7), (100, 200, 300, 400), (7, "BB", 220, 30),
                           (33, "8B", 219, 220, 255, 0, 30, 29, 31, 0), (47, "HH", 40, 80),
                           (51, "4h", 10, -20, BAD, 40), (79, "B", 1))),
     speed_log(0, 0xb3, (250, -1500, 125, 7), (100, 0, 300, 400), (22, "B", 0b11001001),
               (23, "4h2H", -10, 20, BAD, 40, 40, 80), *COMMON)),
    (ensemble(*LEADERS), speed_log(0, 0xb3, (BAD,) * 4, (0,) * 4, *COMMON)),
]


@pytest.mark.parametrize("pd0, pd4", CONVERSIONS, ids=["bottom track", "none"])
def test_pd0_becomes_pd4(pd0, pd4):
    assert run("convert", "-t", "pd4", stdin=pd0).stdout == pd4
    assert run("encode", "-t", "pd4", stdin=run("decode", stdin=pd0).stdout).stdout == pd4


def test_a_self_test_does_not_become_a_leak():
    converted = run("convert", "-t", "pd4,dialect=pathfinder", stdin=CONVERSIONS[0][0]).stdout
    assert converted[39:41] == b"\0\0"


def test_every_ensemble_becomes_a_pd4_with_its_velocity():
    ensembles = decode(recording("workhorse600_bt"))
    converted = decode(run("convert", "-t", "pd4", recording("workhorse600_bt")).stdout)
    keys = ("velocity_north_mps", "velocity_east_mps", "velocity_down_mps")
    assert_has(converted, [{key: record.get(key) for key in keys} for record in ensembles])
    assert sum(keys[0] in record for record in converted) == 40

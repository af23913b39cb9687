# SPDX-License-Identifier: GPL-2.0-only OR MIT
import struct

import pytest

from harness import assert_has, corpus, decode, encode, json_lines, run
from vectors_stdbin import AT_REST, FIX, LEVEL, frame, reals

NAVIGATION_SIZES = dict(enumerate(
    [12, 12, 16, 8, 12, 12, 12, 21, 16, 12, 12, 8, 8, 4, 8, 16, 12, 4, 4, 12, 4, 12, 12, 12, 8,
     12, 16, 12, 12, 12, 12]))
EXTENDED_SIZES = dict(enumerate([12, 12, 12, 12, 12, 21, 16]))
EXTERNAL_SIZES = {
    **dict(enumerate([5, 46, 46, 46, 13, 13, 49, 49, 49, 12, 37, 33, 8, 8, 41, 41, 41, 41, 9, 9, 9,
                      37, 33])), 24: 16, 25: 17, 26: 17, 27: 40}

RECORDINGS = {
    "decoder_v2": (1, {"heading_deg": 209.982, "roll_deg": 0.016, "pitch_deg": -0.206,
                       "lat_deg": 2.13324121, "lon_deg": 48.00003718, "altitude_m": 1.0547082,
                       "sensor_time": "2006-01-01T00:15:21.531100Z", "health": "settling"}),
    "decoder_v3": (17, {"heading_deg": 0, "roll_deg": 0.809, "pitch_deg": 0.521,
                        "lat_deg": 48.89909979, "lon_deg": 2.0619998,
                        "detail": {"fog_temperature_c": 28.700487,
                                   "gnss1": {"time_s": 56698.113, "quality": 4,
                                             "latitude_deg": 48.89909998}}}),
    "decoder_v4": (1, {"heading_deg": 357.428, "roll_deg": -0.04, "pitch_deg": -0.178,
                       "detail": {"board_temperature_c": 158.65643}}),
    "decoder_v5": (1, {"heading_deg": 357.404, "altitude_m": 0.16032125, "detail": {
        "ins_user_status_flags": ["hrp_invalid", "alignment", "degraded_mode"]}}),
    "udp_v2_2hz": (26, {"health": "degraded", "detail": {"counter": 442}}),
    "udp_v5_2hz": (40, {"detail": {"counter": 15, "navigation_mask": 0x7FE3FFFF}}),
}


@pytest.mark.parametrize("name", RECORDINGS)
def test_recording(name):
    count, first = RECORDINGS[name]
    path = corpus(f"stdbin/{name}.bin")
    records = decode(path, "--all")
    assert [record["type"] for record in records] == ["stdbin"] * count
    assert_has(records[0], first, 2e-5)

    again = encode("stdbin", *records)
    assert len(again) == path.stat().st_size
    assert_has(decode(again), records, 1e-7)


@pytest.mark.parametrize("version", [3, 4])
def test_every_block_has_its_size_and_comes_back(version):
    def blocks(sizes):
        return {bit: bytes(size) for bit, size in sizes.items()}

    external = {**blocks(EXTERNAL_SIZES), 27: struct.pack(">iI32s", 5, 7, b"on station")}
    telegram = frame(version, blocks(NAVIGATION_SIZES), blocks(EXTENDED_SIZES), external)
    [record] = decode(telegram, "--all")
    assert record["detail"]["logbook"] == {"time_s": 0.0005, "id": 7, "text": "on station"}
    assert encode("stdbin", record) == telegram


@pytest.mark.parametrize("version, finds_gnss", [(3, False), (5, True)])
def test_unknown_bit(version, finds_gnss):
    telegram = frame(version, {**LEVEL, 31: b"\1\2\3"}, {0: reals(1, 2, 3)}, {1: FIX})
    [record] = decode(telegram, "--all")
    assert_has(record, {**AT_REST, "lat_deg": None})
    assert record["detail"]["undecoded_navigation"].startswith("0102033f800000")
    assert ("gnss1" in record["detail"]) == finds_gnss
    assert encode("stdbin", record) == telegram


@pytest.mark.parametrize("attitude", [reals(90, 0), reals(90, 0, 0, 0)])
def test_blocks_that_do_not_fill_the_frame(attitude):
    assert decode(frame(3, {0: attitude}), status=1) == []


@pytest.mark.parametrize("word, health", [(1 << 29, "ok"), (1 << 26, "invalid"),
                                          (1 << 31, "invalid"), (1 << 5, "ok")])
def test_ins_user_status(word, health):
    assert decode(frame(3, {**LEVEL, 17: struct.pack(">I", word)}))[0]["health"] == health


def test_counter_and_missing_values():
    records = decode(encode("stdbin", *[{"heave_up_m": 0.5, "health": "settling"}] * 3))
    assert [record["detail"]["counter"] for record in records] == [1, 2, 3]
    assert_has(records[0], {"heave_up_m": 0.5, "surge_forward_m": None, "heading_deg": None})


def test_bad_aiding_is_flagged_or_withheld():
    bad = {"lat_deg": 1, "lon_deg": 2, "water_velocity_x_mps": 3, "health": "invalid"}
    assert_has(decode(encode("stdbin,direction=input", bad)),
               [{"health": "invalid", "lat_deg": None, "detail": {"external_mask": 2}}])
    done = run("encode", "-t", "stdbin,direction=input", stdin=json_lines(AT_REST), status=1)
    assert "needs a position" in done.stderr

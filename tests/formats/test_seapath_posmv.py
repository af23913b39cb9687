# SPDX-License-Identifier: GPL-2.0-only OR MIT
import collections

import pytest

from harness import assert_has, corpus, decode, encode

RECORDINGS = {
    "seapath11_2017": ("seapath11", 490, {
        "sensor_time": "2017-12-14T16:50:49.820Z", "roll_deg": -0.154, "pitch_deg": -0.044,
        "heading_deg": 208.218, "lat_deg": 44.1640347, "lon_deg": 30.651639, "health": "ok"}),
    "seapath11_notime_2012": ("seapath11", 220, {
        "sensor_time": None, "roll_deg": -0.439, "pitch_deg": 2.274, "heading_deg": 334.781}),
    "seapath_aa51_2015": ("seapath23", 240, {}),
    "seapath_aa53_2023": ("seapath26", 200, {
        "heave_up_m": -0.05, "delayed_heave_up_m": -0.02,
        "delayed_heave_time_s": 1679160941 % 86400 + 0.391}),
    "posmv_grp102_2014": ("posmv102", 120, {
        "lat_deg": -38.4011809, "lon_deg": 142.4837846, "roll_deg": -0.802, "pitch_deg": 1.551,
        "heading_deg": 13.247, "system_time_s": 15044.625}),
    "poslv_groups": ("posmv-group", 740, {}),
}


@pytest.mark.parametrize("name", RECORDINGS)
def test_recording(name):
    kind, count, first = RECORDINGS[name]
    path = corpus(f"other/{name}.bin")
    records = decode(path, "--all")
    assert [record["type"] for record in records] == [kind] * count
    assert_has(records[0], first, 6e-4)

    again = encode(kind, *records)
    # Quantities keep nine decimals, which is less than a double has.
    if kind == "posmv102":
        assert_has(decode(again), records, 1e-8)
    else:
        assert again == path.read_bytes()


def test_kinds_of_group():
    details = [record["detail"] for record in decode(corpus("other/poslv_groups.bin"))]
    assert sum(detail["kind"] == "MSG" for detail in details) == 503
    assert collections.Counter(detail["id"] for detail in details if detail["kind"] == "GRP") == {
        1: 21, 12: 18, 13: 18, **dict.fromkeys([2, 3, 4, 7, 8, 10, 21, 99, 20000], 20)}


def test_unflagged_zeros_are_no_delayed_heave():
    last = decode(corpus("other/seapath_aa53_2023.bin"))[-1]
    assert_has(last, {"delayed_heave_up_m": None, "detail": {"status": 0}})

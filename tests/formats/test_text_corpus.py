# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Recordings of ships' instruments and GNSS receivers, against their notes and gpsd's results."""
import collections
import functools
import json
import re

import pytest

from harness import corpus, decode

SENTENCE_TYPES = "GGA GLL GST RMC VTG ZDA HDT THS HDG ROT VBW VHW DPT DBT XDR TXT".split()
RECORDINGS = """
    vessel/armstrong_gyro1.log vessel/armstrong_posmv.log vessel/armstrong_seapath.log
    vessel/lmg1903_adcp_vbw.log vessel/nbp1406_gp02.log vessel/nbp1406_gyr1.log
    vessel/nbp1406_mbdp.log vessel/nbp1406_pcod.log vessel/nbp1406_s330.log
    vessel/posmv_via_echosounder.nmea vessel/skq2018_adcp_vbw.log vessel/skq2018_gyro1.log
    vessel/skq2018_seapath.log vessel/skq2018_sounder1.log vessel/skq2018_speedlog.log
    vessel/yacht_merrimac.nmea vessel/yacht_plaka.nmea
    gnss/hp58534a.log gnss/ublox-zed-f9t-ubx_nmea_l5.log""".split()
CHECKED_BY_GPSD = [f"gnss/{name}.log" for name in """
    ac12_binary firefly-II gp-320fw-2019-04-07-coldboot hemi magellan-ec10 mtk-3301 nmea-rtk rst39
    saab-r4 skytraq-PX1172RH_DS synthetic/isync tnt-revolution""".split()]

# Counted in the notes, but no sound sentences: by recording, address and checksum
DAMAGED = {
    # Binary bodies
    "gnss/ac12_binary.log": {("PASHR", "absent"): 16},
    # Restarted by another "$" before their end
    "gnss/synthetic/isync.log": {("GPGSV", "absent"): 1},
    "vessel/yacht_merrimac.nmea": {("SDVLW", "absent"): 238},
    "gnss/gp-320fw-2019-04-07-coldboot.log": {
        ("GPGSV", "absent"): 2, ("GPGSA", "absent"): 1, ("GPRMC", "absent"): 1,
        ("GPVTG", "absent"): 1,
    },
}


@functools.lru_cache(maxsize=None)
def records(name):
    """Without the comments of gpsd's logs, which quote sentences."""
    return decode(re.sub(rb"\A(#.*\n)+", b"", corpus(name).read_bytes()))


def documented_counts(name):
    row = next(line for line in corpus("SOURCES.md").read_text().splitlines()
               if line.startswith(f"| `{name}`"))
    counts = collections.Counter()
    for heading, checksum in (("good", "ok"), ("no checksum", "absent")):
        listed = re.search(rf"\*\*{heading}:\*\* (.*?)\. ", row)
        for address, count in re.findall(r"(\S+) (\d+)", listed[1] if listed else ""):
            counts[address, checksum] = int(count)
    return counts


def type_of(name, address):
    if address[2:] in SENTENCE_TYPES:
        return address[2:].lower()
    if address.startswith(("PSXN", "PRDID", "PASHR")) and "ac12" not in name:
        return address.lower().replace(",", "")
    return address


@pytest.mark.parametrize("name", RECORDINGS + CHECKED_BY_GPSD)
def test_every_sound_sentence_is_found_and_no_other(name):
    expected = collections.Counter()
    for (address, checksum), count in documented_counts(name).items():
        expected[type_of(name, address), checksum] += \
            count - DAMAGED.get(name, {}).get((address, checksum), 0)
    found = collections.Counter(
        (record["detail"]["address"] if record["type"] == "nmea" else record["type"],
         record["checksum"]) for record in records(name))
    assert expected and dict(found) == dict(+expected)


def gpsd_reports(name, kind):
    lines = corpus(name + ".chk").read_bytes().splitlines()
    return [json.loads(line) for line in lines if line.startswith(b'{"class":"%s"' % kind)]


def is_among(values, candidates):
    return any(candidate == pytest.approx(values, abs=2e-9, rel=0) for candidate in candidates)


@pytest.mark.parametrize("name", [name for name in CHECKED_BY_GPSD if "tnt" not in name])
def test_positions_are_those_of_gpsd(name):
    theirs = {(fix["lat"], fix["lon"]) for fix in gpsd_reports(name, b"TPV") if "lat" in fix}
    # gpsd also passes on a position that its receiver called invalid.
    fixes = [record.get("detail", {}).get("marked_invalid", record) for record in records(name)]
    ours = {(fix["lat_deg"], fix["lon_deg"]) for fix in fixes if {"lat_deg", "lon_deg"} <= set(fix)}
    assert theirs and [position for position in theirs if not is_among(position, ours)] == []


@pytest.mark.parametrize("name", ["hemi", "rst39", "saab-r4", "skytraq-PX1172RH_DS"])
def test_headings_are_those_of_gpsd(name):
    name = f"gnss/{name}.log"
    theirs = {report["heading"] for report in gpsd_reports(name, b"ATT")
              if "heading" in report}
    ours = {record["heading_deg"] for record in records(name) if "heading_deg" in record}
    assert theirs and [heading for heading in theirs if not is_among(heading, ours)] == []


def test_damaged_sentences_give_no_healthy_wrong_value():
    """The receiver had a single fix, and was then restarted."""
    cold_boot = records("gnss/gp-320fw-2019-04-07-coldboot.log")
    assert {(round(record["lat_deg"], 4), round(record["lon_deg"], 4)) for record in cold_boot
            if "lat_deg" in record or "lon_deg" in record} == {(48.15, 11.5847)}


def first(name, kind):
    return next(record for record in records(name) if record["type"] == kind)


def test_dates_are_as_sent():
    assert first("gnss/rst39.log", "rmc")["sensor_time"] == "2014-02-19T20:41:32.000Z"
    assert first("vessel/nbp1406_pcod.log", "zda")["sensor_time"].startswith("1994-12-16")


def test_two_sensors_on_one_ship_agree():
    posmv = first("vessel/armstrong_posmv.log", "pashr")
    seapath = first("vessel/armstrong_seapath.log", "psxn23")
    for key in ("roll_deg", "pitch_deg", "heading_deg"):
        assert posmv[key] == pytest.approx(seapath[key], abs=0.1)
    assert abs(posmv["roll_deg"]) > 0.4 < abs(posmv["pitch_deg"])


def test_prdid_and_pashr_of_one_sensor_agree():
    prdid, pashr = (first("vessel/posmv_via_echosounder.nmea", kind) for kind in ("prdid", "pashr"))
    for record in (prdid, pashr):
        assert (record["roll_deg"], record["pitch_deg"]) == (0.52, 0.99)


def test_a_reduced_position_leaves_a_seapath_attitude_healthy():
    assert {record["health"] for record in records("vessel/nbp1406_s330.log")
            if record["type"] == "psxn23"} == {"ok"}

# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navtty plot"""
import datetime
import json
import math
import re
import resource
import xml.etree.ElementTree as ElementTree

import pytest

import pcaps
from harness import assert_has, corpus, run, sentence
from live import Running

START = datetime.datetime(2026, 6, 1, 23, 59)
SVG = "{http://www.w3.org/2000/svg}"


def figures(*arguments):
    lines = [json.loads(line) for line in run("plot", "--json", *arguments).stdout.splitlines()]
    return {line.get("axis", line["name"]): line for line in lines}


def texts(document):
    return [node.text for node in ElementTree.fromstring(document).iter(SVG + "text")]


def simulate(path, *arguments):
    run("sim", "--fast", "--start", "2026-06-01T12:00:00Z", "-d", 90, "-w", path, *arguments)
    return path


def write_log(path, times_s, body):
    path.write_bytes(b"".join(
        f"{START + datetime.timedelta(seconds=at):%FT%T.%fZ} ".encode() + sentence(body(at))
        for at in times_s))
    return path


def wave(at):
    return 3 * math.sin(0.9 * at) + math.sin(1.37 * at + 1)


def attitude_log(path, rate_hz, roll, heading=wave, start_s=0):
    return write_log(path, (start_s + i / rate_hz for i in range(70 * rate_hz)),
                     lambda at: f"PRDID,0.00,{roll(at):.2f},{heading(at) % 360:.2f}")


def test_a_delay_of_14_ms_and_an_inverted_pitch_are_found(tmp_path):
    good = simulate(tmp_path / "good.pcap", "-t", "em3000@50")
    bad = simulate(tmp_path / "bad.pcap", "-t", "tss1@20", "-s", "delay=14", "-s", "invert=pitch",
                   "-s", "noise=0.003")
    found = figures(good, bad)
    for axis in ("roll", "pitch", "heave"):
        assert_has(found[axis], {"delay_ms": 14, "name": "bad.pcap tss1"}, tolerance=1)
        assert found[axis]["inverted"] is (axis == "pitch")
        assert_has(found[axis], {"offset": 0, "scale": 1}, tolerance=0.005)
    assert figures(bad, good)["pitch"]["delay_ms"] == pytest.approx(-14, abs=1)

    done = run("plot", good, bad)
    assert re.search(r"pitch of bad.pcap tss1, .*: 1[34]\.\d .*ms late, INVERTED", done.stderr)
    assert sum("INVERTED SIGN" in text for text in texts(done.stdout)) == 1


@pytest.mark.parametrize("start_s", [-0.013, 0.013])
def test_delay_offset_and_scale_of_known_waves(tmp_path, start_s):
    first = attitude_log(tmp_path / "a.log", 25, wave)
    second = attitude_log(tmp_path / "b.log", 10, lambda at: 0.4 - 2 * wave(at - 0.333),
                          lambda at: wave(at + 0.1) + 180, start_s)
    found = figures(first, second)
    assert_has(found["roll"], {"inverted": True, "scale": 2, "offset": 0.4}, tolerance=0.05)
    assert_has(found, {"roll": {"delay_ms": 333}, "heading": {"delay_ms": -100}}, tolerance=0.5)
    assert abs(found["heading"]["offset"]) == pytest.approx(180, abs=0.01)
    assert found["pitch"]["verdict"] == "too_still"


def test_no_delay_is_claimed_without_grounds(tmp_path):
    first = attitude_log(tmp_path / "a.log", 10, wave)
    other = attitude_log(tmp_path / "b.log", 10, lambda at: math.sin(0.5 * at))
    later = attitude_log(tmp_path / "c.log", 10, wave, start_s=500)
    assert_has(figures(first, other)["roll"], {"verdict": "unrelated", "delay_ms": None})
    assert figures(first, later)["roll"]["verdict"] == "too_short"


def test_gaps_jitter_and_latency(tmp_path):
    times = [i + (0.21 if i % 2 else 0.19) for i in range(121) if not 70 < i < 80]
    log = write_log(tmp_path / "gps.log", times, lambda at: "GPZDA,{:%H%M%S,%d,%m,%Y},,".format(
        START + datetime.timedelta(seconds=int(at))))
    assert_has(figures(log)["gps.log zda"], {"frames": 112, "rate_hz": 1, "jitter_ms": 20,
               "gaps": 1, "longest_gap_s": 10, "latency_ms": 200}, tolerance=0.2)
    assert figures("--from", 9.5, "--until", 19.5, log)["gps.log zda"]["frames"] == 10


def test_a_cruise_of_rotated_files_is_one_stream_for_each_port(tmp_path):
    """Port 1 is slow, so its frame lands in the next file though it began before this one ended."""
    def frame(port, ms):
        header = pcaps.Header(utc=1_780_000_000 * 10**9 + ms * 10**6, clock=1, format=24)
        return header.utc, pcaps.record(pcaps.FRAME, port, header, raw=sentence("HEHDT,,T"))

    names = [(0, b"NVTY\1\x80\0%c%s\0auto\0" % port) for port in enumerate([b"fast", b"slow"])]
    for second in range(100):
        frames = [frame(port, 1000 * second + ms) for port, ms in ((1, -600), (0, 0), (0, 500))]
        (tmp_path / f"{second}.pcap").write_bytes(pcaps.pcap(names + frames, pcaps.RECORDING))
    with Running("plot", "--json", *tmp_path.iterdir(), preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_NOFILE, (50, 50))) as plot:
        assert_has([json.loads(line) for line in plot.end()[0].splitlines()],
                   [{"name": "fast hdt", "frames": 200, "gaps": 0},
                    {"name": "slow hdt", "frames": 100, "gaps": 0}])


def test_an_assumed_reading_is_named(tmp_path):
    log = write_log(tmp_path / "a.log", [0, 1], lambda at: "PASHR,120000.000,1.00,T,1.00,2.00,0.30")
    assert run("plot", log).stderr.count("assumed pashr,") == 1


def test_one_spike_in_many_samples_stays_visible(tmp_path):
    log = write_log(tmp_path / "long.log", range(20000),
                    lambda at: f"HEHDT,{90 if at == 15000 else 10}.0,T")
    document = run("plot", log).stdout
    curve = next(node.get("d") for node in ElementTree.fromstring(document).iter(SVG + "path")
                 if node.get("class") == "curve")
    points = [(float(x), float(y)) for x, y in re.findall(r"[ML]([\d.]+) ([\d.]+)", curve)]
    peak_x = min(points, key=lambda point: point[1])[0]
    assert (peak_x - points[0][0]) / (points[-1][0] - points[0][0]) == pytest.approx(0.75, abs=0.01)
    assert len(points) <= 2048


def test_the_report_has_every_panel_and_needs_nothing_else(tmp_path):
    recording = simulate(tmp_path / "<b>&\"x.pcap", "-t", "em3000@2", "-t", "gga@1")
    run("plot", "-o", tmp_path / "report.html", recording)
    document = (tmp_path / "report.html").read_text()
    found = texts(document)
    for start in ("Roll", "Pitch", "Heave", "Heading", "Health and gaps", "Jitter", "Latency",
                  "Clock state", "Track", "<b>&\"x.pcap gga"):
        assert any(text.startswith(start) for text in found), start
    assert document.startswith("<!DOCTYPE html>")
    assert not re.search(r"<b>|href|src=|<script|\bnan\b", document)


def test_raw_bytes_need_a_rate_to_be_compared(tmp_path):
    for name, delay_ms in (("a", 0), ("b", 40)):
        (tmp_path / name).write_bytes(run("sim", "--fast", "--start", "2026-06-01T12:00:00Z", "-d",
                                          40, "-t", "tss1", "-s", f"delay={delay_ms}").stdout)
    assert "roll" not in figures(tmp_path / "a", tmp_path / "b")
    found = figures("--rate", 10, tmp_path / "a", tmp_path / "b")
    assert found["roll"]["delay_ms"] == pytest.approx(40, abs=1)


def test_failures_name_their_cause_and_spare_the_files(tmp_path):
    log = write_log(tmp_path / "a.log", [0], lambda at: "HEHDT,1.0,T")
    assert "overwrite" in run("plot", "-o", log, log, status=2).stderr
    assert "SVG or HTML" in run("plot", "-o", tmp_path / "1.pcap", log, status=2).stderr
    assert re.search("no frame in standard input: .", run("plot", "-o", log, stdin=b"noise",
                                                          status=1).stderr)
    assert "cannot write" in run("plot", "-o", "/dev/full", log, status=1).stderr
    assert "Heading (degrees, true)" in texts(run("plot", log).stdout)


def test_a_real_ships_logs():
    logs = sorted(corpus("vessel").glob("nbp1406_*.log"))
    assert any(text.startswith("2014-08-01") for text in texts(run("plot", *logs).stdout))

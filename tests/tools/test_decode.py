# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What decode prints and says, on files and on pipes."""
import csv
import fcntl
import io
import json
import os
import random
import signal
import subprocess
import termios

import pytest

from harness import NAVTTY, corpus, decode, run, sentence
from live import Running, pty, wait_for

HDT = sentence("HEHDT,218.53,T")
ROT = sentence("TIROT,-0003.0,A")


def waiting_bytes(pipe):
    return int.from_bytes(fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)), "little")


@pytest.mark.parametrize("arguments", [
    ["-f", "hdx"], ["-f", ""], ["-f", "tss1,dialect=x"], ["-n", "0"], ["--seconds", "1,5"],
    ["--csv", "--openrvdas"], ["one", "two"], ["--bogus"], ["udp:70000"], ["/dev/null,fast"]])
def test_wrong_usage(arguments):
    assert not run("decode", *arguments, status=2).stdout


def test_failures_name_their_cause(tmp_path):
    assert "No such file" in run("decode", tmp_path / "gone", status=1).stderr
    assert "directory" in run("decode", tmp_path, status=1).stderr
    assert "silent" in run("decode", "/dev/null", status=1).stderr
    with open("/dev/full", "wb") as full:
        done = subprocess.run([NAVTTY, "decode"], input=HDT, stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1 and b"No space" in done.stderr


def test_a_comma_in_a_files_name(tmp_path):
    (tmp_path / "gyro,9600").write_bytes(HDT)
    assert len(decode(tmp_path / "gyro,9600")) == 1


def test_summary_and_selection():
    data = b"xyz" + HDT + b"$HEHDT,1.0,T*00\r\n" + ROT + HDT
    done = run("decode", "-f", "hdt", stdin=data)
    assert done.stdout.count(b"\n") == 2
    assert f"2 frames, {3 + 17 + len(ROT)} bytes rejected" in done.stderr
    assert "17 in 1 bad telegram" in done.stderr
    assert [r["type"] for r in decode(data, "-f", "hdt", "-f", "rot", "-n", 2)] == ["hdt", "rot"]
    assert not run("decode", stdin=HDT).stderr


def test_an_assumption_is_explained_once():
    data = b":00FFCA -0003F-0325  0319\r\n" * 8
    assert run("decode", stdin=data).stderr.count("\n") == 1


def test_csv_has_the_same_columns_for_all_and_no_formula():
    data = b"2024-05-28T20:00:00Z " + ROT + sentence('GPTXT,01,01,02,=1+1;@A"') + b"=2+2;-x\n"
    text = run("decode", "--csv", "--all", stdin=data).stdout.decode("ascii")
    heading, *rows = csv.reader(io.StringIO(text))
    assert heading[:6] == ["type", "utc", "sensor_time", "checksum", "health", "roll_kind"]
    assert heading[11:14] == ["heading_deg", "heading_magnetic_deg", "roll_deg"]
    assert heading[66:68] == ["detail", "raw"]
    assert [len(row) for row in rows] == [len(heading)] * 3
    turn, message, noise = (dict(zip(heading, row)) for row in rows)
    assert (turn["heading_rate_dps"], turn["heading_deg"]) == ("-0.05", "")
    assert turn["utc"].startswith("2024-05-28T20:00:00")
    assert message["detail"][0] == "{" and "=1+1;@A" in str(json.loads(message["detail"]))
    assert noise["raw"] == "'=2+2\\x3b-x\\x0a" and ";" not in text


def test_openrvdas_lines():
    log = b"NAV 2024/05/28 20:00:00.573 GYRO " + HDT
    assert run("decode", "--openrvdas=gyr1", stdin=log).stdout == (
        b"gyr1 2024-05-28T20:00:00.573000Z " + HDT.strip() + b"\n")
    assert "time" in run("decode", "--openrvdas", stdin=HDT, status=1).stderr
    path = corpus("vessel/nbp1406_s330.log")
    assert run("decode", "--openrvdas", path).stdout == path.read_bytes()


def test_progress_shows_only_on_a_terminal(tmp_path):
    (tmp_path / "long").write_bytes(HDT * 20000)
    assert not run("decode", tmp_path / "long").stderr
    with pty() as (screen, path), open(path, "wb") as terminal:
        with Running("decode", tmp_path / "long", stderr=terminal) as command:
            assert command.end()[0].count(b"\n") == 20000
        assert b"%" in screen.read(4096)


@pytest.mark.parametrize("data", [
    HDT, HDT[:-1], b"2024-05-28T20:00:00Z " + HDT[:-1], (HDT.decode()).encode("utf-16"),
    pytest.param(b"\x7f\x7f\xff\x0f\0\1\x08\0\0\0" + HDT, marks=pytest.mark.slow)])
def test_a_frame_does_not_wait_for_more_input(data):
    with Running("decode") as command:
        command.stdin.write(data)
        assert command.record()["heading_deg"] == 218.53


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_with_whole_lines_and_the_summary(stop):
    with Running("decode") as command:
        command.wait_until_reading()
        command.stdin.write(b"xyz" + HDT * 3000)
        wait_for(lambda: waiting_bytes(command.stdout) > 60000)
        command.send_signal(stop)
        output = command.stdout.read()
        assert command.wait() == 0 and b"3 bytes rejected" in command.stderr.read()
    assert output.endswith(b"}\n") and len(set(output.splitlines())) == 1


@pytest.mark.slow
@pytest.mark.parametrize("name, encoding", [
    ("vessel/armstrong_seapath.log", None), ("vessel/lmg1903_adcp_vbw.log", "utf-16"),
    ("pd0/winriver_bt_nmea.pd0", None), ("gnss/gp-320fw-2019-04-07-coldboot.log", None)])
def test_a_slow_pipe_gives_the_frames_of_the_file(name, encoding, tmp_path):
    data = corpus(name).read_bytes()[:8000]
    data = data.decode().encode(encoding) if encoding else data
    pieces, at = random.Random(3), 0
    with open(tmp_path / "out", "wb") as output, Running("decode", stdout=output) as command:
        while at < len(data):
            size = pieces.choice([1, 2, 7] if at < 100 else [3, 50, 900])
            at += os.write(command.stdin.fileno(), data[at:at + size])
            wait_for(lambda: not waiting_bytes(command.stdin))
        command.end()
    assert (tmp_path / "out").read_bytes() == run("decode", stdin=data).stdout


@pytest.mark.slow
def test_a_long_stall_inside_a_frame_loses_nothing():
    with Running("decode") as command:
        command.stdin.write(HDT[:11])
        assert b"no frame yet" in command.line(command.stderr)
        command.stdin.write(HDT[11:])
        assert command.record()["heading_deg"] == 218.53

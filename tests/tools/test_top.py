# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navtty top"""
import os
import re
import shlex
import subprocess
import time

import pytest

from harness import BUILD, NAVTTY, TIME_LIMIT_S, run, sentence
from vessel_rig import Cable, Daemon


def picture(tmp_path, *lines):
    log = tmp_path / "gyro.log"
    log.write_bytes(b"".join(b"2026-06-01T12:00:%06.3fZ " % at + text for at, text in lines))
    return run("top", log).stdout.decode()


def test_a_port_shows_its_figures(tmp_path):
    lines = [(i / 5, sentence("HETHS,123.45,A")) for i in range(50)]
    lines[20] = (4, b"$HETHS,123.45,A*00\r\n")
    text = picture(tmp_path, *lines)
    assert re.search(r"gyro.log +ths +5\.0 Hz +- +1 .* ok\n +hdg 123\.45\n", text)
    assert "2026-06-01 12:00:09 UTC" in text and "No alerts" in text
    assert max(map(len, text.splitlines())) <= 80


def test_alerts_come_and_go(tmp_path):
    text = picture(tmp_path,
                   (0, sentence("HEALR,120000.00,099,A,V,Power")),
                   (0, sentence("HEALR,120000.00,098,A,A,Hot")),
                   (0, sentence("HEALF,1,1,1,120000.00,B,W,S,,240,1,2,0,System fault")),
                   (1, sentence("HEALR,120001.00,099,V,A,Power")),
                   (1, sentence("HETHS,,V")))
    assert re.search(r"acknowledged +Hot \(98\)\n.*silenced +System fault \(240\)\n.*invalid", text)
    assert "ALERTS: 3" in text


def test_an_assumed_reading_is_named(tmp_path):
    (tmp_path / "mru").write_bytes(b":000000  0000H 0100  0200\r\n" * 2)
    assert run("top", tmp_path / "mru").stderr.count("mru: assumed tss1,") == 1


class Terminal:
    """An 80x24 window of a tmux of its own"""

    def __init__(self, socket):
        self.command = ["tmux", "-u", "-S", str(socket), "-f", "/dev/null"]

    def tmux(self, *arguments, check=True):
        return subprocess.run([*self.command, *arguments], capture_output=True, text=True,
                              check=check, timeout=TIME_LIMIT_S).stdout

    def wait_for(self, pattern, feed=lambda: None):
        deadline = time.monotonic() + TIME_LIMIT_S
        while not re.search(pattern, text := self.tmux("capture-pane", "-p"), re.DOTALL):
            assert time.monotonic() < deadline, text
            feed()
            time.sleep(0.1)
        return text


@pytest.fixture
def terminal(tmp_path):
    window = Terminal(tmp_path / "tmux")
    yield window
    window.tmux("kill-server", check=False)


@pytest.mark.slow
def test_many_live_ports_on_a_small_terminal(terminal):
    ptys = [os.openpty() for _ in range(20)]
    names = [os.ttyname(slave) + ",9600" for _, slave in ptys]
    for _, slave in ptys:
        os.close(slave)
    command = shlex.join([NAVTTY, "top", "-d", "0.1", *names]) + "; echo status $?; read _"
    terminal.tmux("new-session", "-d", "-x", "80", "-y", "24", command)
    terminal.wait_for(r"PORT 1/20")

    terminal.tmux("send-keys", *["Down"] * 25)
    terminal.wait_for(r"PORT 20/20.*>\S+ +ths +[\d.]+ Hz +\d+ % .*ok\n +hdg +77\.00",
                      lambda: os.write(ptys[-1][0], sentence("HETHS,77.00,A")))
    assert "hdg" not in terminal.wait_for(r">[^\n]*silent.*ALERTS: 20")

    terminal.tmux("resize-window", "-x", "12", "-y", "3")
    terminal.tmux("send-keys", "q")
    terminal.wait_for("status 0")
    for master, _ in ptys:
        os.close(master)


@pytest.mark.slow
def test_the_daemons_ports_and_alerts(terminal, tmp_path):
    cable = Cable(tmp_path / "gyro")
    with Daemon(BUILD, tmp_path, f"[port gyro]\nsource = {cable.path}\nbaud = 4800\nmodule = off\n"
                f"[port spare]\nsource = {tmp_path}/absent\nbaud = 4800\n") as daemon:
        terminal.tmux("new-session", "-d", "-x", "80", "-y", "24",
                      shlex.join(["env", f"NAVTTY_CONTROL={daemon.control}", NAVTTY, "top"]))
        terminal.wait_for(r"gyro +ths +[\d.]+ Hz +\d+ % .*hdg +77\.00.*spare[^\n]*closed.*4800 8N1",
                          lambda: cable.write(sentence("HETHS,77.00,A")))
        terminal.wait_for(r"navttyd +unacknowledged +[^\n]*spare")
        terminal.wait_for(r"navttyd +acknowledged +[^\n]*spare",
                          lambda: terminal.tmux("send-keys", "a"))
    terminal.wait_for("navttyd does not answer")


def test_failures_name_their_cause(tmp_path):
    assert "missing" in run("top", tmp_path / "missing", status=1).stderr
    (tmp_path / "noise").write_bytes(b"noise")
    assert "no frame" in run("top", tmp_path / "noise", status=1).stderr
    assert "--delay" in run("top", "-d", "0", "-", status=2).stderr

# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navtty send, directly and through navttyd"""
import concurrent.futures
import os
import pathlib
import shutil
import signal
import socket
import struct
import subprocess
import tempfile

import pytest

from harness import BUILD, NAVTTY, run, sentence, xor
from vessel_rig import PATIENCE_S, Cable, Daemon, Datagrams, free_port, repeating

pytestmark = pytest.mark.slow
HEADING = sentence("HEHDT,12.30,T")
PATIENT = ("--timeout", str(PATIENCE_S))
NOBODY = 65534


def multiplexed(message_id, payload):
    body = struct.pack(">H", message_id) + payload
    return b"\x10\x02" + (body + bytes([xor(body)])).replace(b"\x10", b"\x10\x10") + b"\x10\x03"


def stdbin(header, text):
    frame = header + struct.pack(">BH", 3, len(text) + 9) + text
    return frame + struct.pack(">I", sum(frame))


def in_background(function, *arguments, **keywords):
    return concurrent.futures.ThreadPoolExecutor().submit(function, *arguments, **keywords)


@pytest.fixture
def cable(tmp_path):
    return Cable(tmp_path / "ins")


@pytest.mark.parametrize("option, wire, answer, printed, status", [
    ("--lodestar", b"GC LAT\r\n", b"GC LAT\r\n" + HEADING + b"GC LAT 51.3\r\nok\r\n",
     b"GC LAT 51.3\nok\n", 0),
    ("--lodestar", b"GC LAT\r\n", b"not ok\r\nunknown \x1b[2J\r\n",
     b"not ok\nunknown \\x1b[2J\n", 1),
    ("--multiplex", multiplexed(0, b"GC LAT\r\n"),
     multiplexed(512, b"not ok\r\n") + multiplexed(0, b"51.3\r\n") + multiplexed(0, b"ok\r\n"),
     b"51.3\nok\n", 0),
    ("--multiplex", multiplexed(0, b"GC LAT\r\n"), multiplexed(0, b"not ok\r\n"), b"not ok\n", 1),
    ("--stdbin", stdbin(b"CM", b"GC LAT"), HEADING + stdbin(b"AN", b"done"), b"done\n", 0),
], ids=["ok", "not ok", "multiplexed ok", "multiplexed not ok", "stdbin"])
@pytest.mark.parametrize("through_daemon", [False, True], ids=["tty", "daemon"])
def test_protocols(tmp_path, cable, through_daemon, option, wire, answer, printed, status):
    def exchange(target):
        sending = in_background(run, "send", *PATIENT, option, target, "GC LAT", status=status)
        cable.wait_for(wire)
        cable.write(HEADING + answer + HEADING)
        assert (sending.result().stdout, cable.read()) == (printed, wire)

    if not through_daemon:
        exchange(f"{cable.path},115200")
        return
    text = f"[port ins]\nsource = {cable.path},115200\nmodule = off\n"
    with Daemon(BUILD, tmp_path, text).wait_until_open() as daemon:
        exchange(f"daemon:ins,{daemon.control}")
        daemon.wait(lambda now: now["ports"]["ins"]["frames"] >= 2)
    assert "GC LAT" not in daemon.log()


def test_raw_text_and_escapes(cable):
    run("send", "-t", "0.1", "-n", f"{cable.path},9600", r"a\x00\\\r")
    run("send", "-t", "0.1", f"{cable.path},9600", "*0100P4")
    cable.wait_for(b"a\0\\\r*0100P4\r\n")


def test_udp_and_tcp():
    sensor = Datagrams()
    sending = in_background(run, "send", *PATIENT, "-l", f"udp:127.0.0.1:{sensor.port}", "SYS")
    assert sensor.next() == b"SYS\r\n"
    sensor.socket.sendto(b"ok\r\n", sensor.sender)
    assert sending.result().stdout == b"ok\n"
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE_S)
        sending = in_background(run, "send", *PATIENT, f"tcp:{server.getsockname()[1]}", "?")
        with server.accept()[0] as connection:
            assert connection.recv(100) == b"?\r\n"
            connection.sendall(HEADING + b"ready\r\n" + sentence("PXYZ,1"))
        assert sending.result().stdout == b"ready\n" + sentence("PXYZ,1")[:-2] + b"\n"


def test_no_answer_is_a_failure(cable):
    with repeating(lambda count: cable.write(HEADING)):
        done = run("send", "-t", "0.3", "-l", f"{cable.path},9600", "SYS", status=1)
    assert "no answer came within 0.3 s" in done.stderr


def test_a_command_that_the_daemon_cannot_pass_on_is_a_failure(tmp_path):
    """Nobody has sent to the port yet, so the sensor's address is not known."""
    with Daemon(BUILD, tmp_path, f"[port ins]\nsource = udp:{free_port()}\n") as daemon:
        done = daemon.wait_until_open().tool("send", *PATIENT, "ins", "RST")
    assert (done.returncode, "navttyd could not send it" in done.stderr) == (1, True)


def test_a_command_is_sent_though_its_sender_left_records_unread(tmp_path, cable):
    text = f"[port ins]\nsource = {cable.path},115200\nmodule = off\n"
    with Daemon(BUILD, tmp_path, text).wait_until_open() as daemon:
        with daemon.connect() as client:
            client.send(b"open ins")
            client.recv(100)
            cable.write(HEADING)
            client.recv(100, socket.MSG_PEEK)
            daemon.process.send_signal(signal.SIGSTOP)
            os.waitpid(daemon.process.pid, os.WUNTRACED)
            client.send(b"RST")
        daemon.process.send_signal(signal.SIGCONT)
        cable.wait_for(b"RST")


@pytest.mark.parametrize("arguments", [[], ["ins"], ["ins", "a", "b"], ["ins", ""], ["ins", r"\q"],
                                       ["-l", "-s", "ins", "a"], ["-t", "1,5s", "ins", "a"]])
def test_wrong_usage(arguments):
    run("send", *arguments, status=2)


@pytest.mark.skipif(os.geteuid() != 0, reason="needs to become another user")
def test_only_the_daemons_user_may_write_to_a_sensor(cable):
    def as_nobody(group, *command):
        return subprocess.run(command, user=NOBODY, group=group, extra_groups=[], text=True,
                              capture_output=True, timeout=PATIENCE_S,
                              env={"NAVTTY_CONTROL": daemon.control,
                                   "ASAN_OPTIONS": "detect_leaks=0"})

    text = f"[port ins]\nsource = {cable.path},115200\nmodule = off\n"
    with tempfile.TemporaryDirectory() as name, \
            Daemon(BUILD, pathlib.Path(name), text).wait_until_open() as daemon:
        os.chmod(name, 0o755)
        tool = shutil.copy(NAVTTY, name)
        assert "Permission denied" in as_nobody(NOBODY, tool, "alerts").stderr
        assert as_nobody(os.getegid(), tool, "alerts").returncode == 0
        assert "Permission denied" in as_nobody(os.getegid(), tool, "send", "ins", "RST").stderr
        as_nobody(os.getegid(), "/usr/bin/python3", "-c",
                  "import socket, sys; s = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET);"
                  "s.connect(sys.argv[1]); s.send(b'open ins'); s.recv(99); s.send(b'RST');"
                  "s.recv(99)", daemon.control)
        daemon.wait_for_log(f"refused 3 bytes of user {NOBODY}")
        assert daemon.tool("send", "-t", "0.1", "ins", "mine").returncode == 0
        cable.wait_for(b"mine\r\n")
        assert cable.received == b"mine\r\n"

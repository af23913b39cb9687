# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Live sources in user space: a tty, UDP and TCP, all on this host."""
import datetime
import os
import signal
import socket
import subprocess
import termios
import time

import pytest

from harness import TIME_LIMIT_S, run, sentence
from live import Running, pty, udp_socket, wait_for
from vessel_rig import free_port

HDT = sentence("HEHDT,218.53,T")


def raw_ns():
    return time.clock_gettime_ns(time.CLOCK_MONOTONIC_RAW)


def stop(command):
    command.send_signal(signal.SIGSTOP)
    os.waitpid(command.pid, os.WUNTRACED)


def test_a_tty_is_set_up_stamped_and_read_to_its_hang_up():
    with pty() as (sensor, path), Running("dump", "--all", f"{path},19200") as command:
        assert command.record()["baud"] == 19200
        assert termios.tcgetattr(sensor)[5] == termios.B19200
        before_ns = raw_ns()
        sensor.write(HDT[:-1])
        record = command.record()
        assert before_ns <= record["stamp_ns"] <= raw_ns()
        assert (record["stamp_source"], record["clock"]) == ("user", "host")
        utc = datetime.datetime.fromisoformat(record["utc"])
        assert abs(utc.timestamp() - time.time()) < TIME_LIMIT_S
        sensor.close()
        command.end()


def test_a_held_tty_names_its_holder():
    with pty() as (_, path):
        with Running("dump", path) as first:
            first.wait_until_reading()
            assert f"navtty (process {first.pid})" in run("dump", path, status=1).stderr
        with open(path, "rb") as port, subprocess.Popen(["sleep", "600"], stdin=port) as other:
            message = run("dump", path, status=None).stderr
            other.kill()
        assert f"sleep (process {other.pid})" in message


@pytest.mark.slow
def test_the_baud_rate_is_found():
    with pty() as (sensor, path), Running("attach", "--probe", path) as command:
        os.set_blocking(sensor.fileno(), False)

        def has_found_it():
            is_right = termios.tcgetattr(sensor)[5] == termios.B115200
            sensor.write(HDT if is_right else b"\x80\xf8\x00\x78" * 8)
            return command.poll() is not None
        wait_for(has_found_it)
        assert command.end()[0].decode() == f"{path},115200,8N1 hdt\n"


@pytest.mark.slow
def test_frames_behind_a_false_start_speak_for_their_own_baud_rate():
    with pty() as (sensor, path), Running("attach", "--probe", path) as command:
        rate = termios.tcgetattr(sensor)[5]
        os.set_blocking(sensor.fileno(), False)
        sensor.write(b"\x7f\x7f\xf0\x3f\0\1\x08\0")
        wait_for(lambda: sensor.write(HDT) and command.poll() is not None)
        assert (rate, command.end()[0].decode()) == (termios.B38400, f"{path},38400,8N1 hdt\n")


def test_udp_has_the_kernels_stamp():
    port = free_port()
    with udp_socket() as sensor, Running("dump", f"udp:{port}") as command:
        command.wait_until_reading()

        # The kernel turns stamping on a moment after it is asked to.
        def is_stamped_while_the_reader_is_stopped():
            stop(command)
            before_ns = raw_ns()
            sensor.sendto(HDT[:-2], ("127.0.0.1", port))
            after_ns = raw_ns()
            time.sleep(0.05)
            command.send_signal(signal.SIGCONT)
            record = command.record()
            return (record["stamp_source"] == "socket" and
                    before_ns - 10**6 <= record["stamp_ns"] <= after_ns + 10**6)
        wait_for(is_stamped_while_the_reader_is_stopped)
        assert "in use" in run("dump", f"udp:{port}", status=1).stderr


def test_time_sentences_give_utc_to_other_frames():
    port = free_port()
    with udp_socket() as sensor, Running("dump", f"udp:{port}") as command:
        command.wait_until_reading()
        start = time.monotonic()

        def follows_the_sentences():
            now = datetime.datetime(2031, 3, 4) + datetime.timedelta(0, time.monotonic() - start)
            zda = sentence(f"GPZDA,{now:%H%M%S}.{now.microsecond // 10000:02},04,03,2031,,")
            sensor.sendto(zda + HDT, ("127.0.0.1", port))
            command.record()
            record = command.record()
            return record["clock"] == "sentence" and record["utc"].startswith("2031-03-04T00:0")
        wait_for(follows_the_sentences)


def test_multicast_reaches_two_readers():
    port = free_port()
    with udp_socket() as sensor, Running("dump", f"udp:239.192.0.4:{port},lo") as first, \
            Running("dump", f"udp:239.192.0.4:{port},127.0.0.1") as second:
        sensor.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton("127.0.0.1"))
        sensor.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, 0)
        first.wait_until_reading()
        second.wait_until_reading()
        sensor.sendto(HDT, ("239.192.0.4", port))
        assert first.record()["type"] == second.record()["type"] == "hdt"


def test_datagrams_that_the_socket_drops_are_counted():
    port = free_port()
    with udp_socket() as sensor, Running("dump", f"udp:{port}") as command:
        command.wait_until_reading()
        stop(command)
        for _ in range(300):
            sensor.sendto(bytes(60000), ("127.0.0.1", port))
        command.send_signal(signal.SIGCONT)
        os.set_blocking(command.stdout.fileno(), False)
        wait_for(lambda: sensor.sendto(HDT, ("127.0.0.1", port)) and command.stdout.read())
        command.terminate()
        assert "records were lost" in command.end()[1]


def test_silent_udp_explains_its_address():
    port = free_port()
    assert f"udp:0.0.0.0:{port}" in run("dump", "--seconds", 0.05, f"udp:{port}", status=1).stderr


def test_tcp_is_read_to_its_end():
    with socket.socket() as server:
        server.bind(("127.0.0.1", 0))
        server.settimeout(TIME_LIMIT_S)
        name = "tcp:127.0.0.1:%d" % server.getsockname()[1]
        assert "refused" in run("dump", name, status=1).stderr
        server.listen()
        with Running("dump", name) as command:
            with server.accept()[0] as sensor:
                # The kernel turns stamping on a moment after it is asked to.
                wait_for(lambda: sensor.send(HDT) and command.record()["stamp_source"] == "socket")
                sensor.sendall(HDT + HDT[:7])
                assert command.record()["type"] == "hdt"
                sensor.sendall(HDT[7:])
            assert command.end()[0].count(b"218.53") == 1


def test_tcp_segments_that_wait_together_state_their_uncertainty():
    with socket.create_server(("127.0.0.1", 0)) as server, \
            Running("dump", "tcp:127.0.0.1:%d" % server.getsockname()[1]) as command:
        server.settimeout(TIME_LIMIT_S)
        with server.accept()[0] as sensor:
            sensor.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

            def one_segment_has_one_uncertainty():
                sensor.send(HDT * 2)
                records = command.record(), command.record()
                return {record.get("stamp_uncertainty_ns") for record in records} == {10**6}
            wait_for(one_segment_has_one_uncertainty)
            stop(command)
            sensor.send(HDT)
            sent_ns = raw_ns()
            time.sleep(0.2)
            sensor.send(HDT)
            command.send_signal(signal.SIGCONT)
            record = command.record()
        assert record["stamp_ns"] - record.get("stamp_uncertainty_ns", 2**63) <= sent_ns


def test_ipv6():
    try:
        server = socket.create_server(("::1", 0), family=socket.AF_INET6)
    except OSError:
        pytest.skip("this host has no IPv6 loopback")
    server.settimeout(TIME_LIMIT_S)
    with server, Running("dump", "tcp:[::1]:%d" % server.getsockname()[1]) as command, \
            server.accept()[0] as sensor:
        sensor.send(HDT)
        assert command.record()["type"] == "hdt"
    port = free_port()
    with socket.socket(socket.AF_INET6, socket.SOCK_DGRAM) as sensor, \
            Running("dump", f"udp:[::1]:{port}") as command:
        command.wait_until_reading()
        sensor.sendto(HDT, ("::1", port))
        assert command.record()["type"] == "hdt"


@pytest.mark.parametrize("arguments", [
    ["attach"], ["attach", "--latency", "2,5", "port"], ["attach", "--pps-mode", "x", "port"],
    ["attach", "port,9600,9N1"], ["set"], ["set", "--latency", "1"], ["monitor", "port"],
    ["status", "--explain", "user"], ["status", "--explain", "user", "-1"],
    ["status", "--explain", "usr", "1"]])
def test_wrong_usage_of_the_modules_commands(arguments):
    assert not run(*arguments, status=2).stdout


def test_status_explains_a_typed_word():
    assert b"pitch is not valid" in run("status", "--explain", "user", "0x08000000").stdout.lower()

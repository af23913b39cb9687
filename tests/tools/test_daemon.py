# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navttyd's ports, destinations, reloading and recording. tests/lib/test_engine.c has timing."""
import fcntl
import json
import os
import resource
import select
import signal
import socket
import struct
import subprocess
import time

import pytest

from harness import BUILD, decode, sentence, xor
from vessel_rig import PATIENCE_S, Cable, Daemon, Datagrams, free_port, repeating, wait_for

pytestmark = pytest.mark.slow


def heading(count):
    return sentence(f"HEHDT,{count / 100:.2f},T")


def serial_port(cable, name="gyro"):
    return f"[port {name}]\nsource = {cable.path}\nbaud = 115200\nmodule = off\n"


def raw_output(to, name="raw"):
    return f"[output {name}]\nto = {to}\nformat = raw\nforward = gyro\n"


def start(directory, text):
    return Daemon(BUILD, directory, text)


def connect(port):
    return socket.create_connection(("127.0.0.1", port), PATIENCE_S)


def first_line(pty):
    """Call it while the sensor repeats itself: what a reader leaves for a second is flushed."""
    assert select.select([pty], [], [], PATIENCE_S)[0]
    return os.read(pty, len(heading(0)))


@pytest.fixture
def cable(tmp_path):
    return Cable(tmp_path / "gyro")


def test_each_kind_of_destination_gets_the_telegram(tmp_path, cable):
    far, udp, tcp_port = Cable(tmp_path / "far"), Datagrams(), free_port()
    broadcast = Datagrams("127.255.255.255")
    destinations = [f"{far.path},9600", f"udp:{udp.port}", f"listen:{tcp_port}",
                    f"pty:{tmp_path}/pty", f"file:{tmp_path}/log",
                    f"udp:127.255.255.255:{broadcast.port}"]
    text = serial_port(cable) + "".join(raw_output(to, n) for n, to in enumerate(destinations))
    with start(tmp_path, text).wait_until_open() as daemon, connect(tcp_port) as client:
        pty = os.open(tmp_path / "pty", os.O_RDONLY | os.O_NOCTTY)
        daemon.wait(lambda status: status["outputs"]["2"]["clients"])
        with repeating(lambda count: cable.write(heading(1)), 0.1):
            assert first_line(pty) == udp.next() == broadcast.next() == heading(1)
            assert client.recv(len(heading(1))) == heading(1)
            far.wait_for(heading(1))
            assert wait_for((tmp_path / "log").read_bytes).startswith(heading(1))
        assert f"0100007F:{tcp_port:04X} 00000000:0000" in open("/proc/net/tcp").read()
    assert not (tmp_path / "pty").is_symlink() and not (tmp_path / "control").exists()


def test_iec_61162_450_by_multicast(tmp_path, cable):
    group = Datagrams("239.192.0.4")
    group.socket.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP,
                            socket.inet_aton("239.192.0.4") + socket.inet_aton("127.0.0.1"))
    text = raw_output(f"iec450:239.192.0.4:{group.port},lo") + "source_id = he0007\nttl = 0\n"
    with start(tmp_path, serial_port(cable) + text).wait_until_open():
        for count in range(1001):
            cable.write(b":000000  0000H 0100 -0200\r\n" * (count == 5) + heading(count))
            tags = b"s:HE0007,n:%d" % (count % 999 + 1)
            assert group.next() == b"UdPbC\0\\%s*%02X\\" % (tags, xor(tags)) + heading(count)


def test_stalled_receivers_delay_nobody(tmp_path):
    udp, port, tcp_port = Datagrams(), free_port(), free_port()
    os.mkfifo(tmp_path / "disk")
    os.mkfifo(tmp_path / "never")
    disk = os.open(tmp_path / "disk", os.O_RDONLY | os.O_NONBLOCK)
    destinations = {"tcp": f"listen:{tcp_port}", "pty": f"pty:{tmp_path}/pty",
                    "disk": f"file:{tmp_path}/disk", "never": f"file:{tmp_path}/never",
                    "serial": f"{Cable(tmp_path / 'far').path},115200", "udp": f"udp:{udp.port}"}
    text = "".join(raw_output(to, name) for name, to in destinations.items())
    with start(tmp_path, f"[port gyro]\nsource = udp:{port}\n" + text) as daemon:
        daemon.wait(lambda status: status["ports"]["gyro"]["state"] != "closed" and
                    [o["state"] for o in status["outputs"].values()].count("closed") == 1)
        os.open(tmp_path / "pty", os.O_RDONLY | os.O_NOCTTY)
        signs = {"tcp": "stalls", "pty": "stalls", "disk": "dropped", "serial": "dropped",
                 "never": "fault"}

        def all_have_stalled(status):
            for count in range(50):
                telegram = sentence(f"PTEST,{count}," + "x" * 900)
                udp.send(port, telegram)
                assert udp.next() == telegram
            return all(status["outputs"][name].get(sign) for name, sign in signs.items())

        with connect(tcp_port):
            daemon.wait(all_have_stalled)
        os.close(disk)
        os.open(tmp_path / "never", os.O_RDONLY | os.O_NONBLOCK)


def test_a_stalled_log_stops_nothing(tmp_path, cable):
    path = tmp_path / "vessel.conf"
    udp = Datagrams()
    path.write_text("[daemon]\ncontrol = off\nrealtime_priority = off\n" + serial_port(cable) +
                    raw_output(f"udp:{udp.port}"))
    _, full = os.pipe()
    os.write(full, bytes(fcntl.fcntl(full, fcntl.F_GETPIPE_SZ)))
    with subprocess.Popen([BUILD / "navttyd", "-c", path], stderr=full) as process:
        try:
            with repeating(lambda count: cable.write(heading(7))):
                udp.until(lambda data: data == heading(7))
        finally:
            process.terminate()
    assert process.returncode == 0


def test_clients_are_capped(tmp_path, cable):
    port = free_port()
    text = serial_port(cable) + raw_output(f"listen:{port}") + "clients = 2\n"
    with start(tmp_path, text).wait_until_open() as daemon, \
            connect(port) as first, connect(port) as second:
        daemon.wait(lambda status: status["outputs"]["raw"]["clients"] == 2)
        with connect(port) as third:
            assert third.recv(100) == b""
        cable.write(heading(1))
        assert first.recv(100) == second.recv(100) == heading(1)


def test_a_pty_keeps_nothing_for_its_next_reader(tmp_path, cable):
    link = tmp_path / "pty"
    text = serial_port(cable) + raw_output(f"pty:{link}")
    with start(tmp_path, text).wait_until_open() as daemon:
        reader = os.open(link, os.O_RDONLY | os.O_NOCTTY)
        cable.write(heading(1))
        daemon.wait(lambda status: status["outputs"]["raw"]["sent"])
        os.close(reader)
        cable.write(heading(2))
        daemon.wait(lambda status: status["ports"]["gyro"]["frames"] == 2)
        daemon.wait(lambda status: not status["outputs"]["raw"]["clients"])
        reader = os.open(link, os.O_RDONLY | os.O_NOCTTY)
        with repeating(lambda count: cable.write(heading(3))):
            assert first_line(reader) == heading(3)


def test_what_waited_in_a_stopped_daemon_is_not_passed_on(tmp_path):
    udp, port = Datagrams().stamp_arrivals(), free_port()
    text = f"[port gyro]\nsource = udp:{port}\n" + raw_output(f"udp:{udp.port}")
    with start(tmp_path, text).wait_until_open() as daemon:
        udp.send(port, heading(0))
        assert udp.next() == heading(0)
        daemon.process.send_signal(signal.SIGSTOP)
        os.waitpid(daemon.process.pid, os.WUNTRACED)
        udp.send(port, heading(1))
        time.sleep(2.2)
        daemon.process.send_signal(signal.SIGCONT)
        with repeating(lambda count: udp.send(port, heading(2))):
            assert udp.next() == heading(2)


def test_replug_reports_and_marks_the_gap(tmp_path, cable):
    far = Cable(tmp_path / "far")
    text = serial_port(cable).replace("module = off\n", "silence_s = 0.5\n")
    text += raw_output(f"{far.path},115200") + f"[record]\ndirectory = {tmp_path}\n"
    with start(tmp_path, text).wait_until_recording() as daemon:
        cable.write(heading(1))
        far.wait_for(heading(1))
        cable.unplug()
        far.unplug()
        daemon.wait(lambda status: status["alerts"].get("gyro silent") == "unacknowledged" and
                    status["ports"]["gyro"]["state"] == "closed" and
                    status["outputs"]["raw"]["state"] == "closed")
        cable.plug()
        far.plug()
        daemon.wait_until_open()
        cable.write(heading(2))
        far.wait_for(heading(2))
        assert daemon.status()["ports"]["gyro"]["gaps"] == 1
    assert "port gyro: back after a gap of" in daemon.log()
    records = decode(next(tmp_path.glob("*.pcap")), "--all")
    assert [r["type"] for r in records if r["type"] in ("hdt", "loss")] == ["hdt", "loss", "hdt"]


def test_the_holder_of_a_port_is_named(tmp_path, cable):
    with subprocess.Popen(["sleep", "600"], stdin=cable.peer) as holder:
        with start(tmp_path, serial_port(cable)) as daemon:
            try:
                daemon.wait_for_log(str(holder.pid))
            finally:
                holder.kill()
            assert "sleep" in daemon.log()
            daemon.wait_until_open()


def test_a_tcp_source_is_connected_again(tmp_path):
    udp, port = Datagrams(), free_port()
    text = f"[port gyro]\nsource = tcp:127.0.0.1:{port}\n" + raw_output(f"udp:{udp.port}")
    with start(tmp_path, text) as daemon:
        daemon.wait_for_log("Connection refused")
        with socket.create_server(("127.0.0.1", port)) as server:
            server.settimeout(PATIENCE_S)
            for count in (1, 2):
                with server.accept()[0] as connection:
                    # The kernel turns stamping on a moment after it is asked to.
                    def is_stamped_by_the_kernel():
                        connection.sendall(heading(count))
                        assert udp.next() == heading(count)
                        return daemon.status()["ports"]["gyro"]["stamp_source"] == "socket"
                    wait_for(is_stamped_by_the_kernel)


def test_reloading_loses_no_record(tmp_path, cable):
    tcp_port, udp, sent = free_port(), Datagrams(), []
    kept = raw_output(f"listen:{tcp_port}") + f"[record]\ndirectory = {tmp_path}\n"
    first = serial_port(cable) + kept
    second = (f"[port other]\nsource = udp:{free_port()}\n" + serial_port(cable) +
              "forward_m = 2\n" + raw_output(f"udp:{udp.port}", "new") + kept +
              "rotate_minutes = 600\n")

    def talk(count):
        sent.append(heading(count))
        cable.write(sent[-1])

    with start(tmp_path, first).wait_until_recording() as daemon, connect(tcp_port) as client:
        daemon.wait(lambda status: status["outputs"]["raw"]["clients"])
        with repeating(talk, 0.005):
            for _ in range(3):
                daemon.reload(second)
                udp.next()
                daemon.reload(first + "rotate_minute = 5\n")
                assert "new" in daemon.status()["outputs"]
                daemon.reload(first)
                assert list(daemon.status()["outputs"]) == ["raw"]
        assert client.makefile("rb").read(len(b"".join(sent))) == b"".join(sent)
    assert 'vessel.conf:14: [record] has no key "rotate_minute"' in daemon.log()
    assert daemon.log().count("port gyro: opened") == 1
    recorded = [record["heading_deg"] for path in tmp_path.glob("*.pcap")
                for record in decode(path, status=None)]
    assert sorted(recorded) == [count / 100 for count in range(len(sent))]


def test_reloading_changes_a_baud_rate(tmp_path, cable):
    with start(tmp_path, serial_port(cable)).wait_until_open() as daemon:
        daemon.reload(serial_port(cable).replace("115200", "4800"))
        daemon.wait_until_open()
        speed = subprocess.check_output(["stty", "speed"], stdin=cable.peer)
        assert speed == b"4800\n"


def test_finding_the_baud_rate_ends_in_a_working_port(tmp_path, cable):
    text = serial_port(cable).replace("115200\nmodule = off", "auto")
    with start(tmp_path, text) as daemon, repeating(lambda count: cable.write(heading(count))):
        daemon.wait(lambda status: status["ports"]["gyro"].get("type") == "hdt")
        daemon.wait_for_log("stamps are taken in user space")


def test_a_missing_disk_raises_an_alert_and_stops_no_other(tmp_path, cable):
    text = f"[record]\ndirectory = {tmp_path}\nsecond_directory = {tmp_path}/usb\n"
    with start(tmp_path, serial_port(cable) + text).wait_until_recording() as daemon:
        cable.write(heading(100))
        daemon.wait(lambda status: status["alerts"].get("recording fault") == "unacknowledged" and
                    status["ports"]["gyro"]["frames"])
        (tmp_path / "usb").mkdir()
        daemon.wait(lambda status: status["alerts"]["recording fault"] == "rectified")
        cable.write(heading(200))
        daemon.wait(lambda status: status["ports"]["gyro"]["frames"] == 2)
    assert [r["heading_deg"] for r in decode(next(tmp_path.glob("*.pcap")))] == [1, 2]
    late = decode(next(tmp_path.glob("usb/*.pcap")), "--all")
    assert [r["type"] for r in late if r["type"] in ("hdt", "loss")] == ["loss", "hdt"]


def test_a_disk_that_takes_no_more_raises_an_alert(tmp_path):
    udp, port = Datagrams(), free_port()
    text = f"[port gyro]\nsource = udp:{port}\n[record]\ndirectory = {tmp_path}\n"
    with start(tmp_path, text).wait_until_recording() as daemon, \
            repeating(lambda count: udp.send(port, heading(count))):
        daemon.wait_for_log("receiving")
        limits = resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (1, limits[1]))
        daemon.wait(lambda status: status["alerts"].get("recording fault") == "unacknowledged")
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, limits)
        daemon.wait(lambda status: status["alerts"]["recording fault"] == "rectified")
    types = [record["type"] for path in tmp_path.glob("*.pcap")
             for record in decode(path, "--all", status=None)]
    assert "loss" in types


def test_alerts_are_answered_on_each_kind_of_line(tmp_path, cable):
    bridge, udp, port = Cable(tmp_path / "bridge"), Datagrams(), free_port()
    text = "".join(f"[port p{n}]\nsource = udp:{free_port()}\nsilence_s = 0.2\n" for n in range(5))
    text += serial_port(cable) + "silence_s = off\n"
    for name, to in enumerate((f"{bridge.path},38400", f"udp:{udp.port}", f"listen:{port}",
                               "port:gyro")):
        text += f"[output {name}]\nto = {to}\nalerts = alr alf\n"
    with start(tmp_path, text).wait_until_open() as daemon, connect(port) as client:
        daemon.wait(lambda status: len(status["alerts"]) == 5)
        assert "304 p4 silent: unacknowledged" in daemon.tool("alerts").stdout
        bridge.write(sentence("IIACK,300"))
        daemon.wait(lambda status: status["alerts"]["p0 silent"] == "acknowledged")
        bridge.wait_for(b",300,A,A,")
        udp.next()
        udp.socket.sendto(sentence("IIACN,120000.00,,301,1,A,C"), udp.sender)
        client.sendall(sentence("IIACK,302"))
        cable.write(sentence("IIACK,303"))
        daemon.wait(lambda status: list(status["alerts"].values()) ==
                    4 * ["acknowledged"] + ["unacknowledged"])
        assert daemon.tool("alerts", "--acknowledge", "304").returncode == 0
        assert daemon.status()["alerts"]["p4 silent"] == "acknowledged"
        assert "there is no alert 77" in daemon.tool("alerts", "-a", "77").stderr


def test_status_and_dump_reach_the_daemon(tmp_path, cable):
    with start(tmp_path, serial_port(cable)).wait_until_open() as daemon:
        with repeating(lambda count: cable.write(heading(4200))):
            record = json.loads(daemon.tool("dump", "-n", "1", "daemon:gyro").stdout)
            assert (record["type"], record["heading_deg"]) == ("hdt", 42) and record["utc"]
            assert f"gyro ({cable.path}): receiving hdt" in daemon.tool("status").stdout
        assert 'did you mean "gyro"' in daemon.tool("dump", "daemon:giro").stderr
        assert json.loads(daemon.tool("status", "--json").stdout)["ports"][0]["frames"]
    assert "no navttyd is running" in daemon.tool("alerts").stderr


def test_a_daemon_that_was_killed_can_start_again(tmp_path, cable):
    text = serial_port(cable) + raw_output(f"pty:{tmp_path}/pty")
    first = start(tmp_path, text).wait_until_open()
    first.process.kill()
    first.process.wait()
    with start(tmp_path, text).wait_until_open():
        assert (tmp_path / "pty").exists()


def test_chrony_gets_true_time_less_host_time(tmp_path):
    port, udp = free_port(), Datagrams()

    def send_time(count):
        ahead = time.time() + 3600
        udp.send(port, sentence(time.strftime(f"GPZDA,%H%M%S.{int(ahead % 1 * 100):02},%d,%m,%Y,,",
                                              time.gmtime(ahead))))

    text = (f"[port gnss]\nsource = udp:{port}\n[clock]\ntime_port = gnss\n"
            f"chrony = {tmp_path}/chrony\nchrony_without_pulse = yes\n")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as chrony:
        chrony.bind(str(tmp_path / "chrony"))
        chrony.settimeout(PATIENCE_S)
        with start(tmp_path, text), repeating(send_time, 1):
            seconds, _, offset, pulse, leap, _, magic = struct.unpack("lldiiii", chrony.recv(100))
    assert (pulse, leap, magic) == (0, 0, int.from_bytes(b"SOCK", "big"))
    assert offset == pytest.approx(3600, abs=PATIENCE_S)
    assert seconds == pytest.approx(time.time(), abs=PATIENCE_S)


def test_systemd_is_told(tmp_path, cable, monkeypatch):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(tmp_path / "notify"))
        manager.settimeout(PATIENCE_S)
        monkeypatch.setenv("NOTIFY_SOCKET", str(tmp_path / "notify"))
        monkeypatch.setenv("WATCHDOG_USEC", "20000000")
        with start(tmp_path, serial_port(cable)):
            assert [manager.recv(100), manager.recv(100)] == [b"READY=1", b"WATCHDOG=1"]

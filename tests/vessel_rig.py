# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A running navttyd, and the sensors and receivers around it: ptys and loopback only."""
import contextlib
import json
import os
import pathlib
import select
import signal
import socket
import struct
import subprocess
import threading
import time
import tty

PATIENCE_S = 60
SO_TIMESTAMPNS = 35

# Below those that the kernel hands out, from 32768, so that no other socket gets one by chance
untried_ports = iter(range(20000, 32768))
claims = []


def wait_for(condition, what=None):
    """Poll until the condition gives something true, and return that."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited in vain for {what() if what else condition}"
        time.sleep(0.02)
    return result


def free_port():
    """For UDP or TCP. An abstract socket keeps other test programs off it until this one ends."""
    for port in untried_ports:
        claim = socket.socket(socket.AF_UNIX)
        with contextlib.suppress(OSError), socket.socket() as tcp, \
                socket.socket(type=socket.SOCK_DGRAM) as udp:
            claim.bind(f"\0navtty-test-{port}")
            tcp.bind(("127.0.0.1", port))
            udp.bind(("127.0.0.1", port))
            claims.append(claim)
            return port
        claim.close()
    raise AssertionError("no port is free")


class Daemon(contextlib.AbstractContextManager):
    """It has started when its control socket answers. On leaving, it must stop cleanly."""

    def __init__(self, programs, directory, text, priority="off"):
        self.programs = pathlib.Path(programs)
        self.path = directory / "vessel.conf"
        self.log_path = directory / "navttyd.log"
        self.control = str(directory / "control")
        self.head = f"[daemon]\ncontrol = {self.control}\nrealtime_priority = {priority}\n"
        self.path.write_text(self.head + text)
        with self.log_path.open("wb") as log:
            self.process = subprocess.Popen([self.programs / "navttyd", "-c", self.path],
                                            stderr=log)
        wait_for(self.answers, self.log)

    def __exit__(self, kind, *rest):
        self.process.send_signal(signal.SIGCONT)
        self.process.terminate()
        status = self.process.wait(PATIENCE_S)
        assert kind or status == 0, self.log()

    def answers(self):
        assert self.process.poll() is None, self.log()
        with contextlib.suppress(FileNotFoundError, ConnectionRefusedError):
            return self.status()
        return None

    def connect(self):
        connection = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        connection.settimeout(PATIENCE_S)
        try:
            connection.connect(self.control)
        except OSError:
            connection.close()
            raise
        return connection

    def status(self):
        """Ports and outputs by name, and the alerts' states by text"""
        with self.connect() as connection:
            connection.send(b"status")
            status = json.loads(connection.recv(1 << 17)[2:])
        for kind in ("ports", "outputs"):
            status[kind] = {item["name"]: item for item in status[kind]}
        status["alerts"] = {alert["text"]: alert["state"] for alert in status["alerts"]}
        return status

    def wait(self, condition):
        return wait_for(lambda: condition(self.status()), lambda: (self.status(), self.log()))

    def wait_until_open(self):
        self.wait(lambda status: all(item["state"] != "closed" for kind in ("ports", "outputs")
                                     for item in status[kind].values()))
        return self

    def wait_until_recording(self):
        """Ports wait only a second for a slow disk."""
        self.wait_for_log("recording: to ")
        return self.wait_until_open()

    def log(self):
        return self.log_path.read_text(errors="replace")

    def wait_for_log(self, text, times=1):
        wait_for(lambda: self.log().count(text) >= times, lambda: (text, self.log()))

    def reload(self, text):
        before = self.log().count("reloaded")
        self.path.write_text(self.head + text)
        self.process.send_signal(signal.SIGHUP)
        self.wait_for_log("reloaded", before + 1)

    def tool(self, *arguments):
        return subprocess.run([self.programs / "navtty", *arguments], capture_output=True,
                              text=True, timeout=2 * PATIENCE_S,
                              env={**os.environ, "NAVTTY_CONTROL": self.control})


class Cable:
    """The far end of a serial port, whose path is a link as under /dev/serial/by-id"""

    def __init__(self, path):
        self.path = path
        self.received = b""
        self.plug()

    def plug(self):
        self.fd, self.peer = os.openpty()
        tty.setraw(self.peer)
        self.path.symlink_to(os.ttyname(self.peer))

    def unplug(self):
        self.path.unlink()
        os.close(self.peer)
        os.close(self.fd)

    def write(self, data):
        assert os.write(self.fd, data) == len(data)

    def read(self):
        """All that has come so far"""
        while select.select([self.fd], [], [], 0)[0]:
            self.received += os.read(self.fd, 65536)
        return self.received

    def wait_for(self, data):
        wait_for(lambda: data in self.read(), lambda: (data, self.received))


class Datagrams:
    """A UDP receiver, which can send too"""

    def __init__(self, address="127.0.0.1"):
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        self.socket.settimeout(PATIENCE_S)
        self.socket.bind((address, 0))
        self.port = self.socket.getsockname()[1]

    def next(self):
        data, self.sender = self.socket.recvfrom(65536)
        return data

    def next_stamped(self):
        """(arrival on the host clock in ns, data), after stamp_arrivals()"""
        data, stamps, _, _ = self.socket.recvmsg(65536, 100)
        seconds, nanoseconds = struct.unpack("ll", stamps[0][2])
        return seconds * 10**9 + nanoseconds, data

    def stamp_arrivals(self):
        """The kernel starts to, for all sockets, a moment after it is asked."""
        def is_stamped_on_arrival():
            self.send(self.port, b"")
            select.select([self.socket], [], [], PATIENCE_S)
            arrived_by_ns = time.time_ns()
            return self.next_stamped()[0] < arrived_by_ns

        self.socket.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, 1)
        wait_for(is_stamped_on_arrival)
        return self

    def until(self, wanted):
        deadline = time.monotonic() + PATIENCE_S
        while not wanted(data := self.next()):
            assert time.monotonic() < deadline, f"the last was {data!r}"
        return data

    def send(self, port, data):
        self.socket.sendto(data, ("127.0.0.1", port))


@contextlib.contextmanager
def repeating(action, period_s=0.02):
    """Call action(0), action(1) and so on in the background, as a sensor talks."""
    stop = threading.Event()

    def run():
        count = 0
        while not stop.wait(period_s):
            action(count)
            count += 1

    thread = threading.Thread(target=run)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


class SimulatedPort:
    """A port of navtty_sim.ko, in a guest"""

    def __init__(self, number):
        self.path = f"/dev/ttySIM{number}"
        self.files = pathlib.Path(f"/sys/kernel/debug/navtty_sim/ttySIM{number}")
        self.sent = b""

    def set(self, **values):
        for name, value in values.items():
            (self.files / name).write_text(f"{value}\n")

    def get(self, name):
        return int((self.files / name).read_text())

    def take(self, name):
        """All that tx, tx_log or rx_log holds"""
        with (self.files / name).open("rb", buffering=0) as file:
            return b"".join(iter(lambda: file.read(65536), b""))

    def take_log(self, name):
        """(size, start on the stamps' clock, start in true UTC) of each frame"""
        return [tuple(map(int, line.split()[1:])) for line in self.take(name).splitlines()]

    def take_bursts(self):
        """(start in true UTC, bytes) of what the host has sent, but for a burst that is not over"""
        log = self.take("tx_log")
        self.sent += self.take("tx")
        return [(int(utc), self.sent[int(offset):int(offset) + int(size)])
                for offset, size, _, utc in map(bytes.split, log.splitlines())]

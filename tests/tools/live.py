# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Commands that run while a test feeds them, and the ports that they read."""
import contextlib
import json
import os
import pathlib
import select
import socket
import subprocess
import time
import tty

from harness import NAVTTY, TIME_LIMIT_S


def wait_for(condition):
    deadline = time.monotonic() + TIME_LIMIT_S
    while not condition():
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.01)


class Running(subprocess.Popen):
    """navtty with pipes at all three ends; it is killed if the test leaves it running."""

    def __init__(self, *arguments, **options):
        pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        super().__init__([NAVTTY, *map(str, arguments)], bufsize=0, **pipes | options)

    def __exit__(self, *exception):
        self.kill()
        super().__exit__(*exception)

    def line(self, stream=None):
        stream = stream or self.stdout
        assert select.select([stream], [], [], TIME_LIMIT_S)[0], "no line came"
        return stream.readline()

    def record(self):
        return json.loads(self.line())

    def wait_until_reading(self):
        """It catches SIGTERM from the moment its sources are open."""
        def is_catching():
            assert self.poll() is None, self.stderr.read()
            status = pathlib.Path(f"/proc/{self.pid}/status").read_text()
            return int(status.split("SigCgt:")[1].split()[0], 16) & 1 << 14
        wait_for(is_catching)

    def end(self, status=0):
        """Close its input, and return the rest of its output and its messages."""
        output, messages = self.communicate(timeout=TIME_LIMIT_S)
        assert self.returncode == status, messages
        return output, (messages or b"").decode()


@contextlib.contextmanager
def pty():
    """The far end as a file, and the port's path"""
    master, slave = os.openpty()
    tty.setraw(slave)
    with open(master, "r+b", buffering=0) as far_end, open(slave, "rb", buffering=0):
        yield far_end, os.ttyname(slave)


def udp_socket():
    sock = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    sock.bind(("127.0.0.1", 0))
    sock.settimeout(TIME_LIMIT_S)
    return sock

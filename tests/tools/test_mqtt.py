# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navttyd against a real mosquitto on loopback"""
import contextlib
import getpass
import json
import re
import shutil
import signal
import socket
import subprocess

import pytest

from harness import BUILD, sentence
from vessel_rig import PATIENCE_S, Daemon, Datagrams, free_port, repeating, wait_for

MOSQUITTO = shutil.which("mosquitto", path="/usr/sbin:/usr/bin:/usr/local/sbin")
PASSWORD = "correct horse #1"

pytestmark = [pytest.mark.slow, pytest.mark.skipif(not MOSQUITTO, reason="needs mosquitto")]


def make_certificate(path, name):
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:prime256v1", "-nodes", "-subj", f"/CN={name}", "-addext",
                    f"subjectAltName=DNS:{name}", "-keyout", f"{path}.key", "-out", path],
                   check=True, capture_output=True)


class Broker:
    """It keeps the session of one subscriber, "test", across restarts."""

    def __init__(self, directory, tls_settings=""):
        self.directory = directory
        self.port = free_port()
        self.tls_port = free_port()
        make_certificate(directory / "broker.pem", "localhost")
        subprocess.run(["mosquitto_passwd", "-b", "-c", directory / "users", "ship", PASSWORD],
                       check=True)
        (directory / "mosquitto.conf").write_text(
            f"user {getpass.getuser()}\npassword_file {directory}/users\n"
            f"persistence true\npersistence_location {directory}/\nmax_queued_messages 100000\n"
            f"listener {self.port} 127.0.0.1\nlistener {self.tls_port} 127.0.0.1\n"
            f"certfile {directory}/broker.pem\nkeyfile {directory}/broker.pem.key\n"
            + tls_settings)
        self.start()

    def start(self):
        self.process = subprocess.Popen([MOSQUITTO, "-c", self.directory / "mosquitto.conf"],
                                        stderr=subprocess.DEVNULL)
        wait_for(self.listens)

    def listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.tls_port)) == 0

    def stop(self):
        self.process.send_signal(signal.SIGCONT)
        self.process.terminate()
        self.process.wait(PATIENCE_S)

    def command(self, topic, *options):
        return ["mosquitto_sub", "-h", "127.0.0.1", "-p", str(self.port), "-u", "ship",
                "-P", PASSWORD, "-t", topic, *options]

    def read(self, topic):
        return subprocess.check_output(self.command(topic, "-C", "1"), timeout=PATIENCE_S)

    @contextlib.contextmanager
    def headings(self):
        """Gives a function that lists the headings published so far."""
        command = self.command("navtty/ports/gyro/hdt", "-c", "-i", "test", "-q", "1")
        subprocess.run([*command, "-E"], check=True, timeout=PATIENCE_S)
        path = self.directory / "heard"
        subscribers = []

        def heard():
            if not subscribers or subscribers[-1].poll() is not None:
                subscribers.append(subprocess.Popen(command, stdout=path.open("a")))
            found = re.findall(r'"heading_deg":([0-9.]+),', path.read_text())
            return sorted(set(map(float, found)))

        try:
            yield heard
        finally:
            for subscriber in subscribers:
                subscriber.kill()
                subscriber.wait()


@pytest.fixture
def broker(tmp_path):
    running = Broker(tmp_path)
    yield running
    running.stop()


@pytest.fixture
def strict_broker(tmp_path):
    """It takes only the client with the certificate ship.pem."""
    make_certificate(tmp_path / "ship.pem", "ship")
    running = Broker(tmp_path, f"cafile {tmp_path}/ship.pem\nrequire_certificate true\n")
    yield running
    running.stop()


class Gyro:
    def __init__(self):
        self.udp = Datagrams()
        self.port = free_port()

    def config(self, keys):
        return (f"[port gyro]\nsource = udp:{self.port}\n"
                "[output ports]\nto = mqtt:ports\nformat = json\nforward = gyro\n"
                "[output vessel]\nto = mqtt:vessel\nformat = json\nrate_hz = 2\n"
                f"[mqtt]\nusername = ship\n{keys}")

    def say(self, daemon, headings):
        frames = daemon.status()["ports"]["gyro"]["frames"]
        for count, value in enumerate(headings, frames + 1):
            self.udp.send(self.port, sentence(f"HEHDT,{value},T"))
            if count % 50 == 0 or value == headings[-1]:
                daemon.wait(lambda status: status["ports"]["gyro"]["frames"] == count)


def plain(broker):
    return f'host = 127.0.0.1\nport = {broker.port}\npassword = "{PASSWORD}"\nqos = 1\n'


def test_tls_password_topics_and_will(tmp_path, broker):
    gyro = Gyro()
    (tmp_path / "secret").write_bytes(b"\xef\xbb\xbf" + PASSWORD.encode() + b"\r\n")
    keys = (f"host = localhost\nport = {broker.tls_port}\nca_file = {tmp_path}/broker.pem\n"
            f"password_file = {tmp_path}/secret\ntopic = ship/nav\n")
    with Daemon(BUILD, tmp_path, gyro.config(keys)).wait_until_open() as daemon, \
            repeating(lambda count: gyro.udp.send(gyro.port, sentence("HEHDT,12.5,T"))):
        assert json.loads(broker.read("ship/nav/ports/gyro/hdt"))["heading_deg"] == 12.5
        wait_for(lambda: json.loads(broker.read("ship/nav/vessel")).get("heading_deg") == 12.5)
        assert json.loads(broker.read("ship/nav/vessel"))["type"] == "vessel"
        assert json.loads(broker.read("ship/nav/status"))["ports"][0]["name"] == "gyro"
        assert broker.read("ship/nav/online") == b"true\n"
    wait_for(lambda: broker.read("ship/nav/online") == b"false\n")
    assert "horse" not in daemon.log()


def test_refusals_are_named_and_a_reload_mends_them(tmp_path, broker):
    gyro = Gyro()
    make_certificate(tmp_path / "other.pem", "localhost")
    tls = f'port = {broker.tls_port}\npassword = "{PASSWORD}"\nca_file = {tmp_path}/'
    with Daemon(BUILD, tmp_path, gyro.config(plain(broker).replace("correct", "wrong"))) as daemon:
        daemon.wait_for_log("not authorised")
        daemon.reload(gyro.config(f"host = localhost\n{tls}other.pem\n"))
        daemon.wait_for_log("certificate verify failed")
        daemon.reload(gyro.config(f"host = 127.0.0.1\n{tls}broker.pem\n"))
        daemon.wait_for_log("host name verification failed")
        assert "mqtt: connected" not in daemon.log()
        daemon.reload(gyro.config(plain(broker)))
        daemon.wait_for_log("mqtt: connected")
        assert "horse" not in daemon.log() + json.dumps(daemon.status())


def test_client_certificates(tmp_path, strict_broker):
    gyro = Gyro()
    make_certificate(tmp_path / "other.pem", "other")
    subprocess.run(["openssl", "pkey", "-in", tmp_path / "ship.pem.key", "-aes128", "-passout",
                    "pass:secret", "-out", tmp_path / "locked.key"], check=True)

    def config(certificate, key):
        return gyro.config(f'host = localhost\nport = {strict_broker.tls_port}\n'
                           f'password = "{PASSWORD}"\nca_file = {tmp_path}/broker.pem\n'
                           f"certificate_file = {tmp_path}/{certificate}\n"
                           f"key_file = {tmp_path}/{key}\n")

    with Daemon(BUILD, tmp_path, config("ship.pem", "none")) as daemon:
        daemon.wait_for_log("cannot read ca_file, certificate_file or key_file")
        daemon.reload(config("ship.pem", "locked.key"))
        daemon.wait_for_log(f'key file "{tmp_path}/locked.key"')
        daemon.reload(config("other.pem", "other.pem.key"))
        daemon.wait_for_log("still trying", 3)
        assert "mqtt: connected" not in daemon.log()
        daemon.reload(config("ship.pem", "ship.pem.key"))
        assert strict_broker.read("navtty/online") == b"true\n"


def test_a_restart_of_the_broker_loses_nothing(tmp_path, broker):
    gyro = Gyro()
    with Daemon(BUILD, tmp_path, gyro.config(plain(broker) + "max_age_s = 600\n")) as daemon, \
            broker.headings() as heard:
        gyro.say(daemon.wait_until_open(), range(100))
        broker.stop()
        gyro.say(daemon, range(100, 200))
        broker.start()
        gyro.say(daemon, range(200, 300))
        wait_for(lambda: heard() == list(range(300)), heard)


@pytest.mark.parametrize("limit", ["buffer_kib = 64\nmax_age_s = 600\n", "max_age_s = 2\n"])
def test_the_buffer_is_bounded_and_keeps_the_newest(tmp_path, broker, limit):
    gyro = Gyro()
    with Daemon(BUILD, tmp_path, gyro.config(plain(broker) + limit)) as daemon, \
            broker.headings() as heard:
        daemon.wait_until_open().wait_for_log("mqtt: connected")
        broker.stop()
        daemon.wait_for_log("still trying")
        gyro.say(daemon, range(300))
        daemon.wait(lambda status: status["ports"]["gyro"]["age_ms"] > 2100)
        broker.start()
        daemon.wait_for_log("messages were dropped")
        with repeating(lambda count: gyro.say(daemon, [359]), 0.5):
            wait_for(lambda: 359 in heard())
        kept = heard()[:-1]
        assert kept == list(range(300 - len(kept), 300))
        assert 0 < len(kept) < 150 if "kib" in limit else not kept

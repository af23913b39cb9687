#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Guest: 6.12 icount
"""
navttyd runs a simulated vessel: an OCTANS, a spare sensor and a GNSS receiver with PPS. Its
outputs are compared with the simulator's truth at the true time of their first byte. The cases
are one story, and each starts where the last one ended.
"""
import contextlib
import ctypes
import datetime
import json
import math
import pathlib
import socket
import struct
import subprocess
import sys
import tempfile
import time
import traceback

sys.path.insert(0, "tests")
from vessel_rig import Daemon, Datagrams, SimulatedPort, wait_for  # noqa: E402

SECOND_NS = 10**9
HEADING, ROLL, PITCH, HEAVE, LAT, LON = 1, 3, 4, 5, 13, 14
OCTANS_ARM, SPARE_ARM, ANTENNA_ARM, SONAR = (1, -2, -0.5), (-3, 0.5, 0), (-4, 1, -8), (6, 2.5, 2)

octans, spare, gnss, sonar, bridge, synchro = map(SimulatedPort, range(6))
udp = Datagrams().stamp_arrivals()
scratch = pathlib.Path(tempfile.mkdtemp())
players = {}


def arm_keys(arm):
    return "forward_m = {}\nstarboard_m = {}\ndown_m = {}".format(*arm)


CONFIGURATION = f"""
[port octans]
source = {octans.path},460800
format = stdbin
{arm_keys(OCTANS_ARM)}
mount_roll_deg = 1.5
mount_pitch_deg = -2
mount_heading_deg = 3
silence_s = 1
[port spare]
source = {spare.path},auto
{arm_keys(SPARE_ARM)}
[port gnss]
source = {gnss.path},38400
{arm_keys(ANTENNA_ARM)}
[clock]
pulse_port = gnss
time_port = gnss
chrony = {scratch}/chrony
[priority]
attitude = octans spare
heading = octans spare
heave = octans spare
position = gnss
velocity = gnss
[point sonar]
{arm_keys(SONAR)}
[output tss1]
to = {sonar.path},38400
format = tss1
point = sonar
rate_hz = 20
[output em3000]
to = udp:{udp.port}
format = em3000
rate_hz = 20
[output nmea]
to = listen:10110
format = rmc gga hdt
talker = GP
rate_hz = 1
[output bridge]
to = {bridge.path},38400
alerts = alr alf hbt
[output synchro]
to = {synchro.path},38400
format = zda
on_pulse = gnss
strobe = rts
strobe_ms = 5
[record]
directory = {scratch}
"""


def truth(utc_ns, *quantities):
    """At the reference point"""
    values, value = [], ctypes.c_double()
    assert library.navtty_sim_get_truth(sea, ctypes.c_int64(utc_ns), record) == 0
    for quantity in quantities:
        assert library.navtty_record_get(record, quantity, ctypes.byref(value))
        values.append(value.value)
    return values


def play(port, arm, *arguments):
    stop(port)
    players[port] = subprocess.Popen(["chrt", "-f", "30", "navtty", "sim", *arguments, "-s",
                                      "arm={},{},{}".format(*arm), "-o", f"file:{port.files}/rx"])


def stop(port):
    if port in players:
        players[port].terminate()
        players.pop(port).wait()


def play_octans(*arguments):
    play(octans, OCTANS_ARM, "-t", "stdbin@25", "-s", "mount=1.5,-2,3", *arguments)


def listen(seconds):
    """The TSS1 and EM3000 telegrams of the next seconds, each after its UTC"""
    sonar.take_bursts()
    udp.socket.setblocking(False)
    datagrams = []
    for duration in (0, seconds):
        datagrams.clear()
        time.sleep(duration)
        with contextlib.suppress(BlockingIOError):
            while True:
                datagrams.append(udp.next_stamped())
    bursts = sonar.take_bursts()
    assert min(len(bursts), len(datagrams)) >= 20 * seconds - 2, (len(bursts), len(datagrams))
    return bursts, datagrams


def compare_with_truth(seconds):
    worst = {"angle": 0, "heave": 0}

    def compare(kind, sent, true):
        worst[kind] = max(worst[kind], abs((sent / 100 - true + 180) % 360 - 180))

    bursts, datagrams = listen(seconds)
    for utc_ns, line in bursts:
        roll, pitch, heave = truth(utc_ns, ROLL, PITCH, HEAVE)
        sin_roll, cos_roll = math.sin(math.radians(roll)), math.cos(math.radians(roll))
        sin_pitch, cos_pitch = math.sin(math.radians(pitch)), math.cos(math.radians(pitch))
        rise = (SONAR[0] * sin_pitch - SONAR[1] * sin_roll * cos_pitch +
                SONAR[2] * (1 - cos_roll * cos_pitch))
        assert len(line) == 27 and line[13:14].isupper(), line
        compare("heave", int(line[8:13]), heave + rise)
        compare("angle", int(line[14:19]), math.degrees(math.asin(sin_roll * cos_pitch)))
        compare("angle", int(line[20:25]), pitch)
    for utc_ns, data in datagrams:
        status, sync, roll, pitch, heave, heading = struct.unpack("<BBhhhH", data)
        assert (status, sync) == (0x90, 0x90), data
        for sent, true in zip((roll, pitch, heading), truth(utc_ns, ROLL, PITCH, HEADING)):
            compare("angle", sent, true)
        compare("heave", heave, *truth(utc_ns, HEAVE))
    print(f"# worst error: {worst['angle']:.4f} degrees, {worst['heave']:.4f} m")
    assert worst["angle"] < 0.03 and worst["heave"] < 0.025, worst


def wait_for_supplier(name):
    daemon.wait(lambda status: status["suppliers"].get("attitude") == name)
    time.sleep(0.5)


def the_clock_locks_and_stamps_are_the_interrupts():
    gnss.set(pulse_width_us=100000, zda=1, zda_delay_us=350000)
    play(gnss, ANTENNA_ARM, "-t", "gga@5", "-t", "vtg@5")
    play_octans()
    daemon.wait(lambda status: status["clock"]["state"] == "locked")
    assert daemon.status()["ports"]["octans"]["stamp_source"] == "interrupt"


def tss1_with_remote_heave_and_em3000_are_true():
    wait_for_supplier("octans")
    compare_with_truth(7)


def a_pulse_sends_a_telegram_with_a_strobe():
    time.sleep(1.5 - time.time() % 1)
    synchro.take_bursts()
    time.sleep(2.5 - time.time() % 1)
    bursts = synchro.take_bursts()
    # The simulated sensors keep the one CPU busy for the first milliseconds of each second.
    assert len(bursts) == 2 and all(utc_ns % SECOND_NS < 20e6 for utc_ns, _ in bursts), bursts
    raw_ns, utc_ns = map(int, (synchro.files.parent / "now").read_text().split())
    strobe_ended_ns = synchro.get("modem_changed_ns") - raw_ns + utc_ns
    assert not synchro.get("rts") and 2e6 < strobe_ended_ns - bursts[-1][0] < 10e6


def gpsd_reads_the_position_of_the_reference_point():
    gpsd = subprocess.Popen(["build/selftests/gpsd/usr/sbin/gpsd", "-N", "-n", "-b",
                             "tcp://127.0.0.1:10110"], stderr=subprocess.DEVNULL)
    with socket.socket() as client:
        wait_for(lambda: client.connect_ex(("127.0.0.1", 2947)) == 0)
        client.settimeout(30)
        client.sendall(b'?WATCH={"enable":true,"json":true}\n')
        reports = map(json.loads, client.makefile())
        fix = next(report for _, report in zip(range(40), reports)
                   if {"lat", "time", "altMSL"} <= report.keys())
    gpsd.terminate()
    lat, lon = truth(int(datetime.datetime.fromisoformat(fix["time"]).timestamp() * 1e9), LAT, LON)
    error_m = 111200 * math.hypot(fix["lat"] - lat,
                                  (fix["lon"] - lon) * math.cos(math.radians(lat)))
    print(f"# gpsd's position is {error_m:.3f} m from the truth")
    assert error_m < 0.15, fix


def a_fault_raises_an_alert_and_flags_the_outputs():
    play_octans("-s", "fault=0-")
    daemon.wait(lambda status: status["alerts"].get("octans fault") == "unacknowledged")
    bursts, datagrams = listen(1)
    assert all(line[13:14].islower() for _, line in bursts), bursts
    assert all(data[0] >= 0x9a for _, data in datagrams), datagrams
    bridge.take_bursts()
    assert b",240,A,V,octans fault*" in bridge.sent and b",W,V,,240,1," in bridge.sent, bridge.sent


def the_bridge_acknowledges_it():
    (bridge.files / "rx").write_bytes(b"$IIACK,240*53\r\n")
    daemon.wait(lambda status: status["alerts"]["octans fault"] == "acknowledged")
    wait_for(lambda: [bridge.take_bursts()] and b",240,A,A," in bridge.sent)


def the_spare_is_found_at_its_baud_rate_and_takes_over():
    spare.set(sensor_baud=38400)
    play(spare, SPARE_ARM, "-t", "seapath11@25")
    daemon.wait(lambda status: status["ports"]["spare"].get("stamp_source") == "interrupt")
    assert daemon.status()["ports"]["spare"]["line"].startswith("38400 8N1")
    wait_for_supplier("spare")
    compare_with_truth(3)


def the_first_sensor_is_replugged_and_takes_back():
    octans.set(plugged=0)
    daemon.wait(lambda status: status["alerts"].get("octans silent") == "unacknowledged" and
                status["ports"]["octans"]["state"] == "closed")
    play_octans()
    octans.set(plugged=1)
    wait_for_supplier("octans")
    compare_with_truth(3)
    status = daemon.status()
    assert "octans fault" not in status["alerts"] and status["ports"]["octans"]["gaps"] == 1, status
    assert "port octans: back after a gap of" in daemon.log()


def a_reload_keeps_the_lock_and_a_command_reaches_the_sensor():
    daemon.reload(CONFIGURATION + "rotate_mib = 100\n")
    time.sleep(1.5)
    assert daemon.status()["clock"]["state"] == "locked"
    for target in ("gnss", f"/dev/navtty{daemon.status()['ports']['gnss']['module_port']}"):
        assert daemon.tool("send", "-t", "0.2", target, "hello").returncode == 0
        assert gnss.take("tx") == b"hello\r\n"


def chronyd_learns_that_the_host_is_100_s_slow():
    for port in list(players):
        stop(port)
    time.sleep(1.5 - time.time() % 1)
    (gnss.files.parent / "utc_s").write_text(f"{int(time.time()) + 100}\n")
    daemon.wait(lambda status: status["clock"]["state"] == "locked" and
                datetime.datetime.fromisoformat(status["utc"]).timestamp() > time.time() + 99)
    log = scratch / "chronyd.log"
    chronyd = subprocess.Popen(
        ["build/selftests/chrony/usr/sbin/chronyd", "-d", "-x", "-u", "root", "port 0",
         "cmdport 0", "bindcmdaddress /", f"pidfile {scratch}/pid",
         f"refclock SOCK {scratch}/chrony refid NAV poll 2"], stderr=log.open("w"))
    wait_for(lambda: "System clock wrong by" in log.read_text(), log.read_text)
    chronyd.terminate()
    offset_s = float(log.read_text().split("System clock wrong by ")[1].split()[0])
    print(f"# chronyd finds the host {offset_s:.6f} s slow")
    assert abs(offset_s - 100) < 1e-4


def a_lost_pulse_raises_an_alert():
    daemon.tool("alerts", "--acknowledge", "all")
    daemon.wait(lambda status: "clock lost" not in status["alerts"])
    gnss.set(pulse_width_us=0)
    daemon.wait(lambda status: status["alerts"].get("clock lost") == "unacknowledged")


def a_pulse_device_is_waited_for_and_then_locks_the_clock():
    def module_status(*port):
        """Of that port, or of the clock"""
        lines = daemon.tool("status", "--json", *port).stdout.splitlines()
        return json.loads(lines[0 if port else -1])

    daemon.reload(CONFIGURATION.replace("pulse_port = gnss", f"pulse_device = {scratch}/pps"))
    daemon.wait_for_log(f"cannot open {scratch}/pps")
    assert module_status()["pulse_port"] == "external"
    daemon.wait(lambda status: status["clock"]["state"] != "locked")
    gnss.set(pulse_width_us=100000)
    port = module_status(str(daemon.status()["ports"]["gnss"]["module_port"]))
    (scratch / "pps").symlink_to(f"/dev/pps{port['pps_index']}")
    daemon.wait(lambda status: status["clock"]["state"] == "locked")
    assert module_status()["active_pulse_port"] == "external"


CASES = [
    the_clock_locks_and_stamps_are_the_interrupts,
    tss1_with_remote_heave_and_em3000_are_true,
    a_pulse_sends_a_telegram_with_a_strobe,
    gpsd_reads_the_position_of_the_reference_point,
    a_fault_raises_an_alert_and_flags_the_outputs,
    the_bridge_acknowledges_it,
    the_spare_is_found_at_its_baud_rate_and_takes_over,
    the_first_sensor_is_replugged_and_takes_back,
    a_reload_keeps_the_lock_and_a_command_reaches_the_sensor,
    chronyd_learns_that_the_host_is_100_s_slow,
    a_lost_pulse_raises_an_alert,
    a_pulse_device_is_waited_for_and_then_locks_the_clock,
]


def run_cases():
    failed = False
    print(f"1..{len(CASES)}")
    for case in CASES:
        try:
            case()
            print("ok -", case.__name__.replace("_", " "), flush=True)
        except Exception:
            failed = True
            print("#", traceback.format_exc()[:2000].replace("\n", "\n# "))
            print("not ok -", case.__name__.replace("_", " "), flush=True)
    if failed:
        print("#", daemon.log().replace("\n", "\n# "))
    return failed


library = ctypes.CDLL("build/libnavtty.so")
library.navtty_sim_new.restype = library.navtty_record_new.restype = ctypes.c_void_p
library.navtty_record_get.restype = ctypes.c_bool
sea = ctypes.c_void_p(library.navtty_sim_new())
record = ctypes.c_void_p(library.navtty_record_new())
subprocess.run(["modprobe", "-a", "navtty", "navtty_sim"], check=True)
with Daemon("build", scratch, CONFIGURATION, priority=20).wait_until_open() as daemon:
    status = run_cases()
for playing in list(players):
    stop(playing)
sys.exit(status)

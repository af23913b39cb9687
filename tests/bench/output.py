# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navttyd's latency, schedule and memory with 16 ports. It runs in a guest: make bench-output."""
import math
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import time

sys.path.insert(0, "tests")
from vessel_rig import Daemon, SimulatedPort  # noqa: E402

TELEGRAMS = 1000
PERIOD_NS = 10_000_000
TSS1 = b":000000  0025H 0100 -0200\r\n"
TSS1_NS = len(TSS1) * 10 * 10**9 // 115200

PORTS = [SimulatedPort(number) for number in range(16)]
SENSOR, GNSS, OUTPUT = PORTS[0], PORTS[1], SimulatedPort(16)
VERDICTS = []


def configuration(trigger):
    ports = "".join(f"[port p{number}]\nsource = {port.path},115200\nsilence_s = off\n"
                    for number, port in enumerate(PORTS))
    return (f"{ports}[point sonar]\nforward_m = 2\n[output o]\nto = {OUTPUT.path},115200\n"
            f"format = em3000\npoint = sonar\n{trigger}\n")


def feed(ports, count, period_ns):
    """Put telegrams on the wires ahead of time, and sleep until they have come."""
    start_ns = time.clock_gettime_ns(time.CLOCK_MONOTONIC_RAW) + 10**9 // 2
    for port in ports:
        wire = os.open(port.files / "rx_at", os.O_WRONLY)
        for index in range(count):
            os.write(wire, b"%d %s" % (start_ns + index * period_ns, TSS1))
        os.close(wire)
    OUTPUT.take_log("tx_log")
    time.sleep((start_ns + count * period_ns) / 1e9 - time.clock_gettime(time.CLOCK_MONOTONIC_RAW))


def judge(what, value, target, unit):
    print(f"{what}: {value:.1f} {unit}; target under {target} {unit}: "
          f"{'met' if value < target else 'missed'}")
    VERDICTS.append(value < target)


def judge_times(what, times_ns, target_us):
    assert len(times_ns) >= TELEGRAMS, f"only {len(times_ns)} telegrams went out"
    times_us = sorted(value / 1000 for value in times_ns)
    judge(f"{what}, p99", times_us[math.ceil(0.99 * len(times_us)) - 1], target_us, "us")
    print(f"  median {times_us[len(times_us) // 2]:.1f} us, worst {times_us[-1]:.1f} us, "
          f"{len(times_us)} telegrams")


def main():
    subprocess.run("modprobe navtty && modprobe navtty_sim ports=17", shell=True, check=True)
    GNSS.set(pulse_width_us=100000, zda=1)
    scratch = pathlib.Path(tempfile.mkdtemp())
    with Daemon("build", scratch, configuration("on_input = p0"), priority=20) as daemon:
        daemon.wait_until_open().wait(lambda status: status["clock"]["state"] == "locked")

        # The sensor's period is a little off, so that its telegrams meet all of the daemon's work.
        feed([SENSOR], TELEGRAMS, PERIOD_NS + 13_000)
        pairs = zip(SENSOR.take_log("rx_log"), OUTPUT.take_log("tx_log"), strict=True)
        judge_times("last byte in to first byte out",
                    [sent[1] - (came[1] + TSS1_NS) for came, sent in pairs], 1000)

        daemon.reload(configuration("rate_hz = 100"))
        feed([SENSOR], TELEGRAMS, PERIOD_NS + 13_000)
        phases = [utc_ns % PERIOD_NS for _, _, utc_ns in OUTPUT.take_log("tx_log")[-TELEGRAMS:]]
        judge_times("100 Hz output against its schedule in true UTC",
                    [min(phase, PERIOD_NS - phase) for phase in phases], 200)

        feed(PORTS, 200, PERIOD_NS)
        assert all(port["frames"] >= 199 for port in daemon.status()["ports"].values())
        status = pathlib.Path(f"/proc/{daemon.process.pid}/status").read_text()
        judge("peak resident memory with 16 ports",
              int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024, 10, "MiB")


main()
sys.exit(not all(VERDICTS))

#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: timing.py PLOT.svg
Run timing.c in a guest, print each target with "met" or "missed", and draw the errors."""

import collections
import math
import subprocess
import sys

import timing_plot

# name: baud, FIFO trigger, USB timer in microseconds
LINES = {
    "9600, trigger 1": (9600, 1, 0),
    "9600, trigger 8": (9600, 8, 0),
    "115200, trigger 1": (115200, 1, 0),
    "115200, trigger 8": (115200, 8, 0),
    "115200, USB 16 ms": (115200, 0, 16000),
}
WAYS = {
    "interrupt": "interrupt stamp",
    "worker": "worker stamp",
    "realtime": "read(), SCHED_FIFO",
    "plain": "read(), normal priority",
}
HOLDOVER, LOCKED = 3, 4

Sample = collections.namedtuple("Sample", "error bound state utc_error utc_bound")


class Run:
    """The samples of one line, in nanoseconds."""

    def __init__(self, name):
        print(f"measuring {name}", file=sys.stderr)
        command = ["tests/vm/run", "-i", "-t", "3600", "--", "build/bench/timing"]
        result = subprocess.run(command + [str(number) for number in LINES[name]],
                                stdout=subprocess.PIPE, text=True, check=False)
        if result.returncode:
            sys.exit(f"the guest failed:\n{result.stdout[-500:]}")
        self.usb = LINES[name][2] != 0
        self.samples = collections.defaultdict(list)
        for way, *numbers in map(str.split, result.stdout.splitlines()):
            if way == "pulses":
                self.pulses = int(numbers[0])
            else:
                self.samples[way].append(Sample(*map(int, numbers)))

    def errors_us(self, way):
        return sorted(abs(sample.error) / 1000 for sample in self.samples[way])

    def p99_us(self, way):
        errors = self.errors_us(way)
        return errors[math.ceil(0.99 * len(errors)) - 1]

    def stamps_inside(self, way):
        return percent([abs(sample.error) <= sample.bound for sample in self.samples[way]])

    def utc_inside(self, way):
        return percent([abs(sample.utc_error) <= sample.utc_bound for sample in self.samples[way]
                        if sample.state >= HOLDOVER])

    def locked_us(self):
        return max(abs(sample.utc_error - sample.error) for sample in self.samples["interrupt"]
                   if sample.state == LOCKED) / 1000

    def holdover_us(self):
        return max(abs(sample.utc_error) if sample.state == HOLDOVER else math.inf
                   for sample in self.samples["holdover"]) / 1000


def percent(truths):
    return 100 * sum(truths) / len(truths)


# A target is text, a test, and whether it holds for USB-like batching too.
ROWS = [
    ("Interrupt stamp: error, p99", "{:,.1f} µs", lambda run: run.p99_us("interrupt"),
     ("50 µs at most", lambda us: us <= 50, False)),
    ("Interrupt stamp: worst error", "{:,.1f} µs", lambda run: run.errors_us("interrupt")[-1],
     None),
    ("Worker stamp: error, p99", "{:,.0f} µs", lambda run: run.p99_us("worker"), None),
    ("read(), SCHED_FIFO: error, p99", "{:,.0f} µs", lambda run: run.p99_us("realtime"), None),
    ("read(), normal priority: error, p99", "{:,.0f} µs", lambda run: run.p99_us("plain"), None),
    ("SCHED_FIFO's error over the interrupt stamp's", "{:,.0f}",
     lambda run: run.p99_us("realtime") / run.p99_us("interrupt"),
     ("50 at least", lambda ratio: ratio >= 50, False)),
    ("Interrupt stamps inside their uncertainty", "{:.2f} %",
     lambda run: run.stamps_inside("interrupt"), ("99.9 %", lambda share: share >= 99.9, True)),
    ("Worker stamps inside their uncertainty", "{:.2f} %",
     lambda run: run.stamps_inside("worker"), ("99.9 %", lambda share: share >= 99.9, True)),
    ("read() stamps inside their uncertainty", "{:.2f} %",
     lambda run: min(run.stamps_inside("realtime"), run.stamps_inside("plain")),
     ("99.9 %", lambda share: share >= 99.9, True)),
    ("Locked: worst UTC error beyond the stamp's", "{:.1f} µs", Run.locked_us,
     ("10 µs at most", lambda us: us <= 10, True)),
    ("Locked: UTC inside its uncertainty", "{:.2f} %", lambda run: run.utc_inside("interrupt"),
     ("99.9 %", lambda share: share >= 99.9, True)),
    ("Pulses to lock", "{}", lambda run: run.pulses, ("5 at most", lambda count: count <= 5, True)),
    ("10 minutes without a pulse: worst UTC error", "{:,.0f} µs", Run.holdover_us,
     ("under 1 ms", lambda us: us < 1000, False)),
    ("The same: UTC inside its uncertainty", "{:.0f} %", lambda run: run.utc_inside("holdover"),
     ("100 %", lambda share: share == 100, True)),
]


def print_row(cells):
    print("| " + " | ".join(cells) + " |")


def print_table(runs):
    """Returns whether every target is met."""
    all_met = True
    print_row(["Measure", *runs, "Target", "Verdict"])
    print("|---" * (len(runs) + 3) + "|")
    for title, form, measure, target in ROWS:
        cells = [form.format(measure(run)) for run in runs.values()]
        if not target:
            print_row([title, *cells, "", ""])
            continue
        text, test, with_usb = target
        met = all(test(measure(run)) for run in runs.values() if with_usb or not run.usb)
        all_met &= met
        print_row([title, *cells, text + ("" if with_usb else ", with a FIFO"),
                   "met" if met else "missed"])
    return all_met


def main():
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    runs = {name: Run(name) for name in LINES}
    with open(sys.argv[1], "w", encoding="utf-8") as plot:
        plot.write(timing_plot.draw({
            label: sorted(error for run in runs.values() if not run.usb
                          for error in run.errors_us(way))
            for way, label in WAYS.items()}))
    return 0 if print_table(runs) else 1


if __name__ == "__main__":
    sys.exit(main())

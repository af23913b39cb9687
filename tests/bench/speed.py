# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The speed table. All times are CPU times, and each is the best of several runs."""
import os
import pathlib
import random
import re
import struct
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent.parent
CORPUS = ROOT.parent / "shared/corpus"
NAVTTY = ROOT / "build/navtty"
TYPES = "gga rmc vtg zda hdt gst gll"
SENTENCE_COUNT = 265000
MEGABYTE = 10 ** 6


def verdict(met):
    return "met" if met else "missed"


def row(measure, figure, target, met):
    print(f"{measure:44} {figure:34} {target:16} {verdict(met)}", flush=True)


def real_sentences():
    pattern = re.compile(rb"\$[A-Z]{2}(?:%s),[^$*\r\n]*\*[0-9A-Fa-f]{2}"
                         % TYPES.upper().replace(" ", "|").encode())
    paths = sorted([*CORPUS.glob("vessel/*"), *CORPUS.glob("gnss/*.log")])
    found = [text + b"\r\n" for path in paths for text in pattern.findall(path.read_bytes())]
    return b"".join((found * (SENTENCE_COUNT // len(found) + 1))[:SENTENCE_COUNT])


def repeated(unit, size=4 * MEGABYTE):
    return unit * (size // len(unit) + 1)


def joined(pattern):
    return b"".join(path.read_bytes() for path in sorted(CORPUS.glob(pattern)))


def hostile_inputs():
    """The shortest pattern that makes each family's matcher do the most work"""
    yield "all $", b"$"
    yield "all DLE", b"\x10"
    yield "DLE STX, never ended", b"\x10\x02" + b"\x10\x10" * 8
    yield "DLE DLE STX", b"\x10\x10\x02"
    yield "sentences that restart", b"$GPGGA,"
    yield "long lines of !", b"!AAA," * 300 + b"\r\n"
    yield "all colons", b":"
    yield "all spaces", b" "
    yield "all digits", b"1"
    yield "false PD0", b"\x7f\x7f\x80\x3e\x00\x01\x08\x00\x00\x00"
    yield "all 7F", b"\x7f"
    yield "false STDBIN", b"IX\x02" + struct.pack(">IIH", 1 << 31, 0, 16000)
    yield "false STDBIN commands", b"CM\x03\x3e\x80"
    yield "false POS MV", b"$GRP\x05\x00" + struct.pack("<H", 16004) + b"\x00\x00$#"
    yield "false Seapath", b"q\x00"
    yield "false Seapath 26", b"\xaa\x53"
    yield "false NCOM", b"\xe7"
    yield "false IMU", b"\x55\xaa"
    yield "false EM3000", b"\x90"
    yield "false 00 90", b"\x00\x90"
    yield "false EM3000 with a heading", b"\x90\x90\x00"
    yield "false Seapath with sound fields", b"qqqq\x00\x00\x00\x00\x00\x00"
    yield "false Seapath 26 with a sound time", b"\xaa\x53\x00\x00"
    yield "false Valeport", b" 1500.0"
    yield "lines of sound speeds", b" 1562.3" * 12 + b"\n"
    yield "lines of sound speeds with units", b" 1562.3 M/SEC" * 7 + b" x\n"
    yield "false compass strings", b"C1H1G1"
    yield "all asterisks", b"*0"
    yield "all STX", b"\x02"
    yield "all zeros", b"\x00"
    # The winners of "make bench-hostile-search", and those that led to a faster matcher
    for digits in ("37", "4337", "910090", "24009000240090", "3a20", "3a30", "1002", "e702", "2447",
                   "e700020f10e748020f10", "e702910090900f10", "e702e702e7", "203a30", "02e75555e7",
                   "181b1024553a30181b102455e73a30"):
        yield digits[:16], bytes.fromhex(digits)
    yield "random bytes", random.Random(1).randbytes(MEGABYTE)


def library_costs(directory, *pairs):
    """Nanoseconds per byte for each (bytes, formats)"""
    arguments = []
    for index, (data, formats) in enumerate(pairs):
        (directory / f"{index}.bin").write_bytes(data)
        arguments += [directory / f"{index}.bin", formats]
    output = subprocess.run([ROOT / "build/bench/speed", *arguments], capture_output=True,
                            check=True, text=True).stdout
    return [float(line.split()[0]) for line in output.splitlines()]


def cpu_seconds(command, path):
    with open(path, "rb") as source:
        process = subprocess.Popen(command, stdin=source, stdout=subprocess.DEVNULL,
                                   stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, command
    return usage.ru_utime + usage.ru_stime


def peak_kib(path):
    done = subprocess.run(["time", "-f", "%M", NAVTTY, "decode", path], check=True, text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return int(done.stderr.split()[-1])


def tools(directory, sentences):
    once, tenfold = directory / "once.nmea", directory / "tenfold.nmea"
    once.write_bytes(sentences)
    tenfold.write_bytes(sentences * 10)
    runs = [(cpu_seconds(["gpsdecode"], once), cpu_seconds([NAVTTY, "decode"], once),
             cpu_seconds([NAVTTY, "decode"], tenfold)) for _ in range(5)]
    peer_s, once_s, tenfold_s = map(min, zip(*runs))
    row("navtty decode against gpsdecode",
        f"{peer_s / once_s:.1f}x ({once_s:.3f} s, {peer_s:.2f} s)", "15x", peer_s >= 15 * once_s)
    row("Ten times the input: time", f"{tenfold_s / once_s:.1f}x", "10x, within 10 %",
        tenfold_s <= 11 * once_s)
    small, large = peak_kib(once), peak_kib(tenfold)
    row("Ten times the input: memory", f"{small} KiB, {large} KiB", "same, within 10 %",
        large <= 1.1 * small)


def library(directory, sentences):
    families = [("sentences", sentences, TYPES, 300),
                ("STDBIN", repeated(joined("stdbin/*.bin")), "stdbin", 1000),
                ("PD0", repeated(joined("pd0/*_bt*.pd0")), "pd0", 1000)]
    costs = library_costs(directory, *[(data, formats) for _, data, named, _ in families
                                       for formats in ("auto", named)])
    for (name, _, _, target), detected, named in zip(families, costs[::2], costs[1::2]):
        row(f"Framing and decoding {name}", f"{1000 / detected:.0f} MB/s", f"{target} MB/s",
            1000 / detected >= target)
        row("  detection against naming the format", f"{detected / named:.2f}x", "1.5x at most",
            detected <= 1.5 * named)


def worst_inputs(directory, sentences):
    names, units = zip(*hostile_inputs())
    normal, *costs = library_costs(directory, (sentences, "auto"),
                                   *[(repeated(unit, MEGABYTE // 10), "auto") for unit in units])
    for cost, name in sorted(zip(costs, names), reverse=True)[:None if "-v" in sys.argv else 3]:
        row(f"Worst of {len(names)} inputs: {name}", f"{cost / normal:.1f}x the normal cost",
            "20x at most", cost <= 20 * normal)
    unit = units[costs.index(max(costs))]
    small, large = library_costs(directory, (repeated(unit, MEGABYTE // 10), "auto"),
                                 (repeated(unit, MEGABYTE), "auto"))
    row("  the worst, ten times as long", f"{large / small:.2f}x the cost per byte",
        "linear", large <= 1.2 * small)


if not CORPUS.exists():
    sys.exit("the benchmark needs the recordings in ../shared/corpus")
with tempfile.TemporaryDirectory() as scratch:
    text = real_sentences()
    print(f"{SENTENCE_COUNT} real sentences, {len(text) / MEGABYTE:.1f} MB")
    tools(pathlib.Path(scratch), text)
    library(pathlib.Path(scratch), text)
    worst_inputs(pathlib.Path(scratch), text)

# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: seeds.py DIRECTORY. Writes each fuzzer's first inputs to DIRECTORY/NAME."""
import pathlib
import re
import subprocess
import sys

TESTS = pathlib.Path(__file__).resolve().parent.parent
ROOT = TESTS.parent
sys.path[:0] = [str(TESTS), str(TESTS / "formats"), str(TESTS / "tools")]


def format_numbers():
    header = (ROOT / "include/uapi/linux/navtty.h").read_text()
    return {name.lower().replace("_", "-"): int(number)
            for name, number in re.findall(r"NAVTTY_FORMAT_(\w+) = (\d+)", header)}


def file_seeds():
    import pcaps
    from harness import sentence

    hdt = sentence("HEHDT,218.53,T")
    for prefix in [b"NAV 2024/05/28 20:00:00.573 GYRO ", b"05/06/2024,20:00:00.573,",
                   b"[2024-05-28 20:00:00,573+02:00] ", b"19+085:10:06:31.512 ",
                   b"1716926400573;N;", b"\\c:1716926400*51\\"]:
        yield "logger", prefix + hdt * 2
    yield "logger", (hdt.decode() * 2 + "\U0001f6a2").encode("utf-16")
    datagram = pcaps.udp(hdt * 6)
    parts = [pcaps.ethernet(pcaps.ipv4(datagram[at:at + 48], offset=at, more=at < 96))
             for at in (0, 48, 96)]
    yield "logger", pcaps.pcapng(enumerate(parts))
    yield "recording", b"\0VTY" + b"NVTY".join(parts)
    yield "recording", b"\2VTY" + pcaps.ipv6(datagram)


def seeds():
    from harness import NAVTTY
    from vector import all_vectors

    yield from file_seeds()
    numbers = format_numbers()
    for vector in all_vectors():
        number = numbers[vector.name]
        yield "framer", bytes([0, 0, number, 3]) + vector.telegram * 3
        yield "framer", bytes([number, 0, number, 3]) + vector.telegram
        yield "decoder", bytes([number, 0, 0, 0]) + vector.telegram
        yield "layout", vector.specification.encode() + b"\n" + vector.telegram
        yield "logger", b"2024-05-28T20:00:00.25Z " + vector.telegram
        if vector.label == "up":
            lines = subprocess.run([NAVTTY, "decode", "-f", vector.specification],
                                   input=vector.telegram, capture_output=True).stdout
            yield "json", bytes([number, 0]) + lines.split(b"\n")[0]
    for name, pattern in [("layout", "Documentation/examples/layouts/*"),
                          ("config", "Documentation/examples/*.conf"),
                          ("recording", "tests/**/*.pcap")]:
        for path in ROOT.glob(pattern):
            yield name, path.read_bytes()
    # Each of these once broke its target.
    for path in sorted(ROOT.glob("tests/fuzz/found/*/*")):
        yield path.parent.name, path.read_bytes()


for index, (name, seed) in enumerate(seeds()):
    directory = pathlib.Path(sys.argv[1]) / name
    directory.mkdir(parents=True, exist_ok=True)
    (directory / f"{index:04}").write_bytes(seed)

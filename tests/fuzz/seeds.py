# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Usage: seeds.py DIRECTORY. Writes each fuzzer's first inputs to DIRECTORY/NAME."""
import pathlib
import re
import subprocess
import sys

TESTS = pathlib.Path(__file__).resolve().parent.parent
ROOT = TESTS.parent
sys.path[:0] = [str(TESTS), str(TESTS / "formats")]


def format_numbers():
    header = (ROOT / "include/uapi/linux/navtty.h").read_text()
    return {name.lower().replace("_", "-"): int(number)
            for name, number in re.findall(r"NAVTTY_FORMAT_(\w+) = (\d+)", header)}


def seeds():
    from harness import NAVTTY
    from vector import all_vectors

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


for index, (name, seed) in enumerate(seeds()):
    directory = pathlib.Path(sys.argv[1]) / name
    directory.mkdir(parents=True, exist_ok=True)
    (directory / f"{index:04}").write_bytes(seed)

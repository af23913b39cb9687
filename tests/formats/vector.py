# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""
Telegrams worked out from the manuals, apart from the format tables. Each
vectors_*.py here has a list VECTORS. Run as a program, this file writes them
to a directory, for the tests in the guest and as seeds for the fuzzers.
"""
import dataclasses
import importlib
import pathlib
import sys


@dataclasses.dataclass
class Vector:
    specification: str
    # "up": port side up, bow up and rising. "down": all three reversed. Or what it shows.
    label: str
    telegram: bytes
    # What decoding gives: these keys at any depth, None for absent. A list for a bundle.
    record: object
    # True: encoding the record gives the telegram. A dict: encoding that does.
    encodes: object = True
    # Whether a run of them is found without naming the format, and read the same
    detected: bool = True
    tolerance: float = 2e-9

    @property
    def name(self):
        return self.specification.split(",")[0]

    def __str__(self):
        return f"{self.specification} {self.label}"


def all_vectors():
    here = pathlib.Path(__file__).parent
    return [vector for path in sorted(here.glob("vectors_*.py"))
            for vector in importlib.import_module(path.stem).VECTORS]


def write_all(directory):
    """NNN.bin holds a telegram, and the line NNN of index.txt its specification."""
    directory.mkdir(parents=True, exist_ok=True)
    with open(directory / "index.txt", "w") as index:
        for number, vector in enumerate(all_vectors()):
            (directory / f"{number:03}.bin").write_bytes(vector.telegram)
            print(f"{number:03} {vector.specification}", file=index)


if __name__ == "__main__":
    sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent.parent))
    write_all(pathlib.Path(sys.argv[1]))

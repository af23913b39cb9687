# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What must hold for the set of formats as a whole."""
import collections

import pytest

from harness import ROOT, SHARED, corpus, decode, run
from vector import all_vectors


def listed():
    return [line.split()[0] for line in run("formats").stdout.decode().splitlines()]


def test_every_row_is_listed():
    table = SHARED / "formats.tsv"
    if not table.exists():
        pytest.skip("../shared/formats.tsv is not here")
    assert listed() == [row.split("\t")[0] for row in table.read_text().splitlines()[1:]]


def test_every_format_has_vectors_both_ways():
    labels = collections.defaultdict(set)
    for vector in all_vectors():
        labels[vector.name].add(vector.label.split()[0].rstrip(",:"))
    assert [name for name in listed() if not {"up", "down"} <= labels[name]] == []


def test_reference_is_current():
    reference = (ROOT / "Documentation/format-reference.md").read_bytes()
    assert reference.endswith(run("formats", "--all").stdout), 'run "make format-reference"'


@pytest.mark.slow
@pytest.mark.parametrize("pattern, types", [
    ("pd0/**/*.pd0", {"pd0"}),
    ("stdbin/*.bin", {"stdbin"}),
    ("other/seapath*", {"seapath11", "seapath23", "seapath26"}),
    ("other/pos*", {"posmv102", "posmv-group"}),
    ("other/*valeport*", {"valeport"}),
    ("oxts/*", {"ncom"}),
])
def test_no_frame_of_another_family(pattern, types):
    found = {record["type"] for path in corpus().glob(pattern) for record in decode(path)}
    assert found == types

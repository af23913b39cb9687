# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""A recording checks each frame's shape when it is read, and must know every format's."""
import collections

import pytest

from harness import run
from vector import all_vectors

PCAP_HEADER_SIZE = 24
FRAME_PACKET = b"NVTY\1\1"


@pytest.mark.slow
def test_every_vector_comes_back_from_a_recording():
    groups = collections.defaultdict(list)
    for vector in all_vectors():
        groups[vector.specification].append(vector)
    recordings = [run("record", "-f", specification, "-o", "-",
                      stdin=b"".join(vector.telegram for vector in vectors)).stdout
                  for specification, vectors in groups.items()]
    joined = recordings[0] + b"".join(data[PCAP_HEADER_SIZE:] for data in recordings[1:])
    done = run("decode", stdin=joined)
    assert "damaged" not in done.stderr
    assert done.stdout.count(b"\n") == joined.count(FRAME_PACKET) >= len(groups)

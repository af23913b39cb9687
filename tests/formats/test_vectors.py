# SPDX-License-Identifier: GPL-2.0-only OR MIT
import pytest

from harness import assert_has, decode, encode
from vector import all_vectors

RUN_LENGTH = 4


def expected_records(vector):
    if isinstance(vector.record, list):
        return vector.record
    return [{"type": vector.name, **vector.record}]


@pytest.mark.parametrize("vector", all_vectors(), ids=str)
def test_vector(vector):
    expected = expected_records(vector)
    assert_has(decode(vector.telegram, "--all", "-f", vector.specification), expected,
               vector.tolerance)

    # An option that changes the reading cannot be detected.
    if vector.detected and "," not in vector.specification:
        found = decode(vector.telegram * RUN_LENGTH, "--all")
        assert [record["type"] for record in found] == [r["type"] for r in expected] * RUN_LENGTH
        assert_has(found[:len(expected)], expected, vector.tolerance)

    if vector.encodes:
        record = vector.record if vector.encodes is True else vector.encodes
        assert encode(vector.specification, record) == vector.telegram

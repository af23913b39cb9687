# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""What the vectors of binary telegrams share."""
from vector import Vector


def signed(sign, *values):
    return [sign * value for value in values]


def scaled(sign, **record):
    return {key: sign * value for key, value in record.items()}


def both_ways(specification, build, **settings):
    """build(sign) gives the telegram and the record, with 1 for up and -1 for down."""
    return [Vector(specification, label, *build(sign), **settings)
            for label, sign in (("up", 1), ("down", -1))]


def reflected_crc(data, crc=0xFFFF):
    """The polynomial 0x1021, bit by bit"""
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0x8408 if crc & 1 else 0)
    return crc


def words24(order, *values):
    return b"".join((value % (1 << 24)).to_bytes(3, order) for value in values)

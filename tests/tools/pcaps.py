# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Captures and recordings, written and read from their documented layouts alone."""
import collections
import struct

RECORDING = 147
FRAME, REJECTED, LOSS, PULSE, CLOCK, LINE = range(1, 7)
PORT = 128
HEADER = struct.Struct(">QQqqQIIiIHHBBBBBBB")
Header = collections.namedtuple(
    "Header", "sequence offset stamp utc options stamp_uncertainty utc_uncertainty latency flags "
    "format wrapper checksum reason health roll_kind aiding stamp_source clock", defaults=[0] * 18)
Packet = collections.namedtuple("Packet", "time kind port header values event raw")


def pcap(packets, link=1, order="<", nano=True, snap=65535):
    """packets: (nanoseconds, bytes)"""
    magic, unit = (0xA1B23C4D, 1) if nano else (0xA1B2C3D4, 1000)
    return struct.pack(order + "IHHiIII", magic, 2, 4, 0, 0, snap, link) + b"".join(
        struct.pack(order + "4I", time // 10**9, time % 10**9 // unit, len(data[:snap]), len(data))
        + data[:snap] for time, data in packets)


def block(kind, body):
    body += bytes(-len(body) % 4)
    return struct.pack("<II", kind, len(body) + 12) + body + struct.pack("<I", len(body) + 12)


def pcapng(packets, link=1):
    return b"".join([
        block(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1)),
        block(1, struct.pack("<HHI", link, 0, 65535)),
        *(block(6, struct.pack("<5I", 0, *divmod(time // 1000, 2**32), len(data), len(data)) + data)
          for time, data in packets)])


def udp(payload, port=5602, source_port=4000):
    return struct.pack(">4H", source_port, port, len(payload) + 8, 0) + payload


def ipv4(payload, protocol=17, offset=0, more=False):
    return struct.pack(">BBHHHBBH4B4B", 0x45, 0, 20 + len(payload), 7, more << 13 | offset // 8, 64,
                       protocol, 0, 192, 0, 2, 1, 192, 0, 2, 255) + payload


def ipv6(payload):
    return struct.pack(">IHBB", 6 << 28, len(payload), 17, 64) + bytes(32) + payload


def ethernet(payload, kind=b"\x08\x00"):
    return (bytes(12) + kind + payload).ljust(60, b"\0")


def record(kind, port, header=Header(), values=None, event=b"", raw=b"", version=1):
    values = values or {}
    return b"".join([
        struct.pack(">4sBB5H", b"NVTY", version, kind, port, HEADER.size, len(values), len(event),
                    len(raw)),
        HEADER.pack(*header), *(struct.pack(">Hq", *item) for item in values.items()), event, raw])


def read_packet(time, data):
    magic, version, kind, port = struct.unpack_from(">4sBBH", data)
    assert (magic, version) == (b"NVTY", 1)
    if kind == PORT:
        return Packet(time, kind, port, None, None, data[8:], b"")
    header_size, count, event_size, raw_size = struct.unpack_from(">4H", data, 8)
    values_at = 16 + header_size
    event_at = values_at + 10 * count
    assert len(data) == event_at + event_size + raw_size
    return Packet(time, kind, port, Header(*HEADER.unpack_from(data, 16)),
                  dict(struct.iter_unpack(">Hq", data[values_at:event_at])),
                  data[event_at:event_at + event_size], data[event_at + event_size:])


def read_recording(data):
    """The file must end with a whole packet."""
    assert struct.unpack_from("=I16xI", data) == (0xA1B23C4D, RECORDING)
    packets, at = [], 24
    while at < len(data):
        seconds, nanoseconds, size = struct.unpack_from("=3I", data, at)
        packets.append(read_packet(seconds * 10**9 + nanoseconds, data[at + 16:at + 16 + size]))
        at += 16 + size
    return packets

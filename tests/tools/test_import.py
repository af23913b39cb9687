# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Loggers' text, files that passed through Windows, and captures of UDP."""
import datetime
import gzip
import random
import re

import pytest

import pcaps
from harness import corpus, decode, run, sentence, xor
from live import Running

HDT = sentence("HEHDT,218.53,T")
ROT = sentence("TIROT,-0003.0,A")
TSS1 = b":00FFCA -0003F-0325  0319\r\n"
START_NS = 1716926400 * 10**9  # 2024-05-28T20:00:00Z


def instant(text):
    return text and datetime.datetime.fromisoformat(text)


def tag(body):
    return b"\\%s*%02X\\" % (body, xor(body))


def rejected_bytes(records):
    return b"".join(r["raw"].encode("latin-1") for r in records if r["type"] == "rejected")


def test_each_kind_of_prefix_gives_its_time():
    cases = [
        (b"2024-05-28T20:00:00.573000Z ", "2024-05-28T20:00:00.573Z"),
        (b"2024-05-28T20:00:00.5731Z GYRO_1 ", "2024-05-28T20:00:00.5731Z"),
        (b"s330 2024-05-28T20:00:01Z ", "2024-05-28T20:00:01Z"),
        (b"2024-05-28 20:00:00.573\t", "2024-05-28T20:00:00.573Z"),
        (b"2024-05-28T20:00:00Z,", "2024-05-28T20:00:00Z"),
        (b"2024-05-29T01:30:00.5+05:30 ", "2024-05-28T20:00:00.5Z"),
        (b"2024-05-28 16:00:00 -0400 ", "2024-05-28T20:00:00Z"),
        (b"2024-05-28 20:00:00 UTC ", "2024-05-28T20:00:00Z"),
        (b"2024-05-28 22:00:00 +0200 GYRO ", "2024-05-28T20:00:00Z"),
        (b"[2024-05-28 22:00:00 +02:00] ", "2024-05-28T20:00:00Z"),
        (b"2024-05-28 22:00:00 +0200 CEST ", "2024-05-28T20:00:00Z"),
        (b"2024-05-28 16:00:00 GMT-4 ", "2024-05-28T20:00:00Z"),
        (b"2024-05-29 01:30:00 UTC+05:30 ", "2024-05-28T20:00:00Z"),
        (b"2024-05-28 08:00:00.5 PM ", "2024-05-28T20:00:00.5Z"),
        (b"05/28/2024,12:10:00 am,", "2024-05-28T00:10:00Z"),
        (b"2024-05-28 12:10:00 PM -0400 ", "2024-05-28T16:10:00Z"),
        (b"2024-05-28 08:00:00 PMU ", "2024-05-28T08:00:00Z"),
        (b"NAV 2024/05/28 20:00:00.573 SEAPATH ", "2024-05-28T20:00:00.573Z"),
        (b"05/06/2024,20:00:00.573,", "2024-05-06T20:00:00.573Z"),
        (b"05/06/2024, 20:00:00.573, ", "2024-05-06T20:00:00.573Z"),
        (b"GYRO, 2024-05-28, 20:00:00.573, ", "2024-05-28T20:00:00.573Z"),
        (b"NAV  2024/05/28  20:00:00.573  SEAPATH  ", "2024-05-28T20:00:00.573Z"),
        (b"19+085:10:06:31.512 ", "2019-03-26T10:06:31.512Z"),
        (b"gyro\t2024:366:23:59:59.9000\t", "2024-12-31T23:59:59.9Z"),
        (b"[2024-05-28 20:00:00.573] ", "2024-05-28T20:00:00.573Z"),
        (b"05.06.2024 20:00:00,573 ", "2024-06-05T20:00:00.573Z"),
        (b"20240528T200000Z ", "2024-05-28T20:00:00Z"),
        (b"1716926400.25 ", "2024-05-28T20:00:00.25Z"),
        (b"1716926400573;N;", "2024-05-28T20:00:00.573Z"),
        (tag(b"s:GP0001,c:1716926400"), "2024-05-28T20:00:00Z"),
        (tag(b"c:1716926400573,n:4"), "2024-05-28T20:00:00.573Z"),
        (b"2024-05-28T20:00:07Z " + tag(b"c:1716926400"), "2024-05-28T20:00:07Z"),
        (tag(b"s:GP0001"), None),
        (b"2023-02-29T20:00:00Z ", None),
        (b"2024-13-01T20:00:00Z ", None),
        (b"2024-05-28T24:00:00Z ", None),
        (b"2024-05-28T20:00:60Z ", None),
        (b"2024-05-28 20:00:00 AM ", None),
        (b"23+366:10:06:31.512 ", None),
    ]
    records = decode(b"".join(prefix + HDT for prefix, _ in cases), "--all")
    assert [r["type"] for r in records] == ["hdt"] * len(cases)
    assert [instant(r.get("utc")) for r in records] == [instant(utc) for _, utc in cases]


@pytest.mark.parametrize("prefix", [b"2024-05-28 20:00:00 ", b"2024-05-28T20:00:00Z GPS "])
@pytest.mark.parametrize("telegram", [b"UTC 24.05.28 20:00:00 59\n", b"HEADING = 122.00\n"])
def test_a_telegrams_first_word_is_no_devices_name(prefix, telegram):
    assert rejected_bytes(decode(prefix + telegram, "--all", "-f", "hdt", status=1)) == telegram


def test_an_offset_is_told_from_a_telegram_that_starts_with_a_sign():
    assert instant(decode(b"2024-05-28 22:00:00 +0200 " + TSS1, "-f", "tss1")[0]["utc"]).hour == 20
    for telegram in b"+0130 -0045\n", b"-12.5 A\n", b"+12 m\n", b"+0200\n":
        records = decode(b"2024-05-28 22:00:00 " + telegram, "--all", "-f", "hdt", status=1)
        assert rejected_bytes(records) == telegram and instant(records[0]["utc"]).hour == 22


@pytest.mark.parametrize("prefix, cause", [
    (b"2024-05-28 20:00:00 CEST ", "zone"), (b"[2024-05-28 08:00:00 PM CST] ", "zone"),
    (b"2024-28-05 20:00:00 ", "does not exist")])
def test_a_prefix_that_gives_no_utc_says_why(prefix, cause):
    done = run("decode", stdin=prefix + HDT)
    assert b"218.53" in done.stdout and b"utc" not in done.stdout and cause in done.stderr


def test_second_60_is_kept():
    assert decode(b"2016-12-31T23:59:60.5Z " + HDT)[0]["utc"].startswith("2016-12-31T23:59:60.5")


@pytest.mark.parametrize("prefix", [
    b"05/06/2024 20:00:00 ", b"05/06/2024, 20:00:00, ", b"05/06/2024, 20:00:00.573 ",
    b"\\c:1716926400*00\\"])
def test_a_doubtful_time_is_not_used_and_neither_is_the_one_before(prefix):
    records = decode(b"2024-05-28T20:00:00Z " + HDT + prefix + HDT, "--all")
    assert rejected_bytes(records) == prefix
    assert "utc" not in records[-1]


def test_only_a_loggers_time_is_shared_and_not_for_long():
    records = decode(b"2024-05-28T20:00:00Z " + HDT + ROT * 100 + tag(b"c:1716926400") + HDT + ROT)
    assert records[1]["utc"] == records[0]["utc"]
    assert ["utc" in r for r in records[-3:]] == [False, True, False]
    assert "utc" not in decode(b"Log 2024-05-28 20:00:00 started\r\n" + HDT)[0]


def test_frames_that_are_held_back_keep_their_own_times():
    log = b"".join(b"2024-05-28T20:00:%02dZ MRU %s" % (second, TSS1) for second in range(9))
    records = decode(b"2024-05-28T19:00:00Z \x7f\x7f\xff\x0f\n" + log)
    assert [(r["type"], instant(r["utc"]).second) for r in records] == [
        ("tss1", second) for second in range(9)]


@pytest.mark.parametrize("name", ["nbp1406_s330", "skq2018_gyro1", "armstrong_posmv"])
def test_ships_logs(name):
    path = corpus(f"vessel/{name}.log")
    times = [instant(line.split()[0]) for line in path.read_text().splitlines()]
    assert [instant(r["utc"]) for r in decode(path, "--all")] == times


def test_a_log_with_one_prefix_for_each_datagram():
    path = corpus("vessel/armstrong_seapath.log")
    times = re.findall(r"NAV 2024/05/28 (\S+)", path.read_text())
    assert [instant(r["utc"]) for r in decode(path)] == [
        instant(f"2024-05-28T{time}Z") for time in times for _ in range(4)]


@pytest.mark.slow
@pytest.mark.parametrize("prefix", ["", "2024-05-28T20:00:00.5Z "])
@pytest.mark.parametrize("telegram", [HDT, TSS1])
def test_windows_changes_nothing(prefix, telegram):
    text = (prefix + telegram.decode().strip() + "\n") * 6
    windows = text.replace("\n", "\r\n")
    variants = [
        windows.encode("utf-8-sig"), windows.encode("utf-16"), windows.encode("utf-16-le"),
        ("\ufeff" + windows).encode("utf-16-be"), windows.encode("utf-16-be"),
        ("航海 \U0001f6a2 Ægir\r\n\r\n" + windows).encode("utf-16"),
        ("Gyro log, Ægir\r\n" + windows).encode("cp1252"), text.replace("\n", "\r").encode(),
        text.replace("\n", "\r\r\n").encode(), text.replace("\n", "\r\n\r\n").encode(),
        b"\n\r\r\n" + text.encode(),
    ]
    expected = decode(text.encode())
    assert len(expected) == 6
    for variant in variants:
        assert decode(variant) == expected, variant


@pytest.mark.parametrize("start", [
    b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf", b"\xff\xfeA\0B\0C\0\r\0\n\0", b"A\0" * 40,
    b"\x01\n2024-05-28T20:00:00Z \n"])
def test_binary_is_never_altered(start):
    data = start + bytes(random.Random(1).choices(range(0x80, 0xa0), k=3000)) + b"\x02\0\0\x02"
    assert rejected_bytes(decode(data, "--all", "-f", "hdt", status=1)) == data


def test_utf16_across_many_reads():
    text = ("\U0001f6a2\r\n" + HDT.decode()) * 9000
    records = decode(text.encode("utf-16"), "--all")
    assert sum(r["type"] == "hdt" for r in records) == 9000
    assert rejected_bytes(records) == "\U0001f6a2\r\n".encode() * 9000


def timed(packets):
    return [(START_NS + 125_000_000 * n, packet) for n, packet in enumerate(packets)]


@pytest.mark.parametrize("write, wrap", [
    (pcaps.pcap, lambda udp: pcaps.ethernet(pcaps.ipv4(udp))),
    (pcaps.pcapng, lambda udp: pcaps.ethernet(pcaps.ipv4(udp), b"\x81\0\0\x05\x08\0")),
    (lambda p: pcaps.pcap(p, 1, ">", False), lambda u: pcaps.ethernet(pcaps.ipv6(u), b"\x86\xdd")),
    (lambda p: pcaps.pcap(p, 113), lambda udp: bytes(14) + b"\x08\0" + pcaps.ipv4(udp)),
    (lambda p: pcaps.pcap(p, 276), lambda udp: b"\x08\0" + bytes(18) + pcaps.ipv4(udp)),
    (lambda p: pcaps.pcap(p, 0), lambda udp: b"\2\0\0\0" + pcaps.ipv4(udp)),
    (lambda p: pcaps.pcap(p, 101), pcaps.ipv4),
])
def test_captures_keep_senders_apart(write, wrap):
    parts = [(HDT[:9], 5602), (ROT, 5603), (HDT[9:], 5602)]
    capture = write(timed(wrap(pcaps.udp(*part)) for part in parts))
    assert [(r["type"], instant(r["utc"]).microsecond) for r in decode(capture, "--all")] == [
        ("rot", 125_000), ("hdt", 0)]


def capture_of(packets, **options):
    return pcaps.pcap(timed(map(pcaps.ethernet, packets)), **options)


def test_capture_port_filter_and_other_protocols():
    capture = capture_of([pcaps.ipv4(pcaps.udp(HDT)), pcaps.ipv4(pcaps.udp(ROT, 7)),
                          pcaps.ipv4(pcaps.udp(HDT), protocol=6)])
    assert [r["type"] for r in decode(capture)] == ["hdt", "rot"]
    assert [r["type"] for r in decode(capture, "--port", 7)] == ["rot"]
    assert "port 8" in run("decode", "--port", 8, stdin=capture, status=1).stderr
    only_tcp = capture_of([pcaps.ipv4(HDT, protocol=6)])
    assert "no UDP" in run("decode", stdin=only_tcp, status=1).stderr
    assert "802.11" in run("decode", stdin=pcaps.pcap([], 105), status=1).stderr


@pytest.mark.parametrize("write", [pcaps.pcap, pcaps.pcapng])
def test_a_pipe_that_stalls_inside_a_packet_holds_nothing_back(write):
    packets = timed([pcaps.ethernet(pcaps.ipv4(pcaps.udp(HDT)))] * 4)
    ends = [len(write(packets[:count])) for count in (1, 2, 3, 4)]
    capture, sent = write(packets), 0
    with Running("decode") as command:
        for cut in ends[0] + 5, ends[1] + 14, ends[3] - 1:
            sent += command.stdin.write(capture[sent:cut])
            assert command.record()["type"] == "hdt"
        command.stdin.write(capture[sent:])
        assert command.end()[0].count(b"218.53") == 1


def test_pcapng_blocks_that_are_no_packets():
    capture = pcaps.pcapng(timed([pcaps.ethernet(pcaps.ipv4(pcaps.udp(HDT)))]))
    section, interface, packet = capture[:28], capture[28:48], capture[48:]
    other = pcaps.block(0xBAD, bytes(200_000))
    assert len(decode(section + other + interface + other + packet + capture + other)) == 2
    assert "16 MiB" in run("decode", stdin=capture + other * 90, status=1).stderr
    assert "cut off" in run("decode", stdin=capture + other[:-1]).stderr
    assert "first interface" in run("decode", stdin=capture + pcaps.pcapng([], 113),
                                    status=1).stderr


def test_fragments_join_and_a_missing_one_leaves_a_hole():
    datagram = pcaps.udp(HDT * 6)
    parts = [pcaps.ipv4(datagram[at:at + 48], offset=at, more=at < 96) for at in (0, 48, 96)]
    assert len(decode(capture_of(parts), "--all")) == 6
    done = run("decode", stdin=capture_of([parts[0], parts[2]]))
    assert done.stdout.count(b"\n") == 2 and "fragments" in done.stderr


def test_short_snapshots_and_many_senders():
    packets = [pcaps.ipv4(pcaps.udp(HDT + HDT[:-2], source_port=port)) for port in range(300)]
    assert len(decode(capture_of(packets))) == 600
    done = run("decode", stdin=capture_of(packets, snap=42 + len(HDT) + 4))
    assert done.stdout.count(b"\n") == 300 and "snapshot" in done.stderr


def too_fast(data, factor=4):
    """What a UART reads if it runs at a multiple of the sender's rate"""
    bits = [bit for byte in data for bit in [0, *(byte >> n & 1 for n in range(8)), 1]]
    wire = [bit for bit in bits for _ in range(factor)] + [1] * 10
    out, at = bytearray(), 0
    while at < len(wire) - 10:
        if wire[at]:
            at += 1
        else:
            out.append(sum(bit << n for n, bit in enumerate(wire[at + 1:at + 9])))
            at += 10
    return bytes(out)


@pytest.mark.parametrize("data, arguments, finding", [
    (b"", [], "silent"),
    (too_fast(HDT * 20), [], "wrong baud rate: the sensor sends more slowly"),
    (random.Random(2).randbytes(2000), [], "wrong baud rate, or a format that must be named"),
    (bytes(500), [], "every byte is zero"),
    (bytes(b | (b.bit_count() & 1) << 7 for b in HDT * 5), [], "7E1"),
    (b"$HEHDT,218.53,T*00\r\n" * 5, [], "bad checksum"),
    (HDT * 5, ["-f", "gga"], "holds hdt"),
    (b"\x90\x90\x10\x00\x20\x00\x30\x00\x40\x00", [], "-f em3000"),
    (b"depth \x1b[2J twelve fathoms\r\n" * 5, [], '"depth  [2J twelve'),
    (b"hello world\n", [], "text of an unknown format"),
    (gzip.compress(HDT * 500), [], "compressed"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_input_without_a_frame_is_diagnosed(data, arguments, finding):
    done = run("decode", *arguments, stdin=data, status=1)
    assert finding in done.stderr and not done.stdout

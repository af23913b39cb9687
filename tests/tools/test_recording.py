# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""record and replay, and the file format as its manual page gives it."""
import contextlib
import functools
import os
import pathlib
import resource
import signal
import struct
import subprocess
import time

import pytest

import pcaps
from harness import TIME_LIMIT_S, assert_has, corpus, decode, run, sentence
from live import Running, pty, udp_socket, wait_for
from vessel_rig import free_port

SAMPLE = pathlib.Path(__file__).parent / "data/recording-v1.pcap"
HDT = sentence("HEHDT,218.53,T")
TSS1 = b":00FFCA -0003F-0325  0319\r\n"
START_NS = 1716926400 * 10**9  # 2024-05-28T20:00:00Z
HDT_FORMAT, USER_FORMAT, HEADING = 24, 156, 1


def log(seconds):
    return b"".join(b"2024-05-28T20:%02d:%02dZ " % divmod(second, 60) +
                    sentence(f"HEHDT,{second}.0,T") for second in seconds)


def record(*arguments, stdin=b""):
    return run("record", "-o", "-", *arguments, stdin=stdin).stdout


def await_message(command, text):
    while text not in (line := command.line(command.stderr).decode()):
        assert line


def joined(packets):
    return b"".join(packet.raw for packet in packets)


def sample_packets():
    """A gyrocompass on port 0 and a motion sensor, not yet recognised, on port 1"""
    def at(ms, **fields):
        return pcaps.Header(stamp=5 * 10**9 + ms * 10**6, utc=START_NS + ms * 10**6,
                            stamp_uncertainty=40000, utc_uncertainty=41000, stamp_source=5, clock=4,
                            **fields)

    clock = struct.pack(">4I4q5I2H2B", 4, 5, 0, 900, 5 * 10**9, START_NS, -12000, 70, 80, 10**8,
                        2 * 10**8, 60, 0, 0, 0, 0, 0)
    records = [
        (pcaps.LINE, 1, at(0), None, struct.pack(">IBcBBII", 10000, 8, b"N", 1, 1, 1, 0)),
        (pcaps.CLOCK, 0, at(0), None, clock),
        (pcaps.PULSE, 0, at(1), None, struct.pack(">I", 1)),
        (pcaps.FRAME, 0, at(20, sequence=7, latency=-2500, format=HDT_FORMAT, checksum=1),
         {HEADING: 218_530_000_000}, b"", HDT),
        (pcaps.REJECTED, 1, at(30, reason=1), None, b"", b"\xff\xfe" + TSS1),
        (pcaps.LOSS, 0, at(90), None, struct.pack(">QQ", 3, 60)),
    ]
    return [(START_NS, b"NVTY\1\x80\0\0/dev/ttyS1\0auto\0"),
            *((item[2].utc, pcaps.record(*item)) for item in records)]


def test_the_sample_of_version_1_still_reads():
    assert SAMPLE.read_bytes() == pcaps.pcap(sample_packets(), pcaps.RECORDING)
    assert_has(decode(SAMPLE, "--all"), [
        {"type": "line", "port": 1, "baud": 10000, "parity": "N", "fifo_trigger": 1},
        {"type": "clock", "state": "locked", "frequency_ppb": -12000, "pulse_offset_ns": 70},
        {"type": "pulse", "edge": "falling", "stamp_ns": 5_001_000_000},
        {"type": "hdt", "heading_deg": 218.53, "checksum": "ok", "stamp_ns": 5_020_000_000,
         "stamp_source": "interrupt", "clock": "locked", "latency_ns": -2500, "sequence": 7,
         "stamp_uncertainty_ns": 40000, "utc_uncertainty_ns": 41000},
        {"type": "rejected", "port": 1, "size": 2 + len(TSS1)},
        {"type": "loss", "records": 3, "bytes": 60}])


def test_recording_a_recording_keeps_every_field():
    def contents(data):
        return [packet for packet in pcaps.read_recording(data) if packet.kind != pcaps.PORT]

    copy = record(SAMPLE)
    assert contents(copy) == contents(SAMPLE.read_bytes())
    assert b"/dev/ttyS1\0" in copy


def test_the_other_byte_order_reads_alike():
    swapped = pcaps.pcap(sample_packets(), pcaps.RECORDING, ">")
    assert decode(swapped, "--all") == decode(SAMPLE, "--all")


def test_naming_a_format_frames_again_and_dates_by_the_baud_rate():
    assert_has(decode(SAMPLE, "-f", "tss1"), [
        {"type": "tss1", "port": 1, "stamp_ns": 5_032_000_000, "stamp_uncertainty_ns": None}])


def test_framing_again_dates_mcom_by_its_second_byte():
    mcom = run("sim", "-t", "mcom", "-n", 1, "--fast").stdout
    line = sample_packets()[1]

    def stored(ms, offset, raw):
        header = pcaps.Header(offset=offset, stamp=ms * 10**6, stamp_uncertainty=7, stamp_source=5)
        return 0, pcaps.record(pcaps.REJECTED, 1, header, raw=raw)

    data = pcaps.pcap([line, stored(30, 0, mcom[:1]), stored(40, 1, mcom[1:])], pcaps.RECORDING)
    for recording in data, record("-f", "mcom", stdin=data):
        assert_has(decode(recording, "-f", "mcom"),
                   [{"stamp_ns": 40 * 10**6, "stamp_uncertainty_ns": 7}])


def test_what_a_later_writer_may_add_is_passed_over():
    def grown(kind, values=b"", event=b"", raw=b"", **fields):
        header = pcaps.HEADER.pack(*pcaps.Header(**fields)) + b"more"
        return struct.pack(">4sBB5H", b"NVTY", 1, kind, 0, len(header), len(values) // 10,
                           len(event), len(raw)) + header + values + event + raw + b"more"

    values = struct.pack(">HqHq", 999, 1, HEADING, 218_530_000_000)
    data = pcaps.pcap([(0, packet) for packet in [
        b"NVTY\1\x80\0\0name\0auto\0more", b"NVTY\1\x07\0\0more", b"NVTY\1\x81\0\0more",
        grown(pcaps.FRAME, values, b"more", HDT, format=HDT_FORMAT, flags=1 << 31),
        grown(pcaps.FRAME, values, raw=b"new", format=9999, health=99, stamp_source=99),
        grown(pcaps.FRAME, values, raw=b"new", format=HDT_FORMAT, wrapper=9999),
        grown(pcaps.LOSS, event=struct.pack(">QQQ", 3, 60, 1))]], pcaps.RECORDING)
    assert_has(decode(data, "--all"), [
        {"type": "hdt", "heading_deg": 218.53}, {"type": "unknown", "heading_deg": 218.53},
        {"type": "unknown", "heading_deg": 218.53}, {"type": "loss", "records": 3, "bytes": 60}])
    assert run("decode", "--csv", stdin=data).stdout.count(b"218.53") == 3
    assert run("replay", "--fast", stdin=data).stdout == HDT + b"newnew"


def test_a_layout_is_known_by_its_hash():
    layouts = [b"kind=binary,start=0xa55a,length=3,field=%s:s8" % key for key in (b"a", b"b")]
    packets = []
    for layout in layouts:
        fnv = functools.reduce(lambda h, byte: (h ^ byte) * 0x01000193 % 2**32, layout, 0x811C9DC5)
        header = pcaps.Header(format=USER_FORMAT, options=fnv << 32)
        packets += [b"NVTY\1\x80\0\0name\0user,%s\0" % layout,
                    pcaps.record(pcaps.FRAME, 0, header, raw=b"\xa5\x5a\xfc")]
    data = pcaps.pcap([(0, packet) for packet in packets], pcaps.RECORDING)
    for recording in data, record(stdin=data):
        assert [r["detail"] for r in decode(recording)] == [{"a": -4}, {"b": -4}]


def test_options_are_part_of_the_recording():
    arguments = ["-f", "tss1,dialect=orion"]
    assert decode(record(*arguments, stdin=TSS1)) == decode(TSS1, *arguments) != decode(
        TSS1, "-f", "tss1")


def test_a_layout_is_part_of_the_recording(tmp_path):
    layout = tmp_path / "sensor.layout"
    layout.write_text("kind = binary\nstart = 0xa55a\nlength = 5\norder = little\n"
                      "field = roll_deg s16 scale=0.01\nfield = temperature_c s8\n")
    first = record("-f", f"user,layout={layout}", stdin=b"\xa5\x5a\x7b\x00\xfc")
    layout.unlink()
    for data in first, record(stdin=first):
        assert_has(decode(data), [{"roll_deg": 1.23, "detail": {"temperature_c": -4}}])


def test_damage_is_reported():
    data = record(stdin=log(range(5)))
    done = run("decode", stdin=data[:-9])
    assert done.stdout.count(b"\n") == 4 and "cut off" in done.stderr
    done = run("decode", stdin=data.replace(b"HEHDT,2.0", b"HEHDT,9.0"))
    assert done.stdout.count(b"\n") == 4 and "damaged" in done.stderr
    later = pcaps.pcap([(0, pcaps.record(pcaps.FRAME, 0, version=2))], pcaps.RECORDING)
    assert "version 2" in run("decode", stdin=later, status=1).stderr


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "old").write_bytes(b"a cruise")
    assert "exists" in run("record", "-o", tmp_path / "old", stdin=HDT, status=1).stderr
    assert (tmp_path / "old").read_bytes() == b"a cruise"
    for _ in range(2):
        run("record", "-o", f"{tmp_path}/new/", stdin=log([0]))
    assert sorted(os.listdir(tmp_path / "new")) == [
        "navtty-20240528T200000Z-0000.pcap", "navtty-20240528T200000Z-0001.pcap"]


def test_rotation_by_time_to_two_disks(tmp_path):
    run("record", "--rotate", "1m", "-o", f"{tmp_path}/a/", "-o", tmp_path / "b.pcap",
        stdin=log(range(30, 150)))
    files = sorted(tmp_path.glob("a/*"))
    assert [path.name[16:22] for path in files] == ["200030", "200100", "200200"]
    assert [len(decode(path)) for path in files] == [30, 60, 30]
    assert [p.read_bytes() for p in sorted(tmp_path.glob("b-*"))] == [p.read_bytes() for p in files]


def test_rotation_by_size_repeats_the_settings(tmp_path):
    packets = sample_packets()
    data = pcaps.pcap(packets[:3] + [packets[4]] * 100, pcaps.RECORDING)
    run("record", "--max-size", "4K", "-o", tmp_path, stdin=data)
    files = [path.read_bytes() for path in sorted(tmp_path.iterdir())]
    assert all(3900 < len(data) <= 4096 for data in files[:-1])
    recordings = [pcaps.read_recording(data) for data in files]
    assert b"".join(map(joined, recordings)) == HDT * 100
    assert all({pcaps.PORT, pcaps.LINE, pcaps.CLOCK} <= {p.kind for p in r} for r in recordings)


def test_several_live_sources_survive_kill_9(tmp_path):
    path, port = tmp_path / "live.pcap", free_port()
    with pty() as (gyro, device), udp_socket() as sensor, \
            Running("record", "-o", path, f"{device},4800", f"udp:{port}") as command:
        command.wait_until_reading()
        gyro.write(HDT)
        sensor.sendto(HDT, ("127.0.0.1", port))
        wait_for(lambda: path.read_bytes().count(HDT) == 2)
        command.kill()
    assert {r["port"] for r in decode(path)} == {1000, 1001}
    assert device.encode() in path.read_bytes()


def test_the_end_of_one_source_is_reported(tmp_path):
    with pty() as (gyro, device), Running("record", "-o", tmp_path, device, "-") as command:
        command.wait_until_reading()
        gyro.close()
        await_message(command, f"{device} has ended")


def test_recording_into_a_pipe_ends_with_its_reader():
    with Running("record", "-o", "-") as command:
        command.stdout.close()
        command.stdin.write(HDT)
        assert command.wait(TIME_LIMIT_S) == 1


def recorded(directory):
    """A file that could not be written may go at any time."""
    files = []
    for path in sorted(directory.rglob("*.pcap")):
        with contextlib.suppress(FileNotFoundError):
            files.append(path.read_bytes())
    return files


def send_until_recorded(command, directory):
    """Returns how many frames it took."""
    sent, before = 0, b"".join(recorded(directory)).count(HDT)
    while b"".join(recorded(directory)).count(HDT) == before:
        assert sent < 10 * TIME_LIMIT_S
        sent += command.stdin.write(HDT) // len(HDT)
        time.sleep(0.1)
    return sent


def fill_the_disk(command, directory):
    """Leaves room for a part of a packet, and returns how many frames it sent."""
    limit = len(recorded(directory)[-1]) + 10
    resource.prlimit(command.pid, resource.RLIMIT_FSIZE, (limit, resource.RLIM_INFINITY))
    command.stdin.write(HDT * 50)
    await_message(command, "being lost")
    resource.prlimit(command.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    return 50


@pytest.mark.slow
@pytest.mark.parametrize("target", ["one.pcap", "many/"])
def test_a_full_disk_is_reported_and_the_gap_is_exact(target, tmp_path):
    with Running("record", "-o", f"{tmp_path}/{target}") as command:
        command.stdin.write(HDT)
        wait_for(lambda: HDT in b"".join(recorded(tmp_path)))
        sent = 1 + fill_the_disk(command, tmp_path) + send_until_recorded(command, tmp_path)
        assert "records are missing" in command.end(status=1)[1]
    packets = [packet for data in recorded(tmp_path) for packet in pcaps.read_recording(data)]
    kinds = [packet.kind for packet in packets if packet.kind != pcaps.PORT]
    assert kinds[:3] == [pcaps.FRAME, pcaps.LOSS, pcaps.FRAME]
    lost = sent - kinds.count(pcaps.FRAME)
    assert [p.event for p in packets if p.kind == pcaps.LOSS] == [
        struct.pack(">QQ", lost, lost * len(HDT))]


@pytest.mark.slow
def test_a_file_that_is_deleted_starts_again_and_stays_whole(tmp_path):
    path = tmp_path / "one.pcap"
    with Running("record", "-o", path) as command:
        command.stdin.write(HDT * 100)
        wait_for(lambda: b"".join(recorded(tmp_path)).count(HDT) == 100)
        path.unlink()
        await_message(command, "was deleted")
        send_until_recorded(command, tmp_path)
        await_message(command, "resumed")
        fill_the_disk(command, tmp_path)
        command.communicate(timeout=TIME_LIMIT_S)
    assert HDT in joined(pcaps.read_recording(path.read_bytes()))


@pytest.mark.slow
def test_a_named_pipe_waits_for_a_slow_disk(tmp_path):
    size = 20 * 2**20
    with subprocess.Popen(["head", "-c", str(size), "/dev/zero"], stdout=subprocess.PIPE) as zeros:
        fd = zeros.stdout.fileno()
        with Running("record", "-o", "-", f"/dev/fd/{fd}", pass_fds=[fd]) as command:
            # It has had its chance to run ahead.
            with contextlib.suppress(subprocess.TimeoutExpired):
                zeros.wait(1)
            assert len(joined(pcaps.read_recording(command.end(status=1)[0]))) == size


@pytest.mark.slow
def test_a_stalled_disk_holds_up_neither_the_input_nor_the_other_copy(tmp_path):
    os.mkfifo(tmp_path / "stalled")
    stalled = os.open(tmp_path / "stalled", os.O_RDONLY | os.O_NONBLOCK)
    copy = tmp_path / "copy.pcap"
    with open(stalled, "rb") as slow, pty() as (sensor, device), \
            Running("record", "-o", tmp_path / "stalled", "-o", copy, device) as command:
        command.wait_until_reading()
        for _ in range(2000):
            sensor.write(HDT)
        wait_for(lambda: copy.read_bytes().count(HDT) == 2000)
        command.terminate()
        os.set_blocking(stalled, True)
        assert slow.read() == copy.read_bytes()


@pytest.mark.slow
def test_wiresharks_tools_work_on_recordings(tmp_path):
    def tool(*arguments):
        return subprocess.run(arguments, cwd=tmp_path, check=True, capture_output=True).stdout

    (tmp_path / "even").write_bytes(record(stdin=log(range(0, 20, 2))))
    (tmp_path / "odd").write_bytes(record(stdin=log(range(1, 20, 2))))
    summary = tool("capinfos", "-S", "even")
    assert b"nanosecond pcap" in summary and b"1716926418.000000000" in summary
    tool("mergecap", "-w", "both", "even", "odd")
    tool("editcap", "-A", "2024-05-28T20:00:05Z", "-B", "2024-05-28T20:00:09Z", "both", "cut")
    assert [r["heading_deg"] for r in decode(tmp_path / "both")] == list(range(20))
    assert [r["heading_deg"] for r in decode(tmp_path / "cut")] == [5, 6, 7, 8]


@pytest.mark.slow
def test_record_replay_and_record_again_on_the_whole_corpus():
    def contents(packets):
        frames = [(p.header.format, p.values, p.raw) for p in packets if p.kind == pcaps.FRAME]
        return frames, joined(packets)

    paths = [path for path in sorted(corpus().glob("*/**/*"))
             if path.suffix in (".log", ".nmea", ".bin", ".pd0")]
    assert len(paths) > 50
    for path in paths:
        first = run("record", "-o", "-", path, status=None).stdout
        played = run("replay", "--fast", stdin=first).stdout
        second = run("record", "-o", "-", stdin=played, status=None).stdout
        packets = pcaps.read_recording(first)
        assert contents(packets) == contents(pcaps.read_recording(second)), path
        assert played == joined(packets), path
        assert played == path.read_bytes() or packets[-1].header.stamp_source, path
        assert run("decode", stdin=first, status=None).stdout == run(
            "decode", path, status=None).stdout, path


def test_replay_keeps_the_pace_and_skips_a_break():
    with udp_socket() as receiver:
        name = "udp:%d" % receiver.getsockname()[1]
        start = time.monotonic()
        run("replay", "-s", 10, "-o", name, stdin=log([0, 1, 3]) + b"2034-01-01T00:00:00Z " + HDT)
        assert time.monotonic() - start >= 0.3
        assert [receiver.recv(99) for _ in range(4)][2:] == [sentence("HEHDT,3.0,T"), HDT]
    start = time.monotonic()
    assert run("replay", "--baud", 4800, stdin=HDT * 7).stdout == HDT * 7
    assert time.monotonic() - start >= 6 * len(HDT) / 480


def test_replay_sends_each_port_its_own_way(tmp_path):
    with Running("replay", "-o", "0=pty", "-o", f"1=file:{tmp_path}/motion", SAMPLE) as command:
        path = command.line(command.stderr).split()[-1]
        with open(os.open(path, os.O_RDONLY | os.O_NOCTTY), "rb", buffering=0) as port:
            assert port.read(99) == HDT
            command.end()
    assert (tmp_path / "motion").read_bytes() == b"\xff\xfe" + TSS1
    assert "no bytes" in run("replay", "-o", "9=-", SAMPLE, status=1).stderr


def test_a_time_limit_ends_a_replay():
    assert b"59.0" not in run("replay", "--seconds", 0.1, stdin=log([0, 59, 118, 177])).stdout


def test_a_signal_ends_a_replay():
    with Running("replay") as command:
        command.stdin.write(log([0, 59]))
        command.line()
        command.send_signal(signal.SIGINT)
        assert not command.end()[0]

# SPDX-License-Identifier: GPL-2.0-only OR MIT
import math
import random
import struct

import pytest

from harness import assert_has, corpus, decode, encode, json_lines, run
from vectors_oxts import MINUTE, mcom, packet, structure_b

OFFSET_17_S = bytes(7) + struct.pack("b", -17 * 2 + 1)
DEGREES = math.degrees(1)

# The channel, its bytes, and its group in the detail
CHANNELS = [
    (0, struct.pack("<i4B", 999, 12, 6, 255, 33),
     {"time_and_modes": {"gps_minute": None, "satellites": 12, "position_mode_text": "rtk_integer",
                         "velocity_mode": None, "orientation_mode": 33}}),
    (1, struct.pack("<8b", 25, -23, 24, 0, 0, 0, 0, 1),
     {"innovations_1": {"position_x_sigma": 1.2, "position_y_sigma": -1.2,
                        "position_z_sigma": None, "heading_sigma": 0}}),
    (3, struct.pack("<3H2B", 10, 20, 40000, 149, 255),
     {"position_accuracy": {"north_m": 0.01, "east_m": 0.02, "down_m": 40, "umac_status": None}}),
    (5, struct.pack("<3H2B", 10, 20, 30, 150, 0),
     {"orientation_accuracy": {"heading_deg": None, "age": 150}}),
    (6, struct.pack("<3h2B", -200, 0, 0, 0, 0xF7),
     {"gyro_bias": {"x_dps": -0.001 * DEGREES, "primary_gps_l1_measurements": 7,
                    "primary_gps_l2_measurements": None}}),
    (15, struct.pack("<3H2B", 100, 0, 50, 0, 0),
     {"antenna_orientation_accuracy": {"heading_deg": 0.01 * DEGREES, "separation_m": 0.05}}),
    (16, struct.pack("<3hBb", 1, 2, 3, 1, -35),
     {"vehicle_rotation": {"heading_deg": None, "utc_offset_s": -18}}),
    (19, b"220907ab", {"software": {"version": "220907ab"}}),
    (20, struct.pack("<h6s", 250, b"AB"), {"corrections": {"age_s": 2.5, "station": "AB"}}),
    (21, struct.pack("<2i", 0, 77), {"disk": {"space_kib": None, "log_size_kib": 77}}),
    (23, struct.pack("<2H4B", 65535, 10801, 0, 0, 0, 10),
     {"running": {"lag_ms": None, "uptime_s": 181 * 60, "ptp_status_text": "locked"}}),
    (23, struct.pack("<2H4x", 5, 20701), {"running": {"uptime_s": 169 * 3600}}),
    (24, struct.pack("<iHbB", 0, 5, 5, 0), {"falling_trigger": {"time_ms": None, "count": None}}),
    (26, struct.pack("<3h2B", -1500, 2, 3, 0, 0), {"output_displacement": {"x_m": -1.5}}),
    (27, bytes([3, 4, 18, 0, 1, 0, 255, 255]),
     {"heading_search": {"quality_text": "rtk_integer", "type": None, "status_text": "disabled",
                         "remaining_ambiguities": None}}),
    (30, bytes([1, 2, 255, 0, 0, 128, 9, 0]),
     {"versions": {"os_version_3": None, "script_version": None, "serial_number": 9}}),
    (31, bytes(range(8)), {"channel_data": "0001020304050607"}),
    (37, struct.pack("<hH4B", 100, 1, 15, 255, 1, 3),
     {"heading_misalignment": {"angle_deg": None, "position_satellites": 15,
                               "velocity_satellites": None}}),
    (41, bytes([22, 30, 34, 6, 192, 168, 1, 2]),
     {"ports": {"serial_1_baud_text": "512000", "serial_2_baud_text": "1000000",
                "serial_3_baud": None, "wifi_address": "192.168.1.2"}}),
    (42, bytes(6) + b"\x89\0", {"heading_lock": {"mode": None}}),
    (45, struct.pack("<IH2B", 7, 60000, 15, 0),
     {"wheel_speed_counts": {"count": 7, "time_ms": None, "unchanged_s": 1.5}}),
    (48, struct.pack("<h6B", -1, 9, 255, 0, 0, 1, 2),
     {"datum": {"undulation_m": None, "hdop": 0.9, "pdop": None, "ellipsoid_text": "grs80"}}),
    (49, struct.pack("<H6B", 37500, 50, 0, 0, 255, 255, 255),
     {"omnistar": {"frequency_hz": 1557500000, "snr_db": 10, "serial_number": None}}),
    (56, bytes([0x70, 0, 0, 15, 9, 3, 95, 33]),
     {"secondary_gnss": {"antenna_power": None, "antenna_status_text": "open", "baud": None,
                         "core_temperature_c": 25, "supply_v": 3.3}}),
    (57, struct.pack("<3h2B", 30000, -1, 0, 0, 3),
     {"distant_antenna_position": {"x_m": 90, "y_m": -0.003}}),
    (59, struct.pack("<H2B2H", 0, 0, 0, 65535, 9550),
     {"imu": {"calibration_gps_day": None, "temperature_c": 25.5}}),
    (66, struct.pack("<2i", -123456789, -1 << 31),
     {"local_origin": {"latitude_deg": -12.3456789, "longitude_deg": None}}),
]


def times(stream):
    return [record.get("sensor_time") for record in decode(stream, "--all")]


def test_channels_and_their_validity():
    records = decode(b"".join(packet(channel=number, data=data) for number, data, _ in CHANNELS))
    assert_has([record["detail"] for record in records], [detail for _, _, detail in CHANNELS])


@pytest.mark.parametrize("specification, marine", [("mcom,channels=ncom", True), ("ncom", False)])
def test_channels_as_ncom_reads_them(specification, marine):
    stream = b"".join(packet(channel=number, data=data, sync=0xE7, marine=marine)
                      for number, data, _ in CHANNELS if number in (15, 37, 48))
    assert_has([record["detail"] for record in decode(stream, "-f", specification)], [
        {"antenna_orientation_accuracy": {"heading_deg": 0.001 * DEGREES, "separation_m": 0.005}},
        {"heading_misalignment": {"angle_deg": 0.01 * DEGREES}},
        {"datum": {"undulation_m": -0.005}}])


def test_any_channel_comes_back():
    rng = random.Random(4)
    stream = b"".join(
        packet(channel=number, data=data) for number in range(100)
        for data in (rng.randbytes(6) + bytes(2), rng.randbytes(8), b"\xff" * 8, bytes(8)))
    records = decode(stream, "--all")
    assert len(records) == 400
    assert encode("mcom", *records) == stream


def test_a_channel_is_made_from_its_names():
    detail = {"channel": 32, "innovations_2": {"heading_lock_sigma": -0.5}}
    assert encode("mcom", {**mcom(1)[1], "detail": detail})[74:83] == \
        bytes([32, 0, 0, 0, 0, 256 - 9, 0, 0, 0])


def test_time_across_packets():
    stream = (packet(time_ms=59970, channel=2) + packet(time_ms=59980) +
              packet(time_ms=59990, channel=16, data=OFFSET_17_S) + structure_b() +
              packet(time_ms=0, channel=2) +
              packet(status=22, time_ms=59995, channel=43,
                     data=struct.pack("<iHbB", MINUTE, 59995, -25, 1)) +
              packet(time_ms=10, channel=2) + packet(status=1, channel=2) + packet(channel=2))
    assert times(stream) == [time and f"2017-10-19T03:16:{time}Z" for time in [
        None, "41.980", "42.990", None, "43.000", "42.994900", "43.010", None, None]]
    assert_has([record["detail"] for record in decode(stream)[1:3]], [
        {"gps_time": "2017-10-19T03:16:59.980", "utc_offset_source": "table"},
        {"utc_offset_s": -17, "utc_offset_source": "sensor"}])


def test_a_late_packet_from_the_minute_before():
    stream = packet(time_ms=59980) + b"".join(
        packet(time_ms=time_ms, channel=2) for time_ms in (0, 59990, 10))
    assert times(stream) == [f"2017-10-19T03:16:{second}Z"
                             for second in ("41.980", "42.000", "41.990", "42.010")]


def test_a_status_only_packet_names_the_minute_up_to_its_end():
    stream = packet(time_ms=5) + packet(status=10) + packet(time_ms=59990, channel=2)
    assert times(stream)[2] == "2017-10-19T03:16:41.990Z"


@pytest.mark.parametrize("time, warned", [({}, True), ({"sensor_time": "03:16:04"}, False)])
def test_a_time_that_goes_out_as_zero_is_reported(time, warned):
    record = {"heading_deg": 1, "roll_deg": 2, "pitch_deg": 3, **time}
    done = run("encode", "-t", "ncom", stdin=json_lines(record))
    assert ("time_of_day_s" in done.stderr) == warned


def test_an_encoded_stream_carries_its_time():
    sent = [f"{time}Z" for time in (
        "2016-12-31T23:59:42.990", "2016-12-31T23:59:43.000", "2016-12-31T23:59:43.010",
        "2016-12-31T23:59:43.020", "2024-05-06T07:08:09.123")]
    stream = encode("mcom", *({**mcom(1)[1], "sensor_time": time} for time in sent))
    assert list(stream[74::84]) == [0, 0, 16, 0, 0]
    assert list(stream[66::84]) == [0, 1, 2, 3, 4]
    assert times(stream) == sent


@pytest.mark.parametrize("at, kept", [(10, {}), (30, {"rate_x_dps"}),
                                      (70, {"rate_x_dps", "roll_deg"})])
def test_early_checksums(at, kept):
    damaged = bytearray(packet())
    damaged[at] ^= 1
    assert decode(bytes(damaged), "-f", "mcom", status=1) == []
    records = decode(bytes(damaged), "-f", "mcom,checksums=early", status=0 if kept else 1)
    assert [(record["health"], record.keys() & {"rate_x_dps", "roll_deg", "heave_up_m"})
            for record in records] == ([("degraded", kept)] if kept else [])


def test_the_last_checksum_does_not_excuse_an_early_one():
    damaged = bytearray(packet())
    damaged[5] += 1
    damaged[30] -= 1
    assert decode(bytes(damaged), "-f", "mcom", status=1) == []


def test_status_only_and_reserved_packets():
    assert_has(decode(packet(status=10) + packet(status=12)),
               [{"roll_deg": None, "health": "unknown",
                 "detail": {"time_and_modes": {"gps_minute": MINUTE}}}])


def test_mcom_with_the_sync_of_ncom_stays_mcom():
    stream = b"".join(packet(time_ms=time_ms, sync=0xE7) for time_ms in range(1, 257))
    assert {record["type"] for record in decode(stream, "--all")} == {"mcom"}


def test_recording():
    path = corpus("oxts/ncom_two_packets.bin")
    assert_has(decode(path, "--all"), [
        {"type": "ncom", "lat_deg": 58.037722605, "lon_deg": 12.796579564, "altitude_m": 104.176,
         "specific_force_z_mps2": -9.8042, "pitch_deg": 0.022784 * DEGREES, "health": "ok",
         "heading_deg": 360 - 2.052373 * DEGREES, "roll_deg": -0.037954 * DEGREES},
        {"type": "ncom", "heading_deg": None, "roll_deg": None, "health": "settling",
         "sensor_time": "2017-10-19T03:16:04.013Z"}], 1e-4)

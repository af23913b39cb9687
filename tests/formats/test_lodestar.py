# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The multiplex packet, and what spans several of a Lodestar's messages."""
import pytest

from harness import assert_has, corpus, decode, encode, json_lines, run, sentence
from vectors_lodestar import LOGGED_TEXT, bist, nav, packet, tms, u48
from vectors_rdi import PD4_UP, as_hex, ensemble, fixed_leader, variable_leader

ZDA = b"$GPZDA,162408.00,02,04,2007,,*6C\r\n"
TMS = packet(208, tms(1234101010, 1254273030984001))
NAV = packet(213, nav(1234567890))
NAV_UTC = "2009-09-30T01:10:31.450881Z"


def details(stream, key):
    return [record["detail"].get(key) for record in decode(stream)]


def test_any_telegram_is_unwrapped_and_wrapped_again():
    stream = b"".join([
        packet(61, ZDA, timestamp_us=0x101010),
        packet(0, b"INS RST"),
        packet(512, b"ok\r\n", timestamp_us=1),
        packet(158, b"*000114.573\r\n"),
        packet(143, b" 1562.331\r\n"),
        packet(255, sentence("HEHDT,16.00,T"), sid=5),
        packet(140, u48(900) + PD4_UP, timestamp_us=1000),
        packet(140, as_hex(PD4_UP)),
        packet(141, ensemble(fixed_leader(0x10), variable_leader(16, 16, 16))),
        packet(213, nav(1), sid=3),
        packet(213, b"short"),
    ])
    records = decode(stream, "--all")
    assert [record["type"] for record in records] == [
        "zda", "lodestar-command", "lodestar-command", "digiquartz", "valeport", "hdt", "pd4",
        "pd4", "pd0", "lodestar-nav", "lodestar-mux"]
    assert_has(records[3], {"pressure_kpa": 14.573 * 6.894757, "detail": {"reading": 14.573}})
    assert_has(records[6]["detail"]["multiplex"], {"timestamp_s": 1e-3, "trigger_time_s": 9e-4})
    assert encode("lodestar-mux", *records) == stream


@pytest.mark.parametrize("specification, record, expected", [
    ("zda,mux=yes", {"sensor_time": "2007-04-02T16:24:08Z"}, packet(61, ZDA)),
    ("psondep,mux=yes,sid=4,timestamp=yes", {"depth_m": 1, "system_time_s": 2},
     packet(145, sentence("PSONDEP,1.00,,M"), sid=4, timestamp_us=2000000)),
    ("digiquartz,unit=kpa,mux=yes", {"pressure_kpa": 1}, packet(159, b"*00011.000\r\n")),
    ("hdt,mux=yes", {"heading_deg": 1}, packet(255, sentence("HEHDT,1.00,T"))),
    ("hdt,mux=yes,mid=1023", {"heading_deg": 1}, packet(1023, sentence("HEHDT,1.00,T"))),
    ("lodestar-command,mux=yes", {"detail": {"text": "GC RST"}}, packet(0, b"GC RST\r\n")),
    ("lodestar-command,mux=yes,channel=log", {"detail": {"text": "ok"}}, packet(512, b"ok\r\n")),
])
def test_envelope_is_chosen(specification, record, expected):
    assert encode(specification, record) == expected


def test_payload_has_a_limit():
    largest = {"detail": {"payload": "10" * 2047}}
    assert details(encode("lodestar-mux", largest), "payload") == ["10" * 2047]
    done = run("encode", "-t", "lodestar-mux", status=1,
               stdin=json_lines({"detail": {"payload": "10" * 2048}}))
    assert "2047" in done.stderr


@pytest.mark.parametrize("damage", [
    NAV[:-3] + bytes([NAV[-3] ^ 1]) + NAV[-2:],
    NAV[:20],
    NAV[:20] + b"\x10\x41" + NAV[20:],
    b"\x10" * 100001,
    b"\x10\x02\x10" * 100000 + b"\x10",
], ids=["checksum", "cut short", "lone DLE", "all DLE", "starts within starts"])
def test_damage_costs_no_later_packet(damage):
    # The last pattern is also a run of sound Atlas frames, which have no checksum.
    types = [record["type"] for record in decode(damage + NAV) if record["type"] != "atlas"]
    assert types == ["lodestar-nav"]


def test_logged_text_is_wrapped_again():
    records = decode(LOGGED_TEXT)
    assert_has(decode(encode("lodestar-log", *records)), records)


def test_system_time_becomes_utc():
    restarted = packet(213, nav(1000000))
    no_source = packet(208, tms(1234101010, 1254273030984001, source=0))
    records = decode(NAV + TMS + NAV + packet(61, ZDA, timestamp_us=1234567890) + restarted +
                     no_source + NAV)
    assert [r.get("sensor_time") for r in records if r["type"] == "lodestar-nav"] == [
        None, NAV_UTC, None, None]
    assert records[3]["detail"]["timestamp_utc"] == NAV_UTC


def test_text_time_message_dates_too():
    stream = packet(129, sentence("PSONTMS,1234.101010,1254273030.984001,4,A")) + NAV
    assert decode(stream)[1]["sensor_time"] == NAV_UTC


def test_sd_card_files():
    def header(sequence, clock):
        return packet(244, b"201,123456-789,%d,20090930%s,2" % (sequence, clock),
                      timestamp_us=1234000000)

    records = decode(header(4, b"011030") + NAV + TMS + header(5, b"011030") + NAV +
                     header(8, b"120000") + NAV)
    assert_has(records[1], {"sensor_time": None,
                            "detail": {"approximate_utc": "2009-09-30T01:10:30.567890Z"}})
    assert records[4]["sensor_time"] == NAV_UTC
    assert [records[i]["detail"].get("files_missing") for i in (0, 3, 5)] == [None, None, 2]
    assert_has(records[6], {"sensor_time": None,
                            "detail": {"approximate_utc": "2009-09-30T12:00:00.567890Z"}})


@pytest.mark.parametrize("numbers, message", [
    ((1, 2, 3), "123"), ((0, 1, 2), "012"), ((1, 3), None), ((2, 3), None), ((1, 1, 2, 3), "123"),
    ((1, 3, 2), None),
])
def test_settings_are_joined(numbers, message):
    stream = b"".join(packet(216, bytes([3, number]) + b"%d" % number) for number in numbers)
    assert details(stream, "message") == [None] * (len(numbers) - 1) + [message]


def test_text_is_joined_by_identifier():
    parts = ["02,01,07,a, b", "01,01,08,other", "02,02,07, c", "02,01,07,x", "02,02,09,y"]
    stream = b"".join(sentence("HETXT," + part) for part in parts)
    assert details(stream, "message") == [None, "other", "a, b c", None, None]


def test_text_of_two_talkers_is_not_joined():
    stream = sentence("HETXT,02,01,07,a") + sentence("GPTXT,02,02,07,b")
    assert details(stream, "message") == [None, None]


def test_self_test_is_joined_from_text():
    text = bist(imu=0x11).hex()
    records = decode(sentence("HETXT,02,01,91," + text[:60]) +
                     sentence("HETXT,02,02,91," + text[60:]))
    assert_has(records, [{"type": "txt"},
                         {"type": "lodestar-bist", "health": "invalid", "system_time_s": 2,
                          "detail": {"bist_imu_flags": ["no_go", "x_gyro_problem"]}}])


def observation(time, address=7):
    return sentence(f"PSONLOBS,{time},{address},1200000.0,1490.0,1500.0,71.0,-2.0,,A")


def setup(time):
    return (sentence(f"PSONLVR,{time},,,,1.5,2.5,3.5" + 10 * ",") +
            sentence(f"PSONBCN,{time},7,28.25,-88.5,1693.0,200.0,25500,0.0,0.0") +
            sentence(f"PSONBCN,{time},8,29.25,-89.5,1600.0,100.0,25500,0.0,0.0"))


def test_observation_gets_its_beacon_and_lever_arms():
    records = decode(setup(100) + observation(280) + observation(280.001) + observation(200, 9))
    assert_has(records[3:], [
        {"health": "ok",
         "detail": {"usable": 1, "range_m": 750, "beacon": {"lat_deg": 28.25, "age_s": 180},
                    "lever_arms": {"transceiver_forward_m": 2.5}}},
        {"health": "degraded",
         "detail": {"usable": 0, "range_m": None, "beacon": {"lat_deg": None}}},
        {"detail": {"usable": 0, "beacon": None}},
    ])


@pytest.mark.parametrize("stamp, times", [("-86390", (-10, -171)), ("", (500, 681)),
                                          ("0", (-500, -681))])
def test_age_across_midnight_and_without_stamps(stamp, times):
    assert details(setup(stamp) + b"".join(map(observation, times)), "usable")[3:] == [1, 0]


@pytest.mark.parametrize("arguments", [(), ("-f", "valeport")], ids=["detected", "named"])
def test_real_valeport(arguments):
    records = decode(corpus("other/armstrong_valeport.log"), *arguments)
    assert [record["type"] for record in records] == ["valeport"] * 727
    assert_has(records[0], {"sound_speed_mps": 1507.356, "water_temperature_c": 16.628})


def test_lone_number_is_no_sound_speed():
    assert decode(b"depth 1562.331\r\ndepth 1562.332\r\ndepth 1562.333\r\n", status=1) == []


@pytest.mark.parametrize("word, bits", [("imu", 35), ("cca", 33), ("ahrs", 4), ("ains", 37)])
def test_self_test_health_agrees_with_the_status_words(word, bits):
    """The module judges the bits by masks of its own."""
    records = decode(b"".join(packet(217, bist(**{word: 1 << bit})) for bit in range(bits)))
    for health in {record["health"] for record in records}:
        value = sum(1 << bit for bit in range(bits) if records[bit]["health"] == health)
        explained = run("status", "--explain", f"bist_{word}", f"{value:X}").stdout.decode()
        assert f": {health}\n" in explained

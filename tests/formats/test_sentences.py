# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Odd and damaged sentences, and statuses that speak for the sentences after them."""
import pytest

from harness import assert_has, decode, encode, run, sentence

KNOT = 1852 / 3600
FIX = "4807.5,N,01130.0,E"
ATTITUDE = sentence("PSXN,23,1.00,2.00,3.00,-0.50")
CYCLE = sentence("HEHDT,67.80,T") + sentence("PHTRO,4.50,M,12.30,T") + sentence("PHLIN,0,0,0.5")


def phinf(word):
    return sentence(f"PHINF,{word:08X}")


def healths(stream):
    return [record["health"] for record in decode(stream)]


@pytest.mark.parametrize("body, expected", [
    ("GPVTG,054.7,034.4,005.5,010.2", {"course_deg": 54.7, "speed_mps": 5.5 * KNOT}),
    ("GPVTG,054.7,,,036.0", {"course_deg": 54.7, "speed_mps": 10}),
    ("GPVTG,NaN,T,-nan,M,1.0,N,1.9,K,A", {"course_deg": None, "speed_mps": KNOT, "health": "ok"}),
    (f"GPGGA,120824,{FIX},9,06,2.1,00176,m,,,,", {"altitude_m": 176, "health": "ok"}),
    (f"GPRMC,120824.76,A,{FIX},00.0,000.0,130305,01.,W", {"lat_deg": 48.125, "health": "ok"}),
    (f"GPRMC,120824,A,{FIX},0,-1.0,130305,,,A", {"course_deg": None, "lat_deg": 48.125}),
    (f"GPRMC,120824,A,{FIX},,,130305,,,C,V", {"lat_deg": 48.125, "health": "degraded"}),
    (f"GPRMC,120824,A,{FIX},0.5,3.0,010611,,D", {"health": "ok", "detail": {"mode": "D"}}),
    ("GPRMC,212614.879,A,4839.9488,N,00214.8863,E,0.56,344.41,181207,0,A",
     {"course_deg": 344.41, "health": "ok", "detail": {"variation_east_deg": 0, "mode": "A"}}),
    ("GPRMC,000231.099,A,4829.0005,N,00022.0015,E,0.15,212.28,2208-1,,,A",
     {"course_deg": 212.28, "sensor_time": "00:02:31.099", "impossible_value": True}),
    ("GPGLL,3728.0549,N,12213.8639,W,014413.076,N,V", {"lat_deg": None, "health": "invalid"}),
    ("GPTXT,TELIT SW Version: SL869 v3.1.2.1 -STD -N96", {"type": "nmea"}),
    ("PSIMSSB,083733.036,M17,A,NRy,C,N,F,0.000,0.000,0.000,20.000,T,0.003731,",
     {"health": "degraded"}),
    ("PSIMSSB,083733.036,M17,A,ExD,C,N,M,1.000,2.000,3.000,0.500,N,,", {"health": "ok"}),
    ("GPRMC,120824,A,4807.5,N", {"health": "degraded"}),
    ("HEHDT,218.19", {"heading_deg": 218.19}),
    ("PASHR,POS,0,06,120824.00", {"type": "nmea"}),
    ("PSXN,10,015,1,2", {"type": "nmea"}),
])
def test_an_odd_sentence_is_read(body, expected):
    assert_has(decode(sentence(body)), [expected])


@pytest.mark.parametrize("telegram", [
    b"$HEHDT,21\r\n",
    b"$HEHDT,123.45,T*1\r\n",
    b"$HEHDT,123.45,T*E\r\n",
    b"$GPGGA,120824,4807.5,N,01130.0,E,1,06,2.1,17\r\n",
    sentence(f"GPGGA,120824,{FIX},1,06,2.1,577,F,,,,"),
    sentence("GPRMC,000344.03,A,4808.9992,N,4,02.3"),
    sentence(f"GPRMC,120824,A,{FIX},0.5,3.0,010611,3.1,A"),
    sentence("PHINF,0000020"),
    b"$C067.8P04.5R12.3*00\r\n",
    b":000000  0089H 1234  567\r\n",
])
def test_a_damaged_telegram_is_rejected(telegram):
    assert decode(telegram, status=1) == []


def test_a_checksum_may_lack_its_leading_zero():
    assert_has(decode(b"$PSXN,23,0.231,0.174,309.56,0.000*3\r\n", "--all"),
               [{"checksum": "ok", "heading_deg": 309.56, "heave_up_m": 0}])


def test_psxn20_judges_part_by_part():
    stream = b"".join(sentence(f"PSXN,20,{parts}") + ATTITUDE
                      for parts in ("2,0,0,0", "0,0,0,1", "0,0,2,0", "0,2,2,2"))
    assert_has(decode(stream)[1::2], [
        {"health": "ok", "heading_deg": 3},
        {"health": "degraded", "roll_deg": 1},
        {"health": "degraded", "heading_deg": None, "roll_deg": 1, "heave_up_m": 0.5,
         "detail": {"marked_invalid": {"heading_deg": 3}}},
        {"health": "invalid", "roll_deg": None, "heave_up_m": None},
    ])


def test_a_status_expires():
    good = sentence("PSXN,20,0,0,0,0")
    assert healths(good + ATTITUDE * 1001)[-2:] == ["ok", "unknown"]
    log = b"".join(b"2024-05-28T20:00:0%d.000000Z %s" % line
                   for line in ((0, good), (4, ATTITUDE), (6, ATTITUDE)))
    assert healths(log) == ["ok", "ok", "unknown"]


@pytest.mark.parametrize("word, expected", [
    (0, ["ok", "ok", "ok"]),
    (0x4000_0020, ["settling", "settling", "settling"]),
    (0x0000_0008, ["ok", "ok", "settling"]),
    (0x0000_0001, ["invalid", "degraded", "degraded"]),
    (0x8000_0000, ["invalid", "invalid", "invalid"]),
    # An INS that navigates, with GNSS and time; then also in fine alignment; with HRP invalid
    (0x2000_0102, ["ok", "ok", "ok"]),
    (0x3000_0102, ["degraded", "degraded", "degraded"]),
    (0x2400_0000, ["invalid", "invalid", "invalid"]),
])
def test_phinf_judges_the_next_cycle(word, expected):
    assert healths(phinf(word) + CYCLE)[1:] == expected


def test_a_phins_keeps_its_roll():
    recorded = b"$PHINF,30000102*75\r\n"
    status, attitude = decode(recorded + b"$PHTRO,0.50,M,0.44,T*4D\r\n")
    assert status["detail"] == {"ins_user_status": 0x3000_0102}
    assert_has(attitude, {"roll_deg": 0.44, "pitch_deg": 0.5})
    assert encode("phinf", status) == recorded


@pytest.mark.parametrize("end, unnamed, ixblue", [
    ("0.000,0.000,0.000,1,1", "degraded", "degraded"),
    ("0.020,0.020,0.011,1,1", "unknown", "degraded"),
    ("0.000,0.000,0.500,1,0", "unknown", "ok"),
    (",,,2,0,", "unknown", "ok"),
])
def test_pashr_flags_are_read_only_as_far_as_the_sender_is_known(end, unnamed, ixblue):
    telegram = sentence(f"PASHR,200000.256,26.99,T,-0.81,-0.42,-0.12,{end}")
    dialect = "other" if unnamed == "unknown" else "ixblue"
    record, = decode(telegram)
    assert record["health"] == unnamed and f",dialect={dialect}," in record["assumed"]
    assert_has(decode(telegram, "-f", "pashr,dialect=ixblue"), [{"health": ixblue}])


def test_phinf_leaves_another_talker_alone():
    assert healths(phinf(0x20) + sentence("GPHDT,1.0,T")) == ["settling", "unknown"]


def test_an_aligning_octans_converts_to_no_healthy_telegram():
    stream = (CYCLE + phinf(0x4000_0020)) * 2
    assert run("convert", "-t", "tss2", stdin=stream).stdout == b":06780  0050f 1226  0450f\r\n" * 2
    assert run("convert", "-t", "hdt", stdin=stream).stdout == sentence("HEHDT,,T") * 2


def test_ham_custom_takes_any_checksum():
    stream = b"$HEHDT,67.80,T*00\r\n$HEHDT,67.80,T\r\n"
    assert_has(decode(stream, "-f", "ham-custom"),
               [{"heading_deg": 67.8, "checksum": "absent"}] * 2)
    assert len(decode(stream, "-f", "hdt")) == 1


def test_a_bundle_sends_its_lesser_members_empty():
    assert encode("motion-sensor3", {"heave_up_m": 0.5}) == \
        sentence("PHLIN,,,0.500") + sentence("PHSPD,,,") + phinf(0)


def test_disowned_values_go_out_again_only_with_their_flag():
    example = b"$PSXN,11,014,-4.000e-03,-1.350e-02,1.254e-01,0.000e+00,0.000e+00,0.000e+00,*0B\r\n"
    assert encode("psxn014", *decode(example)) == example
    judged = decode(sentence("PSXN,20,0,0,2,0") + ATTITUDE)[1]
    assert encode("psxn23", judged) == sentence("PSXN,23,1.00,2.00,,-0.50")


def test_an_empty_xdr_attitude_is_invalid():
    assert healths(encode("xdr", {"pitch_deg": 1, "health": "settling"})) == ["invalid"]

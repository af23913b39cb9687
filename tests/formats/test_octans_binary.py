# SPDX-License-Identifier: GPL-2.0-only OR MIT
import random

from harness import decode, encode
from vectors_ixblue_raw import enciphered, postpro_frame


def postpro_frames(counters, cipher_key, sent_key):
    return b"".join(postpro_frame(counter=counter % 65536, key=sent_key,
                                  cipher=enciphered(cipher_key, counter, -1, 9.75))
                    for counter in counters)


def deciphered(stream):
    return {record["detail"]["counter"]: record["detail"]["deciphered"]
            for record in decode(stream) if "deciphered" in record["detail"]}


def test_a_key_deciphers_the_frames_before_it():
    found = deciphered(postpro_frames(range(60000, 60003), 0x1234, 0x0BAD) +
                       postpro_frames(range(60003, 66003), 0xBEEF, 0x1234) +
                       postpro_frames([66003, 66004], 0x7777, 0xBEEF))
    assert list(found) == [60003, 66003 - 65536]
    assert found[60003] == {"counter": [60000, 60001, 60002], "time_s": [60] * 3,
                            "acceleration_x_mps2": [60000, 60001, 60002],
                            "acceleration_y_mps2": [-1] * 3, "acceleration_z_mps2": [9.75] * 3}
    assert found[66003 - 65536]["acceleration_x_mps2"] == list(range(60003, 66003))


def test_frames_whose_key_was_lost_stay_enciphered():
    found = deciphered(postpro_frames(range(5990, 6000), 0x1111, 0) +
                       postpro_frames([11998, 11999], 0x2222, 0) +
                       postpro_frames([12000], 0x3333, 0x2222))
    assert found[12000]["acceleration_x_mps2"] == [11998, 11999]


def test_nav1_cycle():
    level = {"heading_deg": 1, "roll_deg": 0, "pitch_deg": 0, "heave_up_m": 0}
    records = decode(encode("dcn-nav1,length=cycle", *[level] * 20))
    assert [record["detail"]["length"] for record in records] == ([27] * 9 + [40]) * 2


def test_postprocessing_passes_through():
    stream = random.Random(1).randbytes(5000)
    pieces = decode(stream, "--all", "-f", "ixblue-postprocessing")
    assert [len(piece["detail"]["data"]) // 2 for piece in pieces] == [1024] * 4 + [904]
    assert encode("ixblue-postprocessing", *pieces) == stream

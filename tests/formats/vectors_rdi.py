# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Doppler logs. "up" moves forward, to starboard and up, or north, east and up."""
import struct

from vector import Vector

BAD = -32768
SHIP, EARTH = 2, 3


def summed(data):
    return data + struct.pack("<H", sum(data) & 0xffff)


def ensemble(*blocks, reserved=b"\0\0"):
    offsets = [6 + 2 * len(blocks)]
    for block in blocks:
        offsets.append(offsets[-1] + len(block))
    return summed(struct.pack(f"<2sHBB{len(blocks)}H", b"\x7f\x7f", offsets[-1] + len(reserved),
                              0, len(blocks), *offsets[:-1]) + b"".join(blocks) + reserved)


def laid_out(size, *fields):
    """Each field is the manual's byte number, from 1, a struct format and its values."""
    block = bytearray(size)
    for number, kind, *values in fields:
        struct.pack_into("<" + kind, block, number - 1, *values)
    return bytes(block)


def fixed_leader(transform, *more):
    """It has sensors of heading, pitch and roll, and uses them."""
    return laid_out(59, (9, "B", 4), (17, "B", 1), (26, "B", transform), (31, "BB", 0x1c, 0x1c),
                    *more)


def variable_leader(heading, pitch, roll, *more):
    return laid_out(65, (1, "H", 0x80), (19, "Hhh", heading, pitch, roll), *more)


def bottom_track(velocities, ranges=(0, 0, 0, 0), *more):
    return laid_out(85, (1, "HH", 0x600, 1), (17, "4H4h", *ranges, *velocities),
                    (51, "4h", BAD, BAD, BAD, BAD), *more)


def speed_log(kind, configuration, velocities, ranges, *more):
    size = 86 if kind else 45
    return summed(laid_out(size, (1, "BBHB", 0x7d, kind, size, configuration),
                           (6, "4h4H", *velocities, *(r & 0xffff for r in ranges)),
                           (23, "4h", BAD, BAD, BAD, BAD), *more))


def as_hex(telegram):
    return telegram.hex().upper().encode() + b"\r\n"


UP = {"heading_deg": 123.45, "roll_deg": 4.56, "pitch_deg": 2.34}
DOWN = {"heading_deg": 359.99, "roll_deg": -4.56, "pitch_deg": -2.34}
AHEAD = {"velocity_x_mps": 1.5, "velocity_y_mps": 0.25, "velocity_z_mps": -0.125}
SOUTH_WEST = {"velocity_north_mps": -1.5, "velocity_east_mps": -0.25, "velocity_down_mps": 0.125}
CLOCK = (24, 2, 29, 13, 45, 7, 89)

PD4_UP = speed_log(0, 0xb3, (250, 1500, 125, -3), (1000, 1010, 1020, 1030), (22, "B", 0x12),
                   (23, "4h2HB", 100, 900, 20, 1, 40, 80, 0x10), (36, "4B", *CLOCK[3:]),
                   (42, "Hh", 1501, -150))
PD4_UP_RECORD = {
    **AHEAD, "water_velocity_x_mps": 0.9, "water_velocity_y_mps": 0.1, "water_depth_m": 10.15,
    "sensor_time": "13:45:07.890", "sound_speed_mps": 1501, "water_temperature_c": -1.5,
    "health": "ok",
    "detail": {"configuration": 0xb3, "velocity4_mps": -0.003, "range1_m": 10, "range2_m": 10.1,
               "range3_m": 10.2, "range4_m": 10.3, "bottom_status": 0x12,
               "bottom_status_flags": ["beam1_low_amplitude", "beam3_low_correlation"],
               "layer_velocity3_mps": 0.02, "layer_velocity4_mps": 0.001, "layer_start_m": 4,
               "layer_end_m": 8, "layer_status": 0x10, "layer_status_flags": ["too_shallow"]}}

VECTORS = [
    Vector("pd0", "up",
           ensemble(fixed_leader(SHIP << 3),
                    variable_leader(12345, 234, 456, (5, "7B", *CLOCK), (15, "H", 1490),
                                    (27, "h", 1250), (58, "8B", 20, *CLOCK)),
                    bottom_track((-250, -1500, -125, BAD), (4464,) * 4, (78, "4B", 1, 1, 1, 1))),
           {**UP, **AHEAD, "sensor_time": "2024-02-29T13:45:07.890Z", "sound_speed_mps": 1490,
            "water_temperature_c": 12.5, "water_depth_m": 700, "health": "ok"}),
    Vector("pd0", "down",
           ensemble(fixed_leader(EARTH << 3, (31, "BB", 0x3c, 0x3c)),
                    variable_leader(35999, -234, -456, (17, "H", 1234)),
                    bottom_track((250, 1500, 125, BAD))),
           {**DOWN, **SOUTH_WEST, "depth_m": 123.4, "water_depth_m": None}),
    Vector("pd0", "cells, and a block that is unknown",
           ensemble(b"\x34\x12abc", variable_leader(12345, 234, 456)[:24],
                    fixed_leader(0, (10, "B", 1), (13, "H", 250)),
                    struct.pack("<H4h", 0x100, 1, -2, BAD, 4000), b"\x00\x03\x01\x02\x03\xff"),
           {**UP, "water_temperature_c": None,
            "detail": {"fixed_leader": {"cells": 1, "cell_length_m": 2.5},
                       "velocity_mps": [[0.001, -0.002, None, 4]],
                       "echo_intensity": [[1, 2, 3, 255]],
                       "blocks": [{"id": 0x1234, "size": 5, "rest": "616263"},
                                  {"id": 0x80, "size": 24}, {"id": 0, "size": 59},
                                  {"id": 0x100, "size": 10},
                                  {"id": 0x300, "size": 8, "rest": "0000"}]}}),
    Vector("pd0", "no bottom lock",
           ensemble(fixed_leader(SHIP << 3), variable_leader(12345, 234, 456),
                    bottom_track((BAD,) * 4)),
           {**UP, "health": "degraded", "velocity_x_mps": None}, encodes=False),
    Vector("pd0,heading=magnetic,tilt=reversed", "beam 3 aft",
           ensemble(fixed_leader(0), variable_leader(100, 234, 456)),
           {"heading_magnetic_deg": 1, "heading_deg": None, "roll_deg": -4.56,
            "pitch_deg": -2.34}),

    Vector("pd4", "up", PD4_UP, PD4_UP_RECORD),
    Vector("pd4", "down", speed_log(0, 0xc0, (-250, -1500, -125, BAD), (512,) * 4),
           {**SOUTH_WEST, "water_depth_m": 5.12, "sound_speed_mps": None}),
    Vector("pd4", "hex", as_hex(PD4_UP),
           {**PD4_UP_RECORD, "detail": {**PD4_UP_RECORD["detail"], "encoding": "hex"}}),
    Vector("pd4", "invalid", speed_log(0, 0, (BAD,) * 4, (0,) * 4, (22, "B", 0xff)),
           {"health": "invalid", "velocity_x_mps": None}),
    Vector("pd4,dialect=linkquest", "one beam lost",
           speed_log(0, 0, (10, 20, 30, 0), (300, -1, 330, 360)),
           {"water_depth_m": 3.3, "velocity_x_mps": None, "sound_speed_mps": None,
            "detail": {"configuration": 0, "configuration_flags": ["instrument_coordinates"],
                       "velocity1_mps": 0.01, "velocity2_mps": 0.02, "velocity3_mps": 0.03,
                       "velocity4_mps": 0, "range1_m": 3, "range2_m": -0.01, "range3_m": 3.3,
                       "range4_m": 3.6}}),
    Vector("pd4,dialect=pathfinder", "leak sensor B is not fitted",
           speed_log(0, 0x80, (250, 1500, 125, BAD), (0,) * 4, (40, "H", 8)),
           {**AHEAD, "health": "ok",
            "detail": {"self_test": 8, "self_test_flags": ["leak_sensor_b_open"]}}),
    Vector("pd4,dialect=pathfinder", "leak",
           speed_log(0, 0x80, (250, 1500, 125, BAD), (0,) * 4, (40, "H", 1)),
           {**AHEAD, "health": "degraded",
            "detail": {"self_test": 1, "self_test_flags": ["leak_at_sensor_a"]}}),

    Vector("pd5", "up",
           speed_log(1, 0x80, (250, 1500, 125, BAD), (0,) * 4,
                     (46, "BHhhH8i", 35, 1234, 234, 456, 12345, 1, -2, 3, 4, 5, 6, 7, -8)),
           {**UP, **AHEAD, "health": "ok",
            "detail": {"salinity_ppt": 35, "transducer_depth_m": 123.4,
                       "distance_east_counts": 1, "distance_north_counts": -2,
                       "distance_up_counts": 3, "distance_error_counts": 4,
                       "layer_distance_east_counts": 5, "layer_distance_north_counts": 6,
                       "layer_distance_up_counts": 7, "layer_distance_error_counts": -8}}),
    Vector("pd5,encoding=hex", "down",
           as_hex(speed_log(1, 0xc0, (-250, -1500, -125, BAD), (0,) * 4,
                            (49, "hhH", -234, -456, 35999))),
           {**DOWN, **SOUTH_WEST}),

    Vector("pd6", "up", b":SA, +2.34, +4.56,123.45\r\n", UP),
    Vector("pd6", "down", b":SA, -2.34, -4.56,359.99\r\n", DOWN),
    Vector("pd6", "a ping",
           b":TS,22020812061800, 0.0, +0.0,   0.0,1475.0,  0\r\n"
           b":BS,  -420,  +123, +2000,A\r\n"
           b":BE,  -250, -1500,  -125,A\r\n"
           b":BD,       +0.00,       +0.00,       +0.00,   5.32,  0.00\r\n",
           [{"type": "pd6", "sensor_time": "2022-02-08T12:06:18.000Z", "sound_speed_mps": 1475},
            {"type": "pd6", "velocity_x_mps": 0.123, "velocity_y_mps": -0.42,
             "velocity_z_mps": -2, "health": "ok"},
            {"type": "pd6", **SOUTH_WEST}, {"type": "pd6", "water_depth_m": 5.32}],
           encodes={"sensor_time": "2022-02-08T12:06:18Z", "sound_speed_mps": 1475,
                    "velocity_x_mps": 0.123, "velocity_y_mps": -0.42, "velocity_z_mps": -2,
                    **SOUTH_WEST, "water_depth_m": 5.32}),
    Vector("pd6", "ranges", b":RA,  12.50, 101.00, 102.00, 103.00,   0.00\r\n",
           {"detail": {"line": "RA", "sensor_pressure_kpa": 12.5, "range1_m": 10.1,
                       "range2_m": 10.2, "range3_m": 10.3}}),
    Vector("pd6", "recorded health", b":HM,G,D,0e8b,0ffe,*10.842,*1.974,*5.493\r\n",
           {"health": "unknown",
            "detail": {"line": "HM", "leak_a": "G", "leak_b_text": "disconnected",
                       "leak_a_count": 3723, "leak_b_count": 4094, "transmit_voltage_v": 10.842,
                       "transmit_current_a": 1.974, "transducer_impedance_ohm": 5.493}},
           encodes=False),
    Vector("pd6", "leak", b":HM,G,L,0E8B,0008,10.842,1.974, 5.493\r\n",
           {"health": "degraded",
            "detail": {"line": "HM", "leak_a": "G", "leak_b": "L", "leak_a_count": 3723,
                       "leak_b_count": 8, "transmit_voltage_v": 10.842,
                       "transmit_current_a": 1.974, "transducer_impedance_ohm": 5.493}}),
    Vector("pd6", "invalid", b":WS,-32768,-32768,-32768,V\r\n",
           {"health": "invalid", "water_velocity_x_mps": None, "detail": {"line": "WS"}}),
]

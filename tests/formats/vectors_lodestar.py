# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""The Lodestar's messages, and the sensors that aid it."""
import math
import struct

from harness import sentence, xor
from vector import Vector


def u48(count):
    return count.to_bytes(6, "little")


def packet(mid, payload, sid=0, timestamp_us=None):
    body = struct.pack(">H", (timestamp_us is not None) << 15 | sid << 10 | mid)
    body += (b"" if timestamp_us is None else u48(timestamp_us)) + payload
    return b"\x10\x02" + (body + bytes([xor(body)])).replace(b"\x10", b"\x10\x10") + b"\x10\x03"


def nav(time_us, sign=1, mode=3):
    return u48(time_us) + struct.pack(
        "<iiiHhhH9hH", sign * 2**30, sign * 2**29, 1234567, 1250, sign * 1024, sign * 512, 49152,
        *(sign * count for count in (1500, 250, -125, 300, 200, 100, 10, 20, 30)), mode)


def nav_record(sign):
    signed = {"lat_deg": 45, "lon_deg": 45, "roll_deg": 5.625, "pitch_deg": 2.8125,
              "velocity_x_mps": 1.5, "velocity_y_mps": 0.25, "velocity_z_mps": -0.125,
              "rate_x_dps": 3, "rate_y_dps": 2, "rate_z_dps": 1}
    return {**{key: sign * value for key, value in signed.items()}, "heading_deg": 270,
            "depth_m": 1234.567, "water_depth_m": 12.5, "system_time_s": 1234.56789,
            "roll_kind": "horizontal", "health": "ok",
            "detail": {"acceleration_x_mps2": sign * 0.01, "acceleration_y_mps2": sign * 0.02,
                       "acceleration_z_mps2": sign * 0.03}}


def tms(system_us, utc_us, source=4):
    return u48(system_us) + struct.pack("<Q", utc_us) + u48(250000) + struct.pack(
        "<f8B", 0.125, source, 1, 2, 3, 4, 5, 6, 7)


def bist(imu=0, comms=0, cca=0, ahrs=0, ains=0):
    return u48(2000000) + struct.pack("<4HQQQHQ", 201, 3, 2, 1, imu, comms, cca, ahrs, ains)


def bist_record(health, **words):
    return {"health": health, "system_time_s": 2,
            "detail": {"firmware_major": 1, "firmware_minor": 2, "firmware_interim": 3,
                       "firmware_build": 201, **words}}


def observation_status(name, mid, bit, reason, specific=b"", **detail):
    """An accepted observation, and one that is rejected for that reason"""
    return [Vector(name, label, packet(mid, u48(1500000) + struct.pack("<Hf", reject, 2.5) +
                                       specific),
                   {"system_time_s": 1.5, "health": health,
                    "detail": {"reject": reject, "reject_flags": flags,
                               "mahalanobis_distance": 2.5, "multiplex": {"mid": mid}, **detail}})
            for label, reject, flags, health in (("up", 0, [], "ok"),
                                                 ("down", 1 << bit, [reason], "degraded"))]


RESIDUALS = struct.pack("<3f", 0.25, -0.5, 1.5)
POSITION = {"residual_lat_rad": 0.25, "residual_lon_rad": -0.5, "residual_depth_m": 1.5}
QUALITY = ["position_major_sd_m", "position_minor_sd_m", "position_major_direction_deg",
           "depth_sd_m", "level_north_sd_deg", "level_east_sd_deg", None, "velocity_major_sd_mps",
           "velocity_minor_sd_mps", "velocity_major_direction_deg", "velocity_down_sd_mps"]
NAN = b"\x00\x00\xc0\x7f"
POWER_TEXT = "External Power Supply was Not Good, now cleared"
LOGGED_TEXT = b":0003ADA31BA8,{$INTXT,01,01,3,%s*2C}*55\r\n" % POWER_TEXT.encode()
BEACON = b"$PSONBCN,922.672222,2306,28.2236437,-88.5303721,1693.373,200.000,25500,0.0,0.0*59\r\n"
TMS_DETAIL = {"since_update_s": 0.25, "utc_sd_s": 0.125, "pps_edge": 1, "zda_count": 2,
              "pps_count": 3, "zda_rejected_count": 4, "pps_rejected_count": 5, "pair_count": 6,
              "filter_reset_count": 7}
SURVEY_FOOT = 1200 / 3937

BINARY = [
    Vector("lodestar-mux", "up", bytes.fromhex("10 02 00 00 10 10 10 10 10 03"),
           {"checksum": "ok", "detail": {"multiplex": {"mid": 0, "sid": 0}, "payload": "10"}}),
    Vector("lodestar-mux", "down", bytes.fromhex("10 02 80 3D 01 02 03 04 05 06 41 FB 10 03"),
           {"detail": {"multiplex": {"mid": 61, "timestamp_s": 0x060504030201 / 1e6},
                       "payload": "41"}}),
    Vector("lodestar-mux", "DLE in the ID", packet(16, b"", sid=4),
           {"detail": {"multiplex": {"mid": 16, "sid": 4}, "payload": ""}}),
    Vector("lodestar-mux", "a sentence", packet(147, sentence("SDDPT,12.50,,")),
           [{"type": "dpt", "depth_m": 12.5, "water_depth_m": None}], encodes=False),

    Vector("lodestar-nav", "up", packet(213, nav(1234567890)), nav_record(1)),
    Vector("lodestar-nav", "down", packet(213, nav(1234567890, -1)), nav_record(-1)),
    Vector("lodestar-nav", "settling", packet(213, u48(5000000) + bytes(40), sid=3),
           {"health": "settling", "system_time_s": 5, "lat_deg": None, "roll_deg": None,
            "detail": {"multiplex": {"sid": 3}}}),
    Vector("lodestar-nav", "invalid", packet(213, bytes(44) + b"\x02\x00"),
           {"health": "invalid", "heading_deg": None}),
    Vector("lodestar-nav", "system failure", packet(213, nav(1, mode=0x8003)),
           {"health": "invalid", "heading_deg": None}, encodes=False),
    Vector("lodestar-nav,gravity=included", "accelerations", packet(213, nav(1234567890)),
           {**nav_record(1), "detail": {}, "specific_force_x_mps2": 0.01,
            "specific_force_y_mps2": 0.02, "specific_force_z_mps2": 0.03}),

    Vector("lodestar-navqual", "up", packet(214, u48(1) + struct.pack("<11f", *range(1, 12))),
           {"heading_sd_deg": 7, "system_time_s": 1e-6,
            "detail": {name: number for number, name in enumerate(QUALITY, 1) if name}}),
    Vector("lodestar-navqual", "down", packet(214, u48(0) + 6 * NAN + b"\0\0\0\x3f" + 4 * NAN),
           {"heading_sd_deg": 0.5, "detail": {"depth_sd_m": None}}),

    Vector("lodestar-bist", "up", packet(217, bist(comms=1 << 48 | 1, cca=1, ains=2)),
           bist_record("ok", bist_comms=1 << 48 | 1, bist_cca=1, bist_ains=2)),
    Vector("lodestar-bist", "down", packet(217, bist(imu=1)), bist_record("invalid")),
    Vector("lodestar-bist,encoding=hex", "settling",
           sentence("HETXT,01,01,," + bist(ahrs=2).hex().upper()), bist_record("settling")),
    Vector("lodestar-bist", "as text", sentence("HETXT,1,1,91," + bist(imu=1 << 8).hex()),
           bist_record("degraded", bist_imu=256), encodes=False),

    Vector("lodestar-settings", "up", packet(216, b"\x03\x02SYS LA 0 0 0\r\n"),
           {"detail": {"total": 3, "number": 2, "text": "SYS LA 0 0 0\r\n", "message": None}}),
    Vector("lodestar-settings", "down", packet(216, b"\x01\x01GC LAT 51"),
           {"detail": {"text": "GC LAT 51", "message": "GC LAT 51"}}),

    Vector("lodestar-tms", "up", packet(208, tms(1234101010, 1254273030984001)),
           {"sensor_time": "2009-09-30T01:10:30.984001Z", "system_time_s": 1234.10101,
            "health": "ok", "detail": TMS_DETAIL}),
    Vector("lodestar-tms", "down", packet(208, tms(1000000, 86400000000, source=1)),
           {"sensor_time": "1970-01-02T00:00:00.000Z", "system_time_s": 1, "health": "degraded",
            "detail": {**TMS_DETAIL, "time_source_text": "rtc"}}),

    *observation_status("obst-dvl", 178, 9, "velocity_change_unreasonable",
                        struct.pack("<Bf", 8, 1500) + u48(1250000) + RESIDUALS, source=8,
                        source_text="linkquest_pd4", sound_speed_used_mps=1500,
                        validity_time_s=1.25, residual_x_mps=0.25, residual_y_mps=-0.5,
                        residual_z_mps=1.5),
    *observation_status("obst-gpspos", 172, 5, "quality_indicator_unacceptable", RESIDUALS,
                        **POSITION),
    *observation_status("obst-lbl", 179, 10, "lever_arm_or_beacon_missing",
                        struct.pack("<Hff", 2306, 1485, -0.25), beacon=2306,
                        sound_speed_used_mps=1485, residual_range_s=-0.25),
    *observation_status("obst-pdepth", 176, 5, "bathy_flags_bad", struct.pack("<Bf", 3, -0.5),
                        source=3, source_text="digiquartz_psi", residual_depth_m=-0.5),
    *observation_status("obst-susbl", 174, 3, "acoustic_rejected",
                        struct.pack("<HB", 18, 1) + RESIDUALS, beacon=18, source=1, **POSITION),
    *observation_status("obst-svs", 177, 6, "sound_speed_unreasonable", b"\x02", source=2,
                        source_text="manual"),
    *observation_status("obst-zmd", 170, 15, "disabled", RESIDUALS[8:], residual_depth_m=1.5),
    *observation_status("obst-zupt", 180, 14, "sigma_test", RESIDUALS, **POSITION),
    Vector("obst-zupt", "20 bytes", packet(180, bytes(12) + RESIDUALS[:8]),
           {"detail": {**POSITION, "residual_depth_m": None}}),
    *observation_status("obst-other", 175, 13, "time_tag", b"\x10\xab", rest="10ab"),
]

TEXT = [
    Vector("lodestar-command", "up", b"GC RST\r\n", {"detail": {"text": "GC RST"}},
           detected=False),
    Vector("lodestar-command", "down", b"not ok\r\n", {"detail": {"text": "not ok"}},
           detected=False),
    Vector("lodestar-command", "logged", packet(512, b"ok\r\n", timestamp_us=16),
           {"checksum": "ok", "detail": {"text": "ok", "multiplex": {"mid": 512}}},
           encodes=False),
    Vector("lodestar-sd-header", "up",
           packet(244, b"201,123456-789,4,20091028175049,2", timestamp_us=7000000),
           {"sensor_time": "2009-10-28T17:50:49.000Z",
            "detail": {"build": 201, "serial_number": "123456-789", "sequence": 4,
                       "time_source": 2, "time_source_text": "zda",
                       "multiplex": {"timestamp_s": 7}}}),
    Vector("lodestar-sd-header", "down",
           packet(244, b"201, 123456-789, 12, 20091028175049, 5\r\n", timestamp_us=0),
           {"detail": {"serial_number": "123456-789", "sequence": 12, "time_source_text": "pps"}},
           encodes=False),
    Vector("lodestar-log", "up", LOGGED_TEXT,
           [{"type": "txt", "checksum": "ok",
             "detail": {"identifier": 3, "text": POWER_TEXT,
                        "log": {"timestamp_s": 0x3ADA31BA8 / 1e6}}}], encodes=False),
    Vector("lodestar-log", "down", b":0000000F4240,{boot}*%02X\r\n" % xor(b"{boot}"),
           {"detail": {"payload": "boot", "log": {"timestamp_s": 1}}}),
    Vector("txt", "up", sentence("HETXT,01,01,03," + POWER_TEXT),
           {"detail": {"identifier": 3, "text": POWER_TEXT, "message": POWER_TEXT}}),
    Vector("txt", "down", sentence("HETXT,03,02,66,1,2"),
           {"detail": {"total": 3, "number": 2, "identifier": 66, "text": "1,2"}}),
    Vector("lodestar-temp", "up", b"$HETXT,1,1,66,43.1,43.5,42.9,43.8,42.9,43.9*7C\r\n",
           {"detail": {"sensor_x_c": 43.1, "sensor_y_c": 43.5, "sensor_z_c": 42.9,
                       "case_x_c": 43.8, "case_y_c": 42.9, "case_z_c": 43.9}}),
    Vector("lodestar-temp", "down", sentence("HETXT,1,1,66,-1.5,,,,,"),
           {"detail": {"sensor_x_c": -1.5, "case_z_c": None}}),

    Vector("psondep", "up", b"$PSONDEP,2001.63,,M*1A\r\n", {"depth_m": 2001.63}),
    Vector("psondep", "down", sentence("PSONDEP,-0.25,0.5,M"),
           {"depth_m": -0.25, "detail": {"observation_error": 0.5}}),
    Vector("psonbcn", "up", BEACON,
           {"system_time_s": 922.672222, "lat_deg": None,
            "detail": {"address": 2306, "lat_deg": 28.2236437, "lon_deg": -88.5303721,
                       "depth_m": 1693.373, "turn_around_time_ms": 200, "frequency_hz": 25500,
                       "horizontal_error_m": 0, "depth_error_m": 0}}),
    Vector("psonbcn", "down", sentence("PSONBCN,,,-1.5000000,2.2500000,,,,,"),
           {"system_time_s": None, "detail": {"lat_deg": -1.5, "lon_deg": 2.25}},
           encodes={"lat_deg": -1.5, "lon_deg": 2.25}),
    Vector("psonlobs", "up",
           b"$PSONLOBS,-39201.186643,1706,444750.000,1485.000,1485.000,71.0,-2.0,89.0,A*57\r\n",
           {"sensor_time": "10:53:21.186643", "health": "ok",
            "detail": {"address": 1706, "travel_time_us": 444750, "beacon_sound_speed_mps": 1485,
                       "range_sound_speed_mps": 1485, "snr_db": 71, "signal_level_db": -2,
                       "cross_correlation": 89, "usable": 0}}),
    Vector("psonlobs", "down", sentence("PSONLOBS,12.500000,7,,,,,,,V"),
           {"system_time_s": 12.5, "health": "invalid", "detail": {"address": 7}}),
    Vector("psonlvr", "up",
           b"$PSONLVR,1798.772679,,,,-16.740,15.770,14.754,0.0,-2.390,1.700,-116.600,-16.740,"
           b"15.770,14.546,0.129,-0.308,3.725*4B\r\n",
           {"system_time_s": 1798.772679,
            "detail": {"transceiver_starboard_m": -16.74, "transceiver_forward_m": 15.77,
                       "transceiver_down_m": 14.754, "reference_point_depth_m": 0,
                       "antenna_starboard_m": -2.39, "antenna_forward_m": 1.7,
                       "antenna_down_m": -116.6, "imu_starboard_m": -16.74,
                       "imu_forward_m": 15.77, "imu_down_m": 14.546, "imu_alpha_deg": 0.129,
                       "imu_beta_deg": -0.308, "imu_gamma_deg": 3.725}}),
    Vector("psonlvr", "down", sentence("PSONLVR,-60.000000,-1.000,-2.000,3.000" + 13 * ","),
           {"sensor_time": "00:01:00.000",
            "detail": {"transceiver_pitch_deg": -1, "transceiver_roll_deg": -2,
                       "transceiver_heading_deg": 3}}),
    Vector("psonss", "up", b"$PSONSS,1991.00,1502.00,M*65\r\n",
           {"sound_speed_mps": 1502, "detail": {"sensor_depth_m": 1991}}),
    Vector("psonss", "down", sentence("PSONSS,100.00,4921.25,F"),
           {"sound_speed_mps": 1500, "detail": {"sensor_depth_m": 100 * SURVEY_FOOT, "unit": "F"}}),
    Vector("psontms", "up", b"$PSONTMS,983.010838,1384511829.802214,4,A*08\r\n",
           {"system_time_s": 983.010838, "sensor_time": "2013-11-15T10:37:09.802214Z",
            "health": "ok"}),
    Vector("psontms", "down", sentence("PSONTMS,1.000000,60.000000,0,V"),
           {"system_time_s": 1, "sensor_time": "1970-01-01T00:01:00.000Z", "health": "invalid"}),
    Vector("psontrg", "up", b"$PSONTRG,00003FE06FAE,094020.500365,4,B,+,0000C350,000F4240*63\r\n",
           {"system_time_s": 1071.673262, "sensor_time": "09:40:20.500365",
            "detail": {"trigger_port": 4, "direction": "B", "direction_text": "output",
                       "edge": "+", "width_s": 0.05, "period_s": 1}}),
    Vector("psontrg", "down", sentence("PSONTRG,0000000F4240,235959.000001,1,A,-,,"),
           {"system_time_s": 1, "sensor_time": "23:59:59.000001",
            "detail": {"edge": "-", "width_s": None}}),

    Vector("son2", "up", b":000001500 004560 002340 123456 000U\r\n",
           {"sensor_time": "00:00:01.500", "roll_deg": 4.56, "pitch_deg": 2.34,
            "heading_deg": 123.456, "health": "ok", "roll_kind": "horizontal"}),
    Vector("son2", "down", b":235959999-004560-002340 359999 000u\r\n",
           {"sensor_time": "23:59:59.999", "roll_deg": -4.56, "pitch_deg": -2.34,
            "heading_deg": 359.999, "health": "settling"}),
    Vector("son2", "manual's example", b":152424103-001141 002279 010189 002U\r\n",
           {"sensor_time": "15:24:24.103", "roll_deg": -1.141, "pitch_deg": 2.279,
            "heading_deg": 10.189, "detail": {"variance": 2}}),
    Vector("son2,digits=4", "39 bytes", b":152359000 000222-000022 359999 1234G\r\n",
           {"sensor_time": "15:23:59.000", "roll_deg": 0.222, "pitch_deg": -0.022,
            "heading_deg": 359.999,
            "detail": {"variance": 1234, "status": "G", "status_text": "gga_only"}}),
]

SENSORS = [
    Vector("digiquartz", "up", b"*000114.573\r\n",
           {"depth_m": None, "pressure_kpa": None,
            "detail": {"source_address": 1, "reading": 14.573}}),
    Vector("digiquartz,unit=m", "down", b"*0002-0.125\r\n",
           {"depth_m": -0.125, "detail": {"source_address": 2}}),
    Vector("digiquartz,unit=kpa", "kPa", b"*0001101.325\r\n", {"pressure_kpa": 101.325}),
    Vector("digiquartz,unit=psi", "psi", b"*000114.573\r\n", {"pressure_kpa": 14.573 * 6.894757}),
    Vector("valeport", "up", b" 1562.331\r\n", {"sound_speed_mps": 1562.331}),
    Vector("valeport", "down", b" 0000.000\r\n", {"sound_speed_mps": None, "health": "invalid"}),
    Vector("valeport", "with units", b"1483.576\tM/SEC\t0010.122\tDBAR\t-001.291\tC\t\r\n",
           {"sound_speed_mps": 1483.576, "water_temperature_c": -1.291,
            "detail": {"pressure_dbar": 10.122}}, encodes=False),
    Vector("psimssb", "up",
           sentence("PSIMSSB,091430.22,B18,A,,R,N,M,0.500000000,1.000000000,131.88,0.81,T,"
                    "0.250000,"),
           {"lat_deg": math.degrees(0.5), "lon_deg": math.degrees(1), "depth_m": 131.88,
            "sensor_time": "09:14:30.220", "health": "ok",
            "detail": {"transponder": "B18", "expected_accuracy": 0.81, "additional": "T",
                       "travel_time_s": 0.25}}),
    Vector("psimssb", "down", sentence("PSIMSSB,,,A,,R,N,M,-0.500000000,-1.000000000,,,N,,"),
           {"lat_deg": -math.degrees(0.5), "lon_deg": -math.degrees(1)}),
    Vector("psimssb", "manual's example",
           b"$PSIMSSB,091430.22,B18,A,,U,E,M,217682.28,626751.82,131.88,0.81,N,,*7E\r\n",
           {"sensor_time": "09:14:30.220", "lat_deg": None, "depth_m": 131.88,
            "detail": {"transponder": "B18", "coordinates": "U", "orientation": "E",
                       "easting_m": 217682.28, "northing_m": 626751.82,
                       "expected_accuracy": 0.81}}),
    Vector("psimssb", "rejected", sentence("PSIMSSB,,B01,A,Rej,C,H,F,10.00,-20.00,,,I,1.00,2.00"),
           {"health": "degraded",
            "detail": {"transponder": "B01", "error": "Rej", "error_text": "rejected_by_filter",
                       "coordinates": "C", "orientation": "H", "filter": "F", "starboard_m": 10,
                       "forward_m": -20, "additional": "I", "inclination_x_deg": 1,
                       "inclination_y_deg": 2}}),
    Vector("psimssb", "invalid", sentence("PSIMSSB,,,V,NRy,R,N,M,,,,,N,,"),
           {"health": "invalid", "detail": {"error": "NRy", "error_text": "no_reply"}}),
]

VECTORS = BINARY + TEXT + SENSORS

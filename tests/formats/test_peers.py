# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Other programs read our NMEA, and find in it what we put there."""
import json
import subprocess

import pytest

from harness import assert_has, encode

pytestmark = pytest.mark.slow
KNOT = 1852 / 3600


def vessel(sign, second=56):
    return {"sensor_time": f"2024-02-29T12:34:{second}.25Z", "lat_deg": sign * 44.123456789,
            "lon_deg": sign * 130.987654321, "altitude_m": sign * 12.5, "heading_deg": 123.45,
            "geoid_separation_m": -sign * 30.25, "course_deg": 200.5, "speed_mps": 10 * KNOT,
            "heading_rate_dps": sign * 0.5, "roll_deg": sign * 2.5, "pitch_deg": sign * 1.25,
            "heave_up_m": sign * 0.75, "water_depth_m": 87.5, "lat_sd_m": 0.25, "lon_sd_m": 0.5,
            "water_velocity_x_mps": sign * 4 * KNOT, "satellites": 9, "health": "ok"}


@pytest.mark.parametrize("sign", [1, -1])
def test_gpsdecode(sign):
    """It takes a heading only from a GNSS talker."""
    stream = b"".join(encode("rmc gga vtg zda hdt,talker=GP", vessel(sign, second))
                      for second in (56, 57, 58))
    output = subprocess.run(["gpsdecode"], input=stream, capture_output=True, check=True).stdout
    reports = [json.loads(line) for line in output.splitlines()]
    fix = [report for report in reports if report["class"] == "TPV" and "altMSL" in report][-1]
    assert fix["time"] in ("2024-02-29T12:34:57.250Z", "2024-02-29T12:34:58.250Z")
    assert_has(fix, {"lat": sign * 44.123456789, "lon": sign * 130.987654321})
    assert_has(fix, {"altMSL": sign * 12.5, "geoidSep": -sign * 30.25, "track": 200.5,
                     "speed": 10 * KNOT}, tolerance=0.001)
    assert {report["heading"] for report in reports if report["class"] == "ATT"} == {123.45}


@pytest.mark.parametrize("sign", [1, -1])
def test_pynmea2(sign):
    import pynmea2

    position = {"latitude": sign * 44.123456789, "longitude": sign * 130.987654321}
    expected = {
        "gga": {**position, "altitude": sign * 12.5, "gps_qual": 1, "num_sats": 9},
        "gll": position,
        "rmc": {**position, "spd_over_grnd": 10, "true_course": 200.5},
        "vtg": {"true_track": 200.5, "spd_over_grnd_kts": 10, "spd_over_grnd_kmph": 18.52},
        "zda": {"day": 29, "month": 2, "year": 2024},
        "gst": {"std_dev_latitude": 0.25, "std_dev_longitude": 0.5},
        "hdt": {"heading": 123.45},
        "rot": {"rate_of_turn": sign * 30},
        "dpt": {"depth": 87.5},
        "dbt": {"depth_meters": 87.5, "depth_feet": 287.07},
        "vhw": {"heading_true": 123.45, "water_speed_knots": sign * 4},
        "vbw": {"lon_water_spd": sign * 4},
        "pashr": {"true_heading": 123.45, "roll": sign * 2.5, "pitch": sign * 1.25},
    }
    for name, fields in expected.items():
        message = pynmea2.parse(encode(name, vessel(sign)).decode().strip(), check=True)
        assert_has({key: float(getattr(message, key)) for key in fields}, fields, path=name)

# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""iXblue's sentences and the bundles of them. "up" is also forward and to starboard."""
from harness import sentence
from vector import Vector

KNOT = 1852 / 3600
LINEAR = ("surge_forward_m", "sway_starboard_m", "heave_up_m")
SPEEDS = tuple(key + "ps" for key in LINEAR)
RATES = ("roll_rate_dps", "pitch_rate_dps", "heading_rate_dps")


def signed(sign, keys, *values, prefix=""):
    return {prefix + key: sign * value for key, value in zip(keys, values)}


def tilt(sign):
    return signed(sign, ("roll_deg", "pitch_deg"), 12.3, 4.5)


def linear(sign, keys=LINEAR):
    return signed(sign, keys, 0.1, 0.2, 0.89)


def phpos(sign):
    return {**linear(sign), "remote_heave_up_m": sign * 3,
            "detail": signed(sign, LINEAR, 1, 2, prefix="remote_")}


def phvit(sign):
    return {**linear(sign, SPEEDS), "detail": signed(sign, SPEEDS, 1, 2, 3, prefix="remote_")}


def phoct(sign):
    return {**tilt(sign), **linear(sign), **signed(sign, SPEEDS, 1, 2, 3), "heading_deg": 67.8,
            "remote_heave_up_m": sign * 1.5, "heading_rate_dps": sign * 1.5}


def pahrs(sign):
    return {**tilt(sign), **signed(sign, RATES, 1, 2, 3), "heading_deg": 67.8}


def user_status(word, health, *flags, specification="phinf", encodes=True):
    return Vector(specification, "+".join(flags), sentence(f"PHINF,{word:08X}"),
                  {"health": health,
                   "detail": {"user_status": word, "user_status_flags": [*flags]}},
                  encodes=encodes)


VECTORS = [
    Vector("phcmp", "up", sentence("PHCMP,4807.50,N,10.00,N"),
           {"lat_deg": 48.125, "speed_mps": 10 * KNOT}),
    Vector("phcmp", "down", sentence("PHCMP,0330.00,S,0.00,N"), {"lat_deg": -3.5, "speed_mps": 0}),
    Vector("phhrp", "up", sentence("PHHRP,+03,d,00000000"),
           {"health": "ok", "detail": {"turns_clockwise": 3}}),
    Vector("phhrp", "down", sentence("PHHRP,-12,d,40000020"),
           {"health": "settling", "detail": {"turns_clockwise": -12}}),
    Vector("phinf", "up", sentence("PHINF,00000000"), {"health": "ok"}),
    Vector("phinf", "down", sentence("PHINF,08000007"), {"health": "invalid"}),
    user_status(0x4800_0020, "settling", "alignment", "hrp_not_valid", "degraded_mode"),
    user_status(0x0300_0000, "ok", "manual_speed_used", "manual_latitude_used"),
    user_status(0x0000_8100, "degraded", "fog_x1_anomaly", "sensor_err"),
    user_status(0x8000_0020, "invalid", "alignment", "failure_mode"),
    Vector("phlin", "up", sentence("PHLIN,0.100,-0.200,0.890"), linear(1)),
    Vector("phlin", "down", sentence("PHLIN,-0.100,0.200,-0.890"), linear(-1)),
    Vector("phspd", "up", sentence("PHSPD,0.100,-0.200,0.890"), linear(1, SPEEDS)),
    Vector("phspd", "down", sentence("PHSPD,-0.100,0.200,-0.890"), linear(-1, SPEEDS)),
    Vector("phpos", "up", sentence("PHPOS,1.000,-2.000,3.000,0.100,-0.200,0.890"), phpos(1)),
    Vector("phpos", "down", sentence("PHPOS,-1.000,2.000,-3.000,-0.100,0.200,-0.890"), phpos(-1)),
    Vector("phvit", "up", sentence("PHVIT,1.000,-2.000,3.000,0.100,-0.200,0.890"), phvit(1)),
    Vector("phvit", "down", sentence("PHVIT,-1.000,2.000,-3.000,-0.100,0.200,-0.890"), phvit(-1)),
    Vector("phrot", "up", sentence("PHROT,1.000,-2.000,3.000"), signed(1, RATES, 1, 2, 3)),
    Vector("phrot", "down", sentence("PHROT,-1.000,2.000,-3.000"), signed(-1, RATES, 1, 2, 3)),
    Vector("phtro", "up", sentence("PHTRO,4.50,M,12.30,T"), {**tilt(1), "roll_kind": "euler"}),
    Vector("phtro", "down", sentence("PHTRO,4.50,P,12.30,B"), tilt(-1)),
    Vector("phtro", "from an SBG", b"$PHTRO,0.03,P,0.22,T*56\r\n",
           {"pitch_deg": -0.03, "roll_deg": 0.22}),
    Vector("phtro,dialect=lodestar", "manual's example", b"$PHTRO,-0.17,P,-0.56,B*46\r\n",
           {"pitch_deg": -0.17, "roll_deg": -0.56}),
    Vector("phtro", "sign and letter", b"$PHTRO,-0.17,P,-0.56,B*46\r\n",
           {"pitch_deg": -0.17, "roll_deg": -0.56}, encodes=False),
    Vector("phtrh", "up", sentence("PHTRH,4.50,M,12.30,T,0.89,O"), {**tilt(1), "heave_up_m": 0.89}),
    Vector("phtrh", "down", sentence("PHTRH,4.50,P,12.30,B,0.89,U"),
           {**tilt(-1), "heave_up_m": -0.89}),
    Vector("phtrh,up=u", "up", sentence("PHTRH,4.50,M,12.30,T,0.89,U"),
           {**tilt(1), "heave_up_m": 0.89}),
    Vector("stalg", "up", sentence("STALG,00000000,00000000"), {"health": "ok"}),
    Vector("stalg", "down", sentence("STALG,00000082,00000001"),
           {"health": "settling",
            "detail": {"algorithm_status": 0x82, "algorithm_status_2": 1,
                       "algorithm_status_flags": ["alignment", "manual_latitude"]}}),
    Vector("stsor", "up", sentence("STSOR,00000010,40000000"),
           {"detail": {"sensor_status_1": 0x10, "sensor_status_1_flags": ["acc_x_saturation_err"],
                       "sensor_status_2": 1 << 30, "sensor_status_2_flags": ["degraded_mode"]}}),
    Vector("stsor,product=nano", "down", sentence("STSOR,00000000,40000000"),
           {"detail": {"sensor_status_2": 1 << 30, "sensor_status_2_flags": ["failure_mode"]}}),
    Vector("stsys", "up", sentence("STSYS,00000010,00000004"),
           {"detail": {"system_status_1": 0x10, "system_status_1_flags": ["input_a_err"],
                       "system_status_2": 4, "system_status_2_flags": ["gps_detected"]}}),
    Vector("stsys,product=subsea", "down", sentence("STSYS,00000010,00000000"),
           {"detail": {"system_status_1": 0x10, "system_status_1_flags": ["input_d_err"]}}),
    Vector("st-hl", "up", sentence("ST_HL,01005551"), {"detail": {"fields": "01005551"}}),
    Vector("st-hl", "down", sentence("ST_HL,a,,b"), {"detail": {"fields": "a,,b"}}),
    Vector("ixblue-time", "up", sentence("TIME_,123519.250"), {"sensor_time": "12:35:19.250"}),
    Vector("ixblue-time", "down", sentence("TIME_,000001.005"), {"sensor_time": "00:00:01.005"}),
    Vector("phoct", "up",
           sentence("PHOCT,01,123519.250,T,03,067.800,T,+012.300,T,-04.500,T,+00.890,T,+01.500,"
                    "+00.100,-00.200,+03.000,+01.000,-02.000,+0090.00"),
           {**phoct(1), "sensor_time": "12:35:19.250", "health": "ok",
            "detail": {"latency_ms": 3}}),
    Vector("phoct", "down",
           sentence("PHOCT,01,000000.000,E,03,067.800,I,-012.300,I,+04.500,I,-00.890,I,-01.500,"
                    "-00.100,+00.200,-03.000,-01.000,+02.000,-0090.00"),
           {**phoct(-1), "sensor_time": None, "health": "settling"}),
    Vector("phoct", "no heave, and a rate that saturates",
           sentence("PHOCT,01,000000.000,E,03,067.800,T,+012.300,T,-04.500,T,+00.000,E,+00.000,"
                    "+00.000,+00.000,+00.000,+00.000,+00.000,+9999.99"),
           {**tilt(1), "heave_up_m": None, "health": "degraded"},
           encodes={**tilt(1), "heading_deg": 67.8, "heading_rate_dps": 200}),
    Vector("pahrs", "up",
           sentence("PBAE,AHRS,67.800,4.500,12.300,3.000,2.000,1.000,70.000,0.500,00000000,"
                    "00000100,00000004"),
           {**pahrs(1), "health": "ok",
            "detail": {"polar_heading_deg": 70, "polar_heading_rate_dps": 0.5,
                       "system_status_1": 0x100, "system_status_2": 4}}),
    Vector("pahrs", "down",
           sentence("PBAE,AHRS,67.800,-4.500,-12.300,-3.000,-2.000,-1.000,,,00000000,00000000,"
                    "00000000"), pahrs(-1)),
    Vector("pahrs", "aligning", sentence("PBAE,AHRS,,,,,,,,,40000020,00000000,00000000"),
           {"heading_deg": None, "health": "settling"}, encodes={**pahrs(1), "health": "settling"}),
]

# Each member: its type, its text when up, and its text when down
HDT = ("hdt", "HEHDT,67.80,T", "HEHDT,67.80,T")
THS = ("ths", "HETHS,67.80,A", "HETHS,67.80,A")
ROT = ("rot", "HEROT,180.00,A", "HEROT,-180.00,A")
PHTRO = ("phtro", "PHTRO,4.50,M,12.30,T", "PHTRO,4.50,P,12.30,B")
PHTRH = ("phtrh", "PHTRH,4.50,M,12.30,T,0.89,O", "PHTRH,4.50,P,12.30,B,0.89,U")
PHLIN = ("phlin", "PHLIN,0.100,-0.200,0.890", "PHLIN,-0.100,0.200,-0.890")
PHSPD = ("phspd", "PHSPD,1.000,-2.000,3.000", "PHSPD,-1.000,2.000,-3.000")
PHROT = ("phrot", "PHROT,1.000,-2.000,3.000", "PHROT,-1.000,2.000,-3.000")
PHPOS = ("phpos", "PHPOS,0.100,-0.200,0.890,0.100,-0.200,0.890",
         "PHPOS,-0.100,0.200,-0.890,-0.100,0.200,-0.890")
PHVIT = ("phvit", "PHVIT,1.000,-2.000,3.000,1.000,-2.000,3.000",
         "PHVIT,-1.000,2.000,-3.000,-1.000,2.000,-3.000")
PHCMP = ("phcmp", "PHCMP,4807.50,N,10.00,N", "PHCMP,4807.50,S,10.00,N")
PHINF = ("phinf", *["PHINF,00000000"] * 2)
PHHRP = ("phhrp", *["PHHRP,+00,d,00000000"] * 2)
TSS1 = ("tss1", ":000000  0089H 1230  0450", ":000000 -0089H-1230 -0450")
TSS335B = ("tss335b", ":000000  0089  1230  0450", ":000000 -0089 -1230 -0450")
ZDA = ("zda", *["INZDA,123519.00,29,02,2024,,"] * 2)
GGA = ("gga", "INGGA,123519.00,4807.5000000,N,01130.0000000,E,1,,,,M,,M,,",
       "INGGA,123519.00,4807.5000000,S,01130.0000000,W,1,,,,M,,M,,")
VTG = ("vtg", *["INVTG,,T,,M,10.000,N,18.520,K,A"] * 2)
STANDARD = [HDT, THS, PHTRO, PHLIN, PHSPD, PHCMP, PHINF]
REPEATER = [(name, text, text) for name, text in [
    ("ixblue-time", "TIME_,123519.000"), ("zda", "PHZDA,123519.00,29,02,2024,,"),
    ("stsys", "STSYS,00000000,00000000"), ("stalg", "STALG,00000000,00000000"),
    ("stsor", "STSOR,00000000,00000000")]]

BUNDLES = {
    "ba-custom1": [HDT, PHTRH, PHHRP],
    "ba-custom2": [HDT, PHTRO, PHLIN, PHSPD, PHROT, PHTRH, PHHRP],
    "gyrocompas1": [HDT, PHTRO, PHINF],
    "gyrocompas2": [HDT, PHTRH, PHINF],
    "ham-custom": [TSS335B, HDT],
    "hdt-rot": [HDT, ROT],
    "ths-rot": [THS, ROT],
    "motion-sensor1": [HDT, PHTRO, PHLIN, PHINF],
    "motion-sensor2": [HDT, PHTRO, PHLIN, PHSPD, PHINF],
    "motion-sensor3": [PHLIN, PHSPD, PHINF],
    "motion-sensor4": [HDT, PHPOS, PHVIT, PHTRO, PHINF],
    "octans-standard": STANDARD,
    "octans-standard,repeater=yes": STANDARD + REPEATER,
    "tss1-hdt": [TSS1, HDT],
    "gga-vtg": [GGA, VTG],
    "zda-gga-vtg": [ZDA, GGA, VTG],
}


def bundle(specification, label, sign):
    members = BUNDLES[specification]
    texts = [member[1 if sign > 0 else 2] for member in members]
    vessel = {**pahrs(sign), **linear(sign), **signed(sign, SPEEDS, 1, 2, 3),
              "lat_deg": sign * 48.125, "lon_deg": sign * 11.5, "speed_mps": 10 * KNOT,
              "sensor_time": "2024-02-29T12:35:19Z"}
    telegram = b"".join(text.encode() + b"\r\n" if text[0] == ":" else sentence(text)
                        for text in texts)
    return Vector(specification, label, telegram, [{"type": member[0]} for member in members],
                  encodes=vessel)


VECTORS += [bundle(specification, label, sign) for specification in BUNDLES
            for label, sign in (("up", 1), ("down", -1))]

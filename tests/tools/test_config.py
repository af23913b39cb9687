# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navttyd --check"""
import re
import subprocess

import pytest

from harness import NAVTTYD, ROOT, TIME_LIMIT_S

EXAMPLES = sorted((ROOT / "Documentation/examples").glob("*.conf"))
PORT = "[port gyro]\nsource = /dev/ttyS0\nbaud = 9600\n"
OUTPUT = PORT + "[output out]\nto = udp:5000\n"
HDT = OUTPUT + "format = hdt\nrate_hz = 1\n"
SERIAL = PORT + "[output out]\nto = /dev/ttyS1\n"
VESSEL = (PORT + "format = tss1,dialect=orion\nforward_m = -1.25\n"
          "[point sonar]\ndown_m = 0.5\n"
          "[output out]\nto = listen:10110\nformat = hdt rot\npoint = sonar\nrate_hz = 2.5\n")


def navttyd(*arguments):
    return subprocess.run([NAVTTYD, *arguments], capture_output=True, text=True, errors="replace",
                          timeout=TIME_LIMIT_S)


@pytest.fixture
def check(tmp_path):
    def run(text, status=0):
        path = tmp_path / "ship.conf"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        done = navttyd("--check", "-c", path)
        assert done.returncode == status, done.stderr
        return done
    return run


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_example_is_valid_without_a_warning(path):
    done = navttyd("--check", "-c", path)
    assert (done.returncode, done.stderr) == (0, "")


def test_every_key_is_in_the_manual():
    keys = re.findall(r"(?:KEY|ARM|ALERT)\([a-z.]+, ([a-z_]+)\b",
                      (ROOT / "lib/config/keys.c").read_text())
    manual = (ROOT / "Documentation/configuration.md").read_text()
    assert len(keys) > 60
    assert [key for key in keys if key != "key" and f"`{key}`" not in manual] == []


def test_summary_says_what_was_understood(check):
    assert check(VESSEL).stdout.splitlines()[:3] == [
        "port gyro: tss1,dialect=orion from /dev/ttyS0,9600,8N1; "
        "1.25 m aft, 0 m to starboard, 0 m down",
        "point sonar: 0 m forward, 0 m to starboard, 0.5 m down",
        "output out: hdt rot to listen:10110; 2.5 Hz; at sonar"]


SPELLINGS = {
    "bom": b"\xef\xbb\xbf" + VESSEL.encode(),
    "crlf": VESSEL.replace("\n", "\r\n"),
    "cr": VESSEL.replace("\n", "\r"),
    "no final newline": VESSEL.rstrip(),
    "utf-16": VESSEL.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + VESSEL).encode("utf-16-be"),
    "utf-16 unmarked": VESSEL.encode("utf-16-le"),
    "utf-32": VESSEL.encode("utf-32"),
    "code page in a comment": ("# 3° à bâbord\n" + VESSEL).encode("cp1252"),
    "capitals": VESSEL.upper().replace("/DEV/TTY", "/dev/tty"),
    "indented": VESSEL.replace("\n", " \t\n  \t"),
    "spaces": VESSEL.replace("[", "[  ").replace("]", " ]").replace(",", " , ")
                    .replace("=", " = ").replace(":", ": "),
    "no-break spaces": VESSEL.replace(" ", "\u00a0"),
    "minus sign": VESSEL.replace("-1", "\u22121"),
    "decimal comma": VESSEL.replace(".", ","),
    "commas in a list": VESSEL.replace("hdt rot", "hdt, rot"),
    "comments": VESSEL.replace("\n", " # " + "long " * 80 + "\n; more\n"),
    "quotes": VESSEL.replace("/dev/ttyS0", '"/dev/ttyS0"').replace("gyro]", '"gyro"]'),
    "settings in the name": VESSEL.replace("\nbaud = 9600", ",9600,8n1"),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_spelling_changes_nothing(check, name):
    assert check(SPELLINGS[name]).stdout == check(VESSEL).stdout


ERRORS = [
    ("[prot gyro]\nsource = udp:1\n", 1, "did you mean [port]"),
    (PORT + "formt = hdt\n", 4, 'did you mean "format"'),
    (PORT + "latency = 3\n", 4, 'did you mean "latency_ms"'),
    (PORT + "format = tss11\n", 4, "the nearest is tss1"),
    (PORT + "format = tss1,dialect=oreon\n", 4, "the nearest is orion"),
    (PORT + "module = requierd\n", 4, 'did you mean "required"'),
    (PORT + "baud = 4800\n", 4, "already set on line 3"),
    (PORT + "[PORT Gyro]\n", 4, "already on line 1"),
    (PORT + "[port b]\nsource = /dev/ttyS0,4800\n", 5, "[port gyro] reads it already"),
    (PORT + "forward_m = 1,250\n", 4, "may have decimals or group thousands"),
    (PORT + "forward_m = 1.5 m\n", 4, "with no unit"),
    (PORT + "forward_m = 1.5.2\n", 4, "not a number"),
    (PORT + "forward_m = nan\n", 4, "not a number"),
    (PORT + "forward_m = 1e999\n", 4, "not from -500 to 500"),
    (PORT + "forward_m =\n", 4, "value is missing"),
    (PORT + "forward_m 3\n", 4, 'no "key = value"'),
    (PORT + "framing = 9N1\n", 4, "such as 8N1"),
    (PORT + "format = " + "hdt " * 60 + "\n", 4, "is the most"),
    (PORT + "[point a] down_m = 1\n", 4, "must end at its ]"),
    (PORT + "[point]\n", 4, "needs a name"),
    (PORT + "[point a/b]\n", 4, "letters, digits"),
    (PORT + "[priority]\nheadng = gyro\n", 5, 'did you mean "heading"'),
    (PORT + "[priority]\nroll_deg = gyro giro\n", 5, 'did you mean "gyro"'),
    (PORT + "[clock]\npulse_port = giro\n", 5, 'did you mean "gyro"'),
    (PORT + "[record]\n", 4, 'needs the key "directory"'),
    (PORT + "[record]\ndirectory = data\n", 5, "does not start with /"),
    (PORT + "[mqtt]\nhost = h\ntopic = a/+\n", 6, "no space, + or #"),
    (PORT + "silence_alert = 240\n", 4, "another alert has the identifier 240"),
    (PORT.replace("9600", "115.200"), 3, "write only digits"),
    (PORT.replace("baud = 9600\n", ""), 2, "needs a baud rate"),
    ("baud = 9600\n" + PORT, 1, "before the first section"),
    ("# nothing\n", 1, "there is no [port"),
    ("[port a]\nsource = udp:70000\n", 2, "port from 1 to 65535"),
    ("[port a]\nsource = COM3\n", 2, "such as /dev/ttyS0"),
    ("[port a]\nsource = udp:7000\nbaud = 9600\n", 3, "is for serial ports"),
    (OUTPUT, 4, 'needs the key "format"'),
    (OUTPUT + "format = hdt\n", 4, "needs rate_hz, on_input, on_pulse or forward"),
    (OUTPUT + "format = hdtt\nrate_hz = 1\n", 6, "the nearest is hdt"),
    (OUTPUT + "format = raw\nrate_hz = 1\n", 4, 'needs the key "forward"'),
    (OUTPUT + "format = hdt\nforward = gyro\npoint = reference\n", 8, "does not go with forward"),
    (HDT + "point = sonnar\n[point sonar]\n", 8, 'did you mean "sonar"'),
    (HDT + "from = gyro gyro\n", 8, "named twice"),
    (HDT + "strobe = rts\n", 8, "is for a serial device"),
    (HDT.replace("udp:", "upd:"), 5, 'did you mean "udp:"'),
    (HDT.replace("udp:5000", "gyro"), 5, 'did you mean "port:gyro"'),
    (HDT.replace("udp:5000", "/dev/ttyS0,9600"), 5, 'write "to = port:gyro"'),
    (HDT.replace("udp:5000", "mqtt:heading"), 5, "there is no [mqtt]"),
    (HDT.replace("udp:5000", "iec450:NAVE"), 5, 'did you mean "NAVD"'),
    (HDT.replace("udp:5000", "iec450:NAVD").replace("hdt", "tss1"), 6, "carries sentences"),
    (SERIAL + "baud = 4800\nalerts = alr\n[output b]\nto = /dev/ttyS1,9600\nalerts = alf\n", 9,
     "with another baud rate"),
    ("".join(f"[port p{n}]\nsource = udp:{n + 1}\n" for n in range(33)), 65, "at most 32"),
]


@pytest.mark.parametrize("text, line, cause", ERRORS, ids=range(len(ERRORS)))
def test_error_names_file_line_and_cause(check, text, line, cause):
    done = check(text, 1)
    assert done.stdout == ""
    assert f"ship.conf:{line}: " in done.stderr.splitlines()[0]
    assert cause in done.stderr.splitlines()[0]


def test_all_errors_are_listed_with_windows_line_numbers(check):
    text = (PORT + "\nformt = hdt\nwhat\nforward_m = x\n").replace("\n", "\r\n")
    assert re.findall(r"conf:(\d+):", check(text.encode("utf-16"), 1).stderr) == ["5", "6", "7"]


@pytest.mark.parametrize("line", ["password hunter2", "password hunter2=x", "pasword = hunter2",
                                  'password = "hunter2', "password = " + "hunter2" * 40])
def test_errors_keep_a_password_secret(check, line):
    assert "hunter2" not in check(f"{PORT}[mqtt]\nhost = h\nusername = u\n{line}\n", 1).stderr


def test_errors_pass_no_control_codes(check):
    assert "\x1b" not in check(PORT + "\x1b[2Jkey = 1\n", 1).stderr


def test_line_budget(check):
    """TSS1 is 27 bytes and EM3000 10. A byte takes 10 bits in 8N1, and 11 in 8E1."""
    tss1 = SERIAL + "baud = 9600\nformat = tss1\nrate_hz = 35\n"
    assert "(out: 27 bytes x 35 Hz) x 10 bits = 9450 bit/s, 98.4 % of 9600" in check(tss1).stdout
    assert "x 11 bits = 10395 bit/s, 108.3 %" in check(tss1 + "framing = 8E1\n", 1).stderr
    second = "[output b]\nto = /dev/ttyS1,9600\nformat = em3000\nrate_hz = 2\n"
    assert ("conf:12: /dev/ttyS1,9600,8N1 cannot carry its outputs: (out: 27 bytes x 35 Hz + "
            "b: 10 bytes x 2 Hz) x 10 bits = 9650 bit/s") in check(tss1 + second, 1).stderr


def test_budget_covers_aiding_and_input_rates(check):
    aiding = PORT + "[output out]\nto = port:gyro\nformat = tss1\nrate_hz = 50\n"
    assert "13500 bit/s" in check(aiding, 1).stderr
    paced = SERIAL + "baud = 9600\nformat = tss1\non_input = gyro\n"
    assert "warning: the load on /dev/ttyS1,9600,8N1 is not known" in check(paced).stderr
    assert "27000 bit/s" in check(paced.replace(PORT, PORT + "rate_hz = 100\n"), 1).stderr


def test_what_is_no_configuration(check, tmp_path):
    assert "not a text file" in check(b"\x7fELF\x02\x01\x01\x00\x00", 1).stderr
    assert "save it as UTF-8" in check(VESSEL.encode("utf-16")[:-1], 1).stderr
    for path, cause in ((tmp_path / "none", "No such file"), (tmp_path, "Is a directory"),
                        ("/dev/zero", "larger than")):
        for mode in (["--check"], []):
            done = navttyd(*mode, "-c", path)
            assert (done.returncode, cause in done.stderr) == (1, True)


@pytest.mark.parametrize("arguments", [[], ["--check"], ["-c"], ["--nope"], ["-c", "a", "b"]])
def test_wrong_usage(arguments):
    assert navttyd(*arguments).returncode == 2

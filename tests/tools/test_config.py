# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navttyd --check as a program. tests/lib/test_config.c has the syntax and the errors."""
import re
import subprocess

import pytest

from harness import NAVTTYD, ROOT, TIME_LIMIT_S

EXAMPLES = sorted((ROOT / "Documentation/examples").glob("*.conf"))


def navttyd(*arguments):
    return subprocess.run([NAVTTYD, *arguments], capture_output=True, text=True, errors="replace",
                          timeout=TIME_LIMIT_S)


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


def test_a_summary_is_output_and_errors_are_messages(tmp_path):
    path = tmp_path / "ship.conf"
    path.write_text("[port gyro]\nsource = udp:5000\n")
    assert navttyd("--check", "-c", path).stdout == (
        "port gyro: auto from udp:5000; at the reference point\nThe configuration is valid.\n")
    path.write_text("[port gyro]\nsorce = udp:5000\nwhat\n")
    done = navttyd("--check", "-c", path)
    assert (done.returncode, done.stdout) == (1, "")
    assert re.findall(r"ship.conf:(\d+): ", done.stderr) == ["2", "3"]


def test_what_is_no_configuration(tmp_path):
    for path, cause in ((tmp_path / "none", "No such file"), (tmp_path, "Is a directory"),
                        ("/dev/zero", "larger than")):
        for mode in (["--check"], []):
            done = navttyd(*mode, "-c", path)
            assert (done.returncode, cause in done.stderr) == (1, True)


@pytest.mark.parametrize("arguments", [[], ["--check"], ["-c"], ["--nope"], ["-c", "a", "b"]])
def test_wrong_usage(arguments):
    assert navttyd(*arguments).returncode == 2

# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""navtty status --sensor"""
from harness import run, sentence


def test_a_sensors_status_word_is_explained_once():
    """Bit 2 of an OCTANS's user status says that pitch is not valid."""
    done = run("status", "--sensor", "-", stdin=2 * sentence("PHINF,00000004"))
    assert done.stdout.decode().splitlines() == [
        "phinf: health invalid", "OCTANS user status 0x00000004: invalid",
        "  bit  2  pitch is not valid (pitch_not_valid)"]


def test_a_source_with_no_telegram_is_a_failure():
    assert "no frame in" in run("status", "--sensor", "-", stdin=b"noise", status=1).stderr

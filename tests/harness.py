# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Runs the tools as a user would. NAVTTY_BUILD names their directory."""
import functools
import json
import operator
import os
import pathlib
import subprocess

import pytest

ROOT = pathlib.Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("NAVTTY_BUILD", "build")
NAVTTY = str(BUILD / "navtty")
NAVTTYD = str(BUILD / "navttyd")
SHARED = ROOT.parent / "shared"
TIME_LIMIT_S = 120

# So that a sanitizer's report cannot pass for the tool's own failure
os.environ.setdefault("ASAN_OPTIONS", "exitcode=99")
os.environ.setdefault("UBSAN_OPTIONS", "exitcode=99:print_stacktrace=1")


def corpus(name=""):
    """A path among the real recordings, which are kept beside the checkout."""
    path = SHARED / "corpus" / name
    if not path.exists():
        pytest.skip("the recordings in ../shared/corpus are not here")
    return path


def run(*arguments, stdin=b"", status=0):
    """Run navtty. stdout is bytes and stderr text. A status of None accepts 0 and 1."""
    done = subprocess.run([NAVTTY, *map(str, arguments)], input=stdin, capture_output=True,
                          timeout=TIME_LIMIT_S)
    done.stderr = done.stderr.decode(errors="replace")
    assert done.returncode in ((0, 1) if status is None else (status,)), done.stderr
    return done


def decode(source, *arguments, status=0):
    """The records in a file, or in bytes."""
    if isinstance(source, bytes):
        done = run("decode", *arguments, stdin=source, status=status)
    else:
        done = run("decode", *arguments, source, status=status)
    return [json.loads(line) for line in done.stdout.splitlines()]


def json_lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records).encode()


def encode(specification, *records):
    return run("encode", "-t", specification, stdin=json_lines(*records)).stdout


def xor(data):
    return functools.reduce(operator.xor, data, 0)


def sentence(body):
    """$body*hh and the line end"""
    text = body.encode("latin-1")
    return b"$%s*%02X\r\n" % (text, xor(text))


def assert_has(record, expected, tolerance=2e-9, path=""):
    """Every expected key is there with its value, at any depth; None means absent."""
    if isinstance(expected, dict):
        assert isinstance(record, dict), f"{path} is {record!r}"
        for key, value in expected.items():
            assert_has(record.get(key), value, tolerance, f"{path}.{key}")
    elif isinstance(expected, list):
        assert isinstance(record, list) and len(record) == len(expected), f"{path} is {record!r}"
        for index, value in enumerate(expected):
            assert_has(record[index], value, tolerance, f"{path}.{index}")
    elif isinstance(expected, (int, float)):
        assert record == pytest.approx(expected, abs=tolerance, rel=0), path
    else:
        assert record == expected, path


def shell(command, **variables):
    """The output of a shell command in the checkout, apart from any make that runs the tests."""
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
    environment.update({name: str(value) for name, value in variables.items()})
    done = subprocess.run(["bash", "-ec", command], cwd=ROOT, env=environment, text=True,
                          stdin=subprocess.DEVNULL, capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout

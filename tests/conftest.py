# SPDX-License-Identifier: GPL-2.0-only OR MIT
"""Adds --tap, which prints one TAP line per test for tests/tally."""
import pytest

pytest.register_assert_rewrite("harness")
results = []


def pytest_addoption(parser):
    parser.addoption("--tap", action="store_true")


def pytest_runtest_logreport(report):
    if report.skipped:
        results.append(f"ok - {report.nodeid} # SKIP {report.longrepr[2]}")
    elif report.failed or report.when == "call":
        results.append(f"{'not ok' if report.failed else 'ok'} - {report.nodeid.replace('#', '')}")


def pytest_terminal_summary(terminalreporter, config):
    if config.getoption("tap"):
        terminalreporter.write_line("\n".join(results))

import gc

import pytest


def pytest_addoption(parser):
    parser.addoption(
        "--no-skips", action="store_true", help="fail if any test is skipped, as for want of a tool"
    )


def pytest_configure():
    # Syntax trees are many and long-lived, so collections are made as rare as they are in the server.
    gc.set_threshold(50_000, 20, 100)


def pytest_sessionfinish(session):
    if not session.config.getoption("--no-skips"):
        return
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter and reporter.stats.get("skipped") and session.exitstatus == pytest.ExitCode.OK:
        reporter.write_line("\nThe run fails, because tests were skipped in spite of --no-skips.", red=True)
        session.exitstatus = pytest.ExitCode.TESTS_FAILED

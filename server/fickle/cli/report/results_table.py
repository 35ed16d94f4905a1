"""Shows the results of marking as a table of submissions by tests, for a terminal or a spreadsheet.

A submission passes a test if it passes all the test's cases.
"""

from __future__ import annotations

import csv
import io
import os
import re
from collections.abc import Sequence

from ...project import spelling
from ...source.wording import count
from ..console import Style, visible, width
from .results import CaseResult
from .results_text import failure_as_text

_Table = dict[str, dict[str, CaseResult | None]]
"""For each submission and the name of each test, the first case that fails, or None if all pass."""

_STARTS_AS_TEXT = re.compile(r"[^\W\d]|\.{0,2}[/\\]")
_READ_AS_A_VALUE = re.compile(
    r"true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d[\d\W]*", re.IGNORECASE
)


def table_as_text(results: Sequence[CaseResult], teachers: str, style: Style) -> str:
    """The table, and then why each test was failed. One submission alone gets its failures in full."""
    table = _table(results, teachers)
    rows = [[style.visible(str(cell)) for cell in row] for row in _rows(table)]
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    colours = {"pass": Style.GREEN, "fail": Style.RED}
    lines = []
    for name, *cells in rows:
        line = name + " " * (widths[0] - width(name))
        for cell, room in zip(cells, widths[1:], strict=True):
            line += "  " + (style.paint(cell, colours[cell]) if cell in colours else cell)
            line += " " * (room - width(cell))
        lines.append(line.rstrip())
    text = "\n".join(lines) + "\n\n"
    complete = sum(not any(tests.values()) for tests in table.values())
    if len(table) == 1:
        text += "".join(failure_as_text(result, style) for result in results if not result.passed)
    elif complete < len(table):
        for submission, tests in table.items():
            for test, failure in tests.items():
                if failure:
                    where = style.paint(f"{submission}, {test}", Style.BLUE)
                    text += f"{where}: {style.visible(failure.message)}\n"
        text += "\nTo see the failures of a submission in full, test it alone.\n"
    return f"{text}Marked {count(len(table), 'submission')}: {complete} passed every test.\n"


def table_as_csv(results: Sequence[CaseResult], teachers: str) -> str:
    written = io.StringIO()
    rows = _rows(_table(results, teachers))
    csv.writer(written, quoting=csv.QUOTE_NONNUMERIC).writerows(
        [_as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    text = written.getvalue()
    # Without a byte order mark, Excel would not read the names as UTF-8.
    return text if text.isascii() else f"\ufeff{text}"


def _as_text(name: str) -> str:
    """A cell that no spreadsheet takes for a formula, a number or a date. An apostrophe first says so."""
    shown = visible(name)
    return shown if _STARTS_AS_TEXT.match(shown) and not _READ_AS_A_VALUE.fullmatch(shown) else f"'{shown}"


def _table(results: Sequence[CaseResult], teachers: str) -> _Table:
    table: _Table = {}
    folder = spelling.absolute(teachers)
    for result in results:
        tests, name = table.setdefault(result.submission or "", {}), os.path.relpath(result.path, folder)
        tests[name] = tests.get(name) or (None if result.passed else result)
    return table


def _rows(table: _Table) -> list[list[str | int]]:
    """The heading, and a row for each submission that ends with the number of tests that it has passed."""
    names = list(dict.fromkeys(name for tests in table.values() for name in tests))
    rows: list[list[str | int]] = [["submission", *names, "passed"]]
    for submission, tests in table.items():
        cells = ["pass" if name in tests and tests[name] is None else "fail" for name in names]
        rows.append([submission, *cells, cells.count("pass")])
    return rows

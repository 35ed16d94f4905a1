"""Several reductions as the columns of one table, and that table as text, LaTeX or JSON."""

from __future__ import annotations

import textwrap
from itertools import zip_longest
from typing import Any, NamedTuple

from ..source.wording import joined
from .records import Ending
from .tex import escaped

_WIDTH = 100
_GUTTER = " │ "
_LONGEST_TEX_WORD = 20
_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
\setlength{\parindent}{0pt}
\renewcommand{\arraystretch}{1.2}
% A column that takes the given share of the page's width.
\newcolumntype{S}[1]{>{\raggedright\arraybackslash\small\sffamily}p{\dimexpr#1\linewidth-2\tabcolsep}}
\begin{document}"""


class Line(NamedTuple):
    """What one step gives, under the name of its rule. A line without a rule is a state or a remark."""

    text: str
    rule: str = ""
    is_ours: bool = False

    def __str__(self) -> str:
        return f"→ {_rule_text(self)} {self.text}" if self.rule else self.text


class Column(NamedTuple):
    title: str
    percent: int
    """Its share of the table's width."""


Row = tuple[list[Line], ...]
"""The lines that correspond to one another, as one list for each column."""


class Comparison(NamedTuple):
    """Reductions side by side, after a `legend` that tells how to read them."""

    legend: str
    columns: tuple[Column, ...]
    rows: list[Row]
    ending: Ending
    agrees: bool | None = None
    """Whether the columns correspond as the paper says they do, or None if it makes no such claim."""


def as_text(comparison: Comparison) -> str:
    """Write the legend, the table with its cells wrapped, which rules are ours, and last the verdict."""
    room = _WIDTH - len(_GUTTER) * (len(comparison.columns) - 1)
    widths = [room * column.percent // 100 for column in comparison.columns]
    lines = [*textwrap.wrap(comparison.legend, _WIDTH), ""]
    for row in [_titles(comparison), *comparison.rows]:
        cells = [_wrapped(cell, width) for cell, width in zip(row, widths, strict=True)]
        for texts in zip_longest(*cells, fillvalue=""):
            padded = [text.ljust(width) for text, width in zip(texts, widths, strict=True)]
            lines.append(_GUTTER.join(padded).rstrip())
        lines.append("───".join("─" * width for width in widths))
    closing = [line for text in _closing_lines(comparison) for line in textwrap.wrap(text, _WIDTH)]
    return "\n".join([*lines, "", *closing, ""])


def _wrapped(cell: list[Line], width: int) -> list[str]:
    """Break the lines of a cell to fit a width, indenting the continuations of each."""
    wrapper = textwrap.TextWrapper(width, subsequent_indent="  ", break_on_hyphens=False)
    return [piece for line in cell for piece in wrapper.wrap(str(line))]


def as_latex(comparison: Comparison) -> str:
    """Give a whole document with the legend, the table, which rules are ours, and the verdict.

    Each line has its own row, since a page can break only between rows.
    """
    shares = "".join(f"S{{{column.percent / 100}}}" for column in comparison.columns)
    titles = " & ".join(rf"\textbf{{{escaped(column.title)}}}" for column in comparison.columns)
    lines = [_PREAMBLE, _typeset(comparison.legend), rf"\begin{{longtable}}{{{shares}}}"]
    lines.append(rf"{titles}\\\hline\endhead")
    for row in comparison.rows:
        for across in zip_longest(*row, fillvalue=Line("")):
            lines.append(" & ".join(map(_typeset_line, across)) + r"\tabularnewline{}")
        lines[-1] = lines[-1].removesuffix("{}") + r"\hline"
    closing = [_typeset(text) + r"\par" for text in _closing_lines(comparison)]
    return "\n".join([*lines, r"\end{longtable}", *closing, r"\end{document}", ""])


def _typeset_line(line: Line) -> str:
    rule = rf"$\longrightarrow$ {{\rmfamily {escaped(_rule_text(line))}}} " if line.rule else ""
    return rule + _typeset(line.text)


def _typeset(text: str) -> str:
    """Give the LaTeX for a text. Each word ends a source line, and a long word may be broken."""
    words = [textwrap.wrap(word, _LONGEST_TEX_WORD, break_on_hyphens=False) for word in text.split()]
    return "{}\n".join("\\allowbreak%\n{}".join(map(escaped, pieces)) for pieces in words)


def as_json(comparison: Comparison) -> dict[str, Any]:
    """Give the titles, the rows, whether they agree and the ending as plain values, but no legend."""
    rows = [[[_line_json(line) for line in cell] for cell in row] for row in comparison.rows]
    return {
        "columns": [column.title for column in comparison.columns],
        "rows": rows,
        "agrees": comparison.agrees,
        "ending": {"verdict": str(comparison.ending.verdict), "message": comparison.ending.message},
    }


def _line_json(line: Line) -> dict[str, Any]:
    return {"text": line.text} | ({"rule": line.rule, "ours": line.is_ours} if line.rule else {})


def _titles(comparison: Comparison) -> Row:
    return tuple([Line(column.title)] for column in comparison.columns)


def _rule_text(line: Line) -> str:
    return f"({line.rule}, ours)" if line.is_ours else f"({line.rule})"


def _closing_lines(comparison: Comparison) -> list[str]:
    """Say which of the rules shown are not the paper's, and how the comparison ended."""
    ours = {f"({line.rule})" for row in comparison.rows for cell in row for line in cell if line.is_ours}
    rules = f"The rules shown are the paper's{f', except for our {joined(sorted(ours))}' if ours else ''}."
    return [rules, f"{comparison.ending.verdict}: {comparison.ending.message}"]

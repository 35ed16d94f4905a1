"""A derivation as a LaTeX document that needs only the base distribution.

One tree would be larger than any page. So premises are drawn above their conclusion only if they are small
and fit side by side. Any other refers to a numbered tree of its own.
"""

from __future__ import annotations

import textwrap
from typing import NamedTuple

from ....calculus.tex import escaped
from .formulas import math
from .steps import STAR_MEANING, Code, Formula, Step, Tree, plain

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,graphicx}
\newsavebox{\inference}
% Shrinks a formula that is wider than the page.
\newcommand{\fitted}[1]{\sbox{\inference}{\small$#1$}\par\vspace{8ex}\noindent
  \ifdim\wd\inference>\linewidth\resizebox{\linewidth}{!}{\usebox{\inference}}\else\usebox{\inference}\fi\par}
% The rule's name, the premises, the conclusion.
\newcommand{\byrule}[3]{\begin{array}[b]{@{}c@{}}#2\\\hline\rule{0pt}{2.5ex}#3\end{array}
  \,\raisebox{2ex}{\scriptsize(#1)}}
\newcommand{\defined}[1]{\par\noindent\hangindent=2em{\small$#1$}\par}
\begin{document}
\raggedright"""
# Widths are in characters: of the page, of a rule's name, and between two premises.
_WIDTH, _LABEL, _GAP = 124, 7, 4
# Heights are in lines: of the page, and of a premise that is drawn in place.
_HEIGHT, _INNER_HEIGHT = 32, 7


class _Box(NamedTuple):
    """A piece of LaTeX, with an estimate of its width in characters and its height in lines."""

    latex: str
    width: int
    height: int = 1


def as_latex(tree: Tree) -> str:
    """Write the whole document: the numbered trees, the definitions, and whose rules are used."""
    lines, numbered = [_PREAMBLE], list(tree.roots)
    for number, step in enumerate(numbered, 1):
        *earlier, last = _pages(_rows([*_premise_boxes(step, numbered), *_condition_boxes(step)]))
        label = rf"\nabla_{{{number}}}:\quad "
        for page in earlier:
            stacked = _stacked([*page, _Box(r"\vdots", 1)])
            lines.append(rf"\fitted{{{label}\begin{{array}}[b]{{c}}{stacked}\end{{array}}}}")
        lines.append(rf"\fitted{{{label}{_inference(step, last).latex}}}")
    lines.append(r"\bigskip\noindent where\smallskip")
    for name, value in tree.definitions.items():
        lines.append(r"\defined{" + math((name, " = ", *value), r"\ \allowbreak ") + "}")
    if tree.has_ours():
        lines.append(rf"\medskip\noindent{{\small A star {STAR_MEANING}}}")
    lines.append(rf"\par\medskip\noindent {_prose(tree.verdict())}")
    lines += [rf"\par\noindent\hangindent=2em\quad {_prose(one)}" for one in tree.departures()]
    return "\n".join([*lines, r"\end{document}"]) + "\n"


def _prose(text: str) -> str:
    """Write a sentence for text mode, with what stands between backticks in typewriter type."""
    pieces = [escaped(piece).replace(escaped("'"), "'") for piece in text.split("`")]
    return "".join(rf"\texttt{{{piece}}}" if at % 2 else piece for at, piece in enumerate(pieces))


def _premise_boxes(step: Step, numbered: list[Step]) -> list[_Box]:
    """Give a box for each premise of a numbered tree. Those that are not drawn are appended to `numbered`.

    A tree that stood above or below a sibling would read as part of its proof. So if the premises need more
    than one row, none is drawn in place.
    """
    drawn = [_drawn_in_place(one, _INNER_HEIGHT) for one in step.premises]
    trial = [box or _reference(one, len(numbered)) for one, box in zip(step.premises, drawn, strict=True)]
    fits, boxes = len(_rows(trial)) == 1, []
    for premise, box in zip(step.premises, drawn, strict=True):
        if not (fits and box):
            numbered.append(premise)
            box = _reference(premise, len(numbered))
        boxes.append(box)
    return boxes


def _reference(step: Step, number: int) -> _Box:
    """Draw only the conclusion of a step, after the number of its own tree."""
    latex, width, _ = _formula_box(step.conclusion)
    return _Box(rf"\nabla_{{{number}}}\colon\ {latex}", width + _GAP)


def _pages(rows: list[_Box]) -> list[list[_Box]]:
    """Split rows, in order, into groups that each fit the height of a page."""
    pages: list[list[_Box]] = [[]]
    for row in rows:
        if sum(one.height for one in pages[-1]) + row.height > _HEIGHT:
            pages.append([])
        pages[-1].append(row)
    return pages


def failure_as_latex(message: str) -> str:
    """Write the message of a failed condition as text for math mode, without its backticks."""
    return rf"\text{{{escaped(message.replace('`', ''))}}}"


def _drawn_in_place(step: Step, room: int) -> _Box | None:
    """Draw a step's whole tree, or give None if it needs more than `room` lines or is too wide."""
    if room < 2 or len(step.premises) > _INNER_HEIGHT:
        return None
    boxes = [box for premise in step.premises if (box := _drawn_in_place(premise, room - 1))]
    # Within a premise, one tree on top of another would read as its proof.
    if len(boxes) < len(step.premises) or len(_rows(boxes)) > 1:
        return None
    box = _inference(step, _rows([*boxes, *_condition_boxes(step)]))
    return box if box.height <= room and box.width <= _WIDTH else None


def _inference(step: Step, rows: list[_Box]) -> _Box:
    """Draw a step's conclusion under a line, with `rows` above the line and the rule's name beside it."""
    conclusion, above = _formula_box(step.conclusion), _stacked(rows)
    latex = rf"\byrule{{{step.rule}{'*' * step.is_ours}}}{{{above}}}{{{conclusion.latex}}}"
    width = max(one.width for one in (conclusion, *rows)) + _LABEL
    return _Box(latex, width, 1 + max(1, sum(row.height for row in rows)))


def _stacked(rows: list[_Box]) -> str:
    """Write boxes as the rows of a LaTeX array, with a wider gap under each that is a tree."""
    gaps = [rf" \\ \noalign{{\vskip {3 if row.height > 1 else 0.5}ex}}" + "\n  " for row in rows[:-1]]
    return "".join(row.latex + gap for row, gap in zip(rows, [*gaps, ""], strict=False))


def _rows(boxes: list[_Box]) -> list[_Box]:
    """Put boxes side by side, in order, starting a new row whenever one is full. Each row is one box."""
    rows: list[_Box] = []
    for box in boxes:
        if rows and rows[-1].width + _GAP + box.width <= _WIDTH - 2 * _LABEL:
            latex, width, height = rows.pop()
            box = _Box(rf"{latex} \qquad {box.latex}", width + _GAP + box.width, max(height, box.height))
        rows.append(box)
    return rows


def _condition_boxes(step: Step) -> list[_Box]:
    """Give a box for each line of a step's side conditions, with those that fail last."""
    boxes = [_formula_box((line,)) for one in step.conditions for line in textwrap.wrap(one, _WIDTH - _LABEL)]
    for one in step.failures:
        first, *rest = [failure_as_latex(line) for line in textwrap.wrap(one, 70)]
        boxes += [_Box(line, 80) for line in (rf"\textbf{{fails: }}{first}", *rest)]
    return boxes


def _formula_box(formula: Formula) -> _Box:
    """Give a formula as a box of one line."""
    # Typewriter letters are the widest.
    extra = sum(len(piece) for piece in formula if isinstance(piece, Code)) // 5
    return _Box(math(formula), len(plain(formula)) + extra)

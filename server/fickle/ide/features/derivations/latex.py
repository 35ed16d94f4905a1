"""A derivation as a LaTeX document that needs only the base distribution.

One tree would be larger than any page. So a small premise is drawn above its conclusion, and a large
one refers to a numbered tree of its own.
"""

from __future__ import annotations

import textwrap
from typing import NamedTuple

from ....calculus.tex import escaped
from .formulas import math
from .steps import Code, Formula, Step, Tree, plain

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
# In characters and in lines.
_WIDTH, _INNER_HEIGHT, _HEIGHT, _LABEL, _GAP = 124, 7, 32, 7, 4


class _Box(NamedTuple):
    latex: str
    width: int
    height: int = 1


def as_latex(tree: Tree) -> str:
    lines, numbered = [_PREAMBLE], list(tree.roots)
    for number, step in enumerate(numbered, 1):
        premises = [_small(one, _INNER_HEIGHT) or _reference(one, numbered) for one in step.premises]
        *earlier, last = _pages(_rows([*premises, *_conditions(step)]))
        label = rf"\nabla_{{{number}}}:\quad "
        for page in earlier:
            stacked = _stacked([*page, _Box(r"\vdots", 1)])
            lines.append(rf"\fitted{{{label}\begin{{array}}[b]{{c}}{stacked}\end{{array}}}}")
        lines.append(rf"\fitted{{{label}{_inference(step, last).latex}}}")
    lines.append(r"\bigskip\noindent where\smallskip")
    for name, value in tree.definitions.items():
        lines.append(r"\defined{" + math((name, " = ", *value), r"\ \allowbreak ") + "}")
    if tree.has_ours():
        lines.append(r"\medskip\noindent{\small A star marks a rule whose name is not the paper's.}")
    return "\n".join([*lines, r"\end{document}"]) + "\n"


def _reference(step: Step, numbered: list[Step]) -> _Box:
    """Its conclusion under the number of a tree of its own, which is added to those still to be drawn."""
    numbered.append(step)
    latex, width, _ = _formula(step.conclusion)
    stacked = rf"\nabla_{{{len(numbered)}}}\\{latex}"
    return _Box(rf"\begin{{array}}[b]{{@{{}}c@{{}}}}{stacked}\end{{array}}", width, 2)


def _pages(rows: list[_Box]) -> list[list[_Box]]:
    pages: list[list[_Box]] = [[]]
    for row in rows:
        if sum(one.height for one in pages[-1]) + row.height > _HEIGHT:
            pages.append([])
        pages[-1].append(row)
    return pages


def failure(message: str) -> str:
    return rf"\text{{{escaped(message.replace('`', ''))}}}"


def _small(step: Step, room: int) -> _Box | None:
    """Its whole tree, if that takes no more lines than there is room for."""
    if room < 2 or len(step.premises) > _INNER_HEIGHT:
        return None
    boxes = [box for premise in step.premises if (box := _small(premise, room - 1))]
    # Within a premise, one tree on top of another would read as its proof.
    if len(boxes) < len(step.premises) or len(_rows(boxes)) > 1:
        return None
    box = _inference(step, _rows([*boxes, *_conditions(step)]))
    return box if box.height <= room and box.width <= _WIDTH else None


def _inference(step: Step, rows: list[_Box]) -> _Box:
    conclusion, above = _formula(step.conclusion), _stacked(rows)
    latex = rf"\byrule{{{step.rule}{'*' * step.is_ours}}}{{{above}}}{{{conclusion.latex}}}"
    width = max(one.width for one in (conclusion, *rows)) + _LABEL
    return _Box(latex, width, 1 + max(1, sum(row.height for row in rows)))


def _stacked(rows: list[_Box]) -> str:
    """A gap sets each tree apart from what stands under it."""
    gaps = [rf" \\ \noalign{{\vskip {3 if row.height > 1 else 0.5}ex}}" + "\n  " for row in rows[:-1]]
    return "".join(row.latex + gap for row, gap in zip(rows, [*gaps, ""], strict=False))


def _rows(boxes: list[_Box]) -> list[_Box]:
    rows: list[_Box] = []
    for box in boxes:
        if rows and rows[-1].width + _GAP + box.width <= _WIDTH - 2 * _LABEL:
            latex, width, height = rows.pop()
            box = _Box(rf"{latex} \qquad {box.latex}", width + _GAP + box.width, max(height, box.height))
        rows.append(box)
    return rows


def _conditions(step: Step) -> list[_Box]:
    boxes = [_formula((line,)) for one in step.conditions for line in textwrap.wrap(one, _WIDTH - _LABEL)]
    for one in step.failures:
        first, *rest = [failure(line) for line in textwrap.wrap(one, 70)]
        boxes += [_Box(line, 80) for line in (rf"\textbf{{fails: }}{first}", *rest)]
    return boxes


def _formula(formula: Formula) -> _Box:
    # Typewriter letters are the widest.
    return _Box(
        math(formula), len(plain(formula)) + sum(len(one) for one in formula if isinstance(one, Code)) // 5
    )

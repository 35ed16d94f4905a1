"""A derivation as a LaTeX document that needs only the base distribution.

One tree would be wider than any page. So an inference is drawn with the axioms above it, and every other
premise refers to a numbered inference of its own.
"""

from __future__ import annotations

import unicodedata

from .steps import Step

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,graphicx}
\newsavebox{\inference}
% Shrinks a formula that is wider than the page.
\newcommand{\fitted}[1]{\sbox{\inference}{$\displaystyle #1$}\par\vspace{5ex}\noindent
  \ifdim\wd\inference>\linewidth\resizebox{\linewidth}{!}{\usebox{\inference}}\else\usebox{\inference}\fi\par}
% The rule's name, the premises, the conclusion.
\newcommand{\byrule}[3]{\dfrac{\begin{array}{c}#2\end{array}}{#3}\;\text{\small(#1)}}
\begin{document}"""
_MOST_ROWS = 10
_SYMBOLS = {
    "⇓": r"\Downarrow", "↓": r"\Downarrow", "⟨": r"\langle", "⟩": r"\rangle", "‖": r"\|", "≤": r"\le",
    "⊆": r"\subseteq", "⊔": r"\sqcup", "…": r"\ldots", "Γ": r"\Gamma", "φ": r"\phi", "ψ": r"\psi", "–": "-",
}  # fmt: skip
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0308": '"',
    "\u030c": "v",
    "\u0327": "c",
}


def as_latex(derivations: list[Step]) -> str:
    lines, pending = [_PREAMBLE], list(derivations)
    for number, step in enumerate(pending):
        rows = []
        for premise in step.premises:
            if premise.premises:
                rows.append(rf"{_judgement(premise)} \quad [\mathcal{{D}}_{{{len(pending)}}}]")
                pending.append(premise)
            else:
                rows.append(_inference(premise, _conditions(premise)))
        rows += _conditions(step)
        label = rf"\mathcal{{D}}_{{{number}}}:\quad "
        while len(rows) > _MOST_ROWS:
            part, rows = [*rows[: _MOST_ROWS - 1], r"\vdots"], rows[_MOST_ROWS - 1 :]
            lines.append(rf"\fitted{{{label}\begin{{array}}{{c}}{_stacked(part)}\end{{array}}}}")
        lines.append(rf"\fitted{{{label}{_inference(step, rows)}}}")
    return "\n".join([*lines, r"\end{document}"]) + "\n"


def _inference(step: Step, rows: list[str]) -> str:
    return rf"\byrule{{{step.rule}}}{{{_stacked(rows)}}}{{{_judgement(step)}}}"


def _stacked(rows: list[str]) -> str:
    return " \\\\ \\noalign{\\smallskip}\n  ".join(rows)


def _conditions(step: Step) -> list[str]:
    if step.failure:
        return [rf"\text{{\bfseries fails: }}{_text('textrm', step.failure.replace('`', ''))}"]
    return [_text("textsf", condition) for condition in step.conditions]


def _judgement(step: Step) -> str:
    context, outcome = _text("textsf", step.context), _text("textsf", step.outcome)
    return rf"{context} \vdash {_text('texttt', step.subject)}\ {outcome}"


def _text(font: str, text: str) -> str:
    return rf"\{font}{{{''.join(map(_character, text))}}}"


def _character(character: str) -> str:
    """Nothing of a user's text is left for TeX to act on."""
    if character.isascii() and (character.isalnum() or character in " .,:;()[]=+*/@"):
        return character
    if character in _SYMBOLS or character in "{}":
        return f"${_SYMBOLS.get(character) or chr(92) + character}$"
    if "!" <= character <= "~":
        return rf"\texttt{{\symbol{{{ord(character)}}}}}"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return rf"\textsc{{[u+{ord(character):04x}]}}"

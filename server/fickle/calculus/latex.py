"""A reduction as a LaTeX document. Each entry is a paragraph, so it breaks across lines and pages."""

from __future__ import annotations

import re
import unicodedata

from .printing import Run, caption, has_files, has_threads, last_words, pages, runs
from .records import Kind, Reduction

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\linespread{1.15}
% A part's label, a key and a term.
\newcommand{\entry}[3]{\par\hangindent=11em\hspace*{1.5em}\makebox[6.5em][l]{\rmfamily\itshape #1}#2#3\par}
% The rule's name and a remark.
\newcommand{\byrule}[2]{\par\smallskip$\longrightarrow$ {\rmfamily(#1)\quad\footnotesize #2}\par\nobreak}
% One word of the redex, and a space in it at which the line may break.
\newcommand{\redex}[1]{\underline{\vphantom{(}\smash{#1}}}
\newcommand{\redexspace}{\redex{\ }\allowbreak}
\begin{document}
\raggedright\sffamily"""
_MATH = {
    "⇓": r"\Downarrow", "⟨": r"\langle", "⟩": r"\rangle", "⟦": r"[\![", "⟧": r"]\!]", "↦": r"\mapsto",
    "·": r"\cdot", "…": r"\ldots", "→": r"\to", "∅": r"\emptyset", "★": r"\star", "•": r"\bullet",
    "{": r"\{", "}": r"\}", "<": "<", ">": ">", "|": "|", "~": r"\sim", "^": r"\wedge", "\\": r"\backslash",
    "′": "'", "ι": r"\iota", "γ": r"\gamma", "λ": r"\lambda", "ρ": r"\rho", "σ": r"\sigma", "χ": r"\chi",
    "φ": r"\phi", "ψ": r"\psi", "Γ": r"\Gamma", "Θ": r"\Theta", "Λ": r"\Lambda", "Φ": r"\Phi",
    "ε": r"\varepsilon", "ℓ": r"\ell", "∈": r"\in", "∉": r"\notin", "□": r"\square", "⁻": "^-",
}  # fmt: skip
_TEXT = {'"': r"\texttt{\char34}", "`": "'", "-": "-{}", **{special: f"\\{special}" for special in "#$%&_"}}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_WORDS = re.compile(r" |[^ .(]{1,30}[.(]?|[.(]")


def as_latex(reduction: Reduction) -> str:
    legend = f"{reduction.calculus}. The next redex is underlined. A part that is left out has not changed."
    lines = [_PREAMBLE, rf"{{\rmfamily {_escaped(legend)}}}\par\medskip"]
    names = has_threads(reduction), has_files(reduction)
    for number, (parts, step) in enumerate(pages(reduction), 1):
        for label, entries in parts:
            rows = [(key, "".join(map(_run, runs(term, step and step.thread)))) for key, term in entries]
            for index, (key, text) in enumerate(rows or [("", r"$\emptyset$")]):
                keyed = _escaped(key) + r":\quad" if key else ""
                lines.append(rf"\entry{{{'' if index else _escaped(label)}}}{{{keyed}}}{{{text}}}")
        if step:
            lines.append(rf"\byrule{{{_escaped(step.rule)}}}{{{_words(caption(number, step, *names))}}}")
            lines += [rf"\entry{{since}}{{}}{{{_words(premise)}}}" for premise in step.premises]
    return "\n".join(
        [*lines, rf"\medskip{{\rmfamily {_words(last_words(reduction))}}}", r"\end{document}", ""]
    )


def _words(text: str) -> str:
    return _run(Run(text, Kind.PLAIN, False))


def _run(run: Run) -> str:
    """A word ends a line of the source, which TeX cannot read beyond a certain length."""
    written = []
    for word in _WORDS.findall(run.text):
        if word == " ":
            written.append("\\redexspace\n" if run.is_redex else "{}\n")
            continue
        text = rf"\textbf{{{_escaped(word)}}}" if run.kind is Kind.KEYWORD else _escaped(word)
        may_break = "\\penalty500{}%\n" if len(word) >= 30 or word[-1] in ".(" else ""
        written.append((rf"\redex{{{text}}}" if run.is_redex else text) + may_break)
    return "".join(written)


def _escaped(text: str) -> str:
    return "".join(map(_character, text))


def _character(character: str) -> str:
    if character in _TEXT:
        return _TEXT[character]
    if character in _MATH:
        return f"${{{_MATH[character]}}}$"
    if " " <= character <= "~":
        return character
    base, *marks = list(unicodedata.normalize("NFKD", character))
    if base.isascii() and base.isalnum():
        position = unicodedata.decomposition(character).partition(" ")[0]
        if position in ("<sub>", "<super>"):
            return f"${'_' if position == '<sub>' else '^'}{{{base}}}$"
        if position == "<font>" and base.isupper():
            return rf"$\mathcal{{{base}}}$"
        if len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return rf"{{\scriptsize U+{ord(character):04X}}}"

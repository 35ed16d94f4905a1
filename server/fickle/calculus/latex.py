"""Prints a reduction as a LaTeX document. Each entry is a paragraph, so it breaks across lines and pages."""

from __future__ import annotations

import re

from .printing import TYPING, Stretch, closing_line, pages, stretches, summary
from .records import Entry, Kind, Reduction
from .tex import escaped

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,color}
\setlength{\parindent}{0pt}
\linespread{1.15}
% A part's label, a key and a term.
\newcommand{\entry}[3]{\par\hangindent=11em\hspace*{1.5em}\makebox[6.5em][l]{\rmfamily\itshape #1}#2#3\par}
% The rule's name and a remark.
\newcommand{\byrule}[2]{\par\smallskip$\longrightarrow$ {\rmfamily(#1)\quad\footnotesize #2}\par\nobreak}
% One word of the redex, and a space in it at which the line may break.
\newcommand{\redex}[1]{\underline{\vphantom{(}\smash{#1}}}
\newcommand{\redexspace}{\redex{\ }\allowbreak}
% A thread that must wait, and what it waits for.
\newcommand{\waiting}[2]{\textcolor[gray]{0.45}{#1\newline{\rmfamily\itshape waits for #2}}}
\begin{document}
\raggedright\sffamily"""
_WORDS = re.compile(r" |[^ .(]{1,30}[.(]?|[.(]")
_STRING_OR_QUOTED_CODE = re.compile(r'("(?:\\.|[^"\\])*")|`([^`]+)`')


def as_latex(reduction: Reduction) -> str:
    legend = f"{reduction.calculus}. The next redex is underlined. A part that is left out has not changed."
    lines = [_PREAMBLE, rf"{{\rmfamily {escaped(legend)}}}\par\medskip"]
    for parts, step, caption in pages(reduction):
        thread = step and step.thread
        for label, entries in parts:
            rows = [(entry.key, _typeset_entry(entry, thread, label == TYPING)) for entry in entries]
            for index, (key, text) in enumerate(rows or [("", r"$\emptyset$")]):
                keyed = escaped(key) + r":\quad" if key else ""
                lines.append(rf"\entry{{{'' if index else escaped(label)}}}{{{keyed}}}{{{text}}}")
        if step:
            lines.append(rf"\byrule{{{escaped(step.rule)}}}{{{_typeset_plain(caption)}}}")
            lines += [rf"\entry{{since}}{{}}{{{_typeset_plain(premise)}}}" for premise in step.premises]
            if step.departure:
                lines.append(rf"\entry{{ours, as}}{{}}{{{_typeset_plain(_unquoted(step.departure))}}}")
    sentences = [*summary(reduction), closing_line(reduction)]
    closing = [rf"{{\rmfamily {_typeset_plain(_unquoted(sentence))}}}\par" for sentence in sentences]
    return "\n".join([*lines, r"\medskip", *closing, r"\end{document}", ""])


def _typeset_entry(entry: Entry, thread: int | None, is_prose: bool) -> str:
    """Give the LaTeX for an entry's term, with the redex of `thread` underlined.

    An entry that waits is grey, and says what it waits for. With `is_prose`, backquotes around code are
    dropped.
    """
    pieces = stretches(entry.term, thread)
    text = "".join(_typeset(one._replace(text=_unquoted(one.text)) if is_prose else one) for one in pieces)
    return rf"\waiting{{{text}}}{{{_typeset_plain(entry.waits_for)}}}" if entry.waits_for else text


def _unquoted(sentence: str) -> str:
    """Remove the backquotes around the code in a sentence. Those inside a program's string stay."""
    return _STRING_OR_QUOTED_CODE.sub(lambda found: found[1] or found[2], sentence)


def _typeset_plain(text: str) -> str:
    """Give the LaTeX for text that is neither highlighted nor underlined."""
    return _typeset(Stretch(text, Kind.PLAIN, False))


def _typeset(stretch: Stretch) -> str:
    """Give the LaTeX for a stretch of text, with keywords in bold and the redex underlined.

    Each word ends a line of the LaTeX source, because TeX cannot read lines beyond a certain length.
    """
    written = []
    for word in _WORDS.findall(stretch.text):
        if word == " ":
            written.append("\\redexspace\n" if stretch.is_redex else "{}\n")
            continue
        text = rf"\textbf{{{escaped(word)}}}" if stretch.kind is Kind.KEYWORD else escaped(word)
        may_break = "\\penalty500{}%\n" if len(word) >= 30 or word[-1] in ".(" else ""
        written.append((rf"\redex{{{text}}}" if stretch.is_redex else text) + may_break)
    return "".join(written)

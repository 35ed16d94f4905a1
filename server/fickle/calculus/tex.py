"""Escapes the text of reductions and derivations, so that nothing is left for TeX to act on."""

from __future__ import annotations

import unicodedata

SYMBOLS = {
    "⊢": r"\vdash", "⊬": r"\nvdash", "⊣": r"\dashv", "‖": r"\mathrel{\|}", "≤": r"\le", "⊆": r"\subseteq",
    "⊑": r"\sqsubseteq", "⊔": r"\sqcup", "∪": r"\cup", "∈": r"\in", "∉": r"\notin", "→": r"\to",
    "↦": r"\mapsto", "⇓": r"{\Downarrow}", "↓": r"{\Downarrow}", "⟨": r"\langle", "⟩": r"\rangle",
    "⟦": r"[\![", "⟧": r"]\!]", "{": r"\{", "}": r"\}", "·": r"\cdot", "…": r"\ldots", "–": "{-}", "′": "'",
    "⁻": "^-", "∅": r"\emptyset", "⊥": r"\bot", "★": r"\star", "◇": r"\Diamond", "ℓ": r"\ell",
    "γ": r"\gamma", "ε": r"\varepsilon", "ι": r"\iota", "λ": r"\lambda", "ρ": r"\rho", "σ": r"\sigma",
    "φ": r"\phi", "χ": r"\chi", "ψ": r"\psi", "Γ": r"\Gamma", "Θ": r"\Theta", "Π": r"\Pi", "Φ": r"\Phi",
    "≠": r"\ne", "≥": r"\ge", "◁": r"\lhd", "✗": r"\times", "ζ": r"\zeta", "Λ": r"\Lambda",
}  # fmt: skip
"""The TeX for each symbol of the papers, to be used in math mode."""
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_SCRIPT_MARKS = {"<sub>": "_", "<super>": "^"}


def escaped(text: str) -> str:
    """Give TeX source that typesets `text` literally in text mode."""
    return "".join(map(_escaped_character, text))


def _escaped_character(character: str) -> str:
    """Give text-mode TeX for one character, or its code point in brackets if TeX lacks it."""
    if character == "-":
        return "{-}"  # Two would become a dash.
    if character in "\"#$%&'<>\\^_`|~":  # Only the typewriter font has them all at their codes.
        return rf"\texttt{{\char{ord(character)}}}"
    if character in SYMBOLS:
        return f"${{{SYMBOLS[character]}}}$"
    if " " <= character <= "~":
        return character
    base, *marks = list(unicodedata.normalize("NFKD", character))
    variant = unicodedata.decomposition(character).partition(" ")[0]
    if base.isascii() and base.isalnum():
        if variant in _SCRIPT_MARKS and not marks:
            return f"${_SCRIPT_MARKS[variant]}{{{base}}}$"
        if variant == "<font>" and base.isupper():
            return rf"$\mathcal{{{base}}}$"
        if len(marks) == 1 and marks[0] in _ACCENTS:
            return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"[U+{ord(character):04X}]"

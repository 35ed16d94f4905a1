"""A derivation as an outline: each conclusion, and under it its premises and side conditions."""

from __future__ import annotations

from .steps import Step

_DEEPEST_INDENT = 120


def as_text(derivations: list[Step]) -> str:
    return "\n".join("".join(f"{line}\n" for line in _lines(step, "", "", [])) for step in derivations)


def _lines(step: Step, first: str, rest: str, lines: list[str]) -> list[str]:
    lines.append(
        f"{first}({step.rule})  {step.context}{' ' * bool(step.context)}⊢ {step.subject} {step.outcome}"
    )
    notes = [f"✗ {step.failure}"] if step.failure else step.conditions
    rest = rest[:_DEEPEST_INDENT]
    for index, premise in enumerate(step.premises):
        is_last = index == len(step.premises) - 1 and not notes
        _lines(premise, rest + ("└─ " if is_last else "├─ "), rest + ("   " if is_last else "│  "), lines)
    lines += [f"{rest}{'└─' if index == len(notes) else '├─'} {note}" for index, note in enumerate(notes, 1)]
    return lines

"""The answer to `--types` of a calculus whose paper has no typing rules for running programs."""

from __future__ import annotations

from .records import Reduction, Typing


def unjudged(reduction: Reduction, reason: str) -> Reduction:
    """Give every configuration of a reduction a typing that neither holds nor fails, for this reason."""
    typing = Typing(None, (), reason)
    steps = [step._replace(after=step.after._replace(typing=typing)) for step in reduction.steps]
    return reduction._replace(start=reduction.start._replace(typing=typing), steps=tuple(steps))

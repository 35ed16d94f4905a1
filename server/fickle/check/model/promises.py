"""What a method promises about the state in which it leaves its receiver or a parameter. This is ours."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .symbols import Class, Method

RECEIVER = -1
"""Stands for the receiver, wherever a number gives the position of a parameter."""


class Promise(NamedTuple):
    """`⇓C`, or `⇓C else D`, about one *subject*. Without an `else`, the two classes are the same."""

    subject: int
    """The position of the parameter, or `RECEIVER`."""
    if_true: Class
    if_false: Class
    decides: bool
    """It has an `else`, so the method's result tells which of the two classes the subject has."""

    def text(self, method: Method) -> str:
        """Write the promise as it would stand in the header of `method`."""
        subject = "" if self.subject == RECEIVER else method.parameters[self.subject][0]
        return f"{subject}⇓{self.if_true}" + (f" else {self.if_false}" if self.decides else "")

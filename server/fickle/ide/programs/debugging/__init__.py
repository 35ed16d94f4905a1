"""Debugging a program, in no particular protocol."""

from .breakpoints import Breakpoint
from .control import FAILURE, RECLASSIFICATION, THROWN, Stop
from .debugger import Debugger, Launch, Stride
from .inspection import Shown

__all__ = [
    "FAILURE",
    "RECLASSIFICATION",
    "THROWN",
    "Breakpoint",
    "Debugger",
    "Launch",
    "Shown",
    "Stop",
    "Stride",
]

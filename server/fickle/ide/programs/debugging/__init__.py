"""Debugs a program, in no particular protocol.

`debugger.Debugger` is what a front end talks to. `control` moves the run until there is a reason to stop,
such as one of the `breakpoints`. `inspection` shows the stopped run, and `expressions` evaluates watches and
conditions in it.
"""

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

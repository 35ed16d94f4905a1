"""Debugging a program, in no particular protocol."""

from .control import FAILURE, RECLASSIFICATION, THROWN, Stop
from .debugger import Debugger, Launch, Stride
from .inspection import Shown

__all__ = ["FAILURE", "RECLASSIFICATION", "THROWN", "Debugger", "Launch", "Shown", "Stop", "Stride"]

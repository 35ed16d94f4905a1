"""Makes the standard streams of Windows behave as those of other systems do."""

from __future__ import annotations

import errno
import io
import os
import sys

# These are ENABLE_PROCESSED_OUTPUT and ENABLE_VIRTUAL_TERMINAL_PROCESSING.
_OBEYS_COLOUR_CODES = 0x1 | 0x4


def prepare_windows_streams() -> None:
    """Write UTF-8 to files and pipes, and have a console obey colour codes or else be sent none.

    Python would write in the ANSI code page, which neither an editor nor the console reads.
    """
    if sys.platform != "win32":
        return
    for stream in (sys.stdout, sys.stderr):
        if not isinstance(stream, io.TextIOWrapper):
            continue
        if not stream.isatty():
            if not os.environ.get("PYTHONIOENCODING"):
                stream.reconfigure(encoding="utf-8")
        elif _refuses_colour(stream):
            os.environ["TERM"] = "dumb"


def _refuses_colour(stream: io.TextIOWrapper) -> bool:
    """Ask the console behind a stream to obey colour codes, and tell whether it will not."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        try:
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        except OSError:
            return False
        kernel, mode = ctypes.WinDLL("kernel32"), ctypes.c_ulong()
        # The device `NUL` passes for a terminal too, but has no mode.
        if kernel.GetConsoleMode(handle, ctypes.byref(mode)):
            return not kernel.SetConsoleMode(handle, mode.value | _OBEYS_COLOUR_CODES)
    return False


def is_closed_pipe(error: Exception) -> bool:
    """Whether an error means that the reader of our output has gone. Windows calls that `EINVAL`."""
    is_invalid_write = isinstance(error, OSError) and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid_write)

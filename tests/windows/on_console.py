"""Runs a command on this process's console, and prints the console's mode and text as JSON.

The first argument is `read-write`, or `write` for a handle that cannot read, such as Electron has.
"""

import ctypes
import json
import msvcrt
import os
import subprocess
import sys

ACCESS = {"read-write": os.O_RDWR, "write": os.O_WRONLY}

access, *command = sys.argv[1:]
screen, given = os.open("CONOUT$", os.O_RDWR), os.open("CONOUT$", ACCESS[access])
kernel, handle = ctypes.WinDLL("kernel32"), ctypes.c_void_p(msvcrt.get_osfhandle(screen))
# The old console starts with processed output and wrapping, and does not obey colour codes.
kernel.SetConsoleMode(handle, 0x3)
subprocess.run(command, input=b"", stdout=given, stderr=given)
text, mode = ctypes.create_unicode_buffer(1500), ctypes.c_ulong()
kernel.ReadConsoleOutputCharacterW(handle, text, len(text) - 1, 0, ctypes.byref(ctypes.c_ulong()))
kernel.GetConsoleMode(handle, ctypes.byref(mode))
print(json.dumps({"mode": mode.value, "text": text.value}))

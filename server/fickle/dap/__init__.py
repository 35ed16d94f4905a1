"""The debugger: the Debug Adapter Protocol on the machine."""

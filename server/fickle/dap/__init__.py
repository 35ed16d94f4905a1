"""Speaks the Debug Adapter Protocol, on top of `ide.programs.debugging`.

`adapter` answers requests and sends events, `launching` reads their arguments, and `stdio` connects an
adapter to standard input and output.
"""

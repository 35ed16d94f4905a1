"""The one interface that the language server, the debugger and the command line ask.

`documents` answers questions about source text, and `programs` runs, explores and translates it.
"""

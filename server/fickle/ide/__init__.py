"""The one interface that the language server, the debugger and the command line ask.

`documents` answers questions about source text. It passes each question to a module of `features`, and what
several features need is in `support`. The answers are the plain data of `records` and `graphs`, and
`graph_notations` writes graphs as text. `programs` runs, explores and translates a program.
"""

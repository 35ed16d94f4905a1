"""What Java programmers write, and what to write instead. `table.py` lists it all.

A habit that does not parse is repaired before any other recovery (`repairs.py`). One that parses gives
its words to the error that the checker finds there, or is a hint (`rewording.py`).
"""

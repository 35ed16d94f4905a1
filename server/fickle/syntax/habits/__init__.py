"""Recognises what Java programmers write out of habit, and says what to write instead.

A *habit* is a construct of Java that Fickle lacks, or that means something else here. `table.py` lists them
all, and `habit.py` has their records. Each has a pattern, which is matched against the text with its comments
and strings masked (`code.py`). A *reader* then looks at each match, and gives a *use* if it really is that
habit.

A use may have a *fix* (`equivalents.py`, `arrays.py` and `threads.py`): `x *= 2` becomes `x = x * 2`.
Otherwise it may have a *stand-in*, which only lets the parser go on (`idioms.py`): `1.5` is read as `0`.

A program that follows the advice prints what Java prints, unless the habit or the use states a *loss*. The
message and the fix's title then end in it, and fixing all habits at once leaves that fix out.

A habit that does not parse is repaired before any other recovery (`repairs.py`). One that parses gives its
words to the error that the checker finds there, or is a hint if the checker accepts it (`rewording.py`).
"""

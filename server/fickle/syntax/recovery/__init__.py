"""Turns text with syntax errors into text that parses, and says what was wrong.

tree-sitter's own recovery gives no usable message and can lose a whole class. So at each unexpected token a
few small repairs are tried by parsing again, and the one that gets furthest is kept.

Java's habits and the wrong spellings of `this⇓C` (`reclassifying.py`) are found by patterns before that.

Terms:

- A *chunk* is a class with the top-level statements after it. Each is repaired alone (`chunks.py`,
  `search.py`).
- The *stop* is the end of the last token that the parser accepts (`first_error.py`).
- The *fault* is the unexpected token after the stop, with the tokens and open brackets around it (`fault.py`,
  `nesting.py`).
- A *repair* blanks out a range and inserts text, in which the *hole* `ǂ_ǂ` stands for a missing name or
  expression. A *patch* is a list of repairs, and maps offsets back to the user's text (`patch.py`).
- A *mistake* is what the user is told (`messages.py`, `summary.py`).
- A *candidate* is a repair to try, with its mistake if that is known. Candidates come from `unfinished.py`,
  `pasted.py`, `slips.py`, `braces.py` and `candidates.py`.
- The *reach* of a repair is the offset of the next error once it is made (`trial.py`).
- *Effort* is roughly the number of bytes parsed. It bounds the search, in the same way on every computer.

Example:

    class A { int f() { print(0); 1 + * 2 } }

This is one chunk. No way of finishing its line makes it parse, so the stop is looked for. It is after the
`+`, and the fault is the `*`. That is no pasted character and no known slip. The first general candidate
inserts a hole after the `+`, and `1 + ǂ_ǂ * 2` leaves no error, so no other can reach further. The mistake is
"expected an expression, found `*`".

The repaired text is then lowered, and `restore.py` moves the tree back onto the user's text. The hole becomes
a name with no letters, and `f` is marked as broken from the `1` on. So the checker still checks `print(0)`,
and says nothing about the guess.
"""

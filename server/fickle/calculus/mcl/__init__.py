"""MCL, the language with class loaders of Fagorzi and Zucca, at both of its levels.

The configuration level runs the loaders (`loading.py`), and the user level runs the program whose classes
they load (`running.py`). Both rewrite the expressions of `terms.py`. `transitions.py` takes the steps,
`showing.py` writes out each state, and `reduction.py` records both. `typing_rules.py` and `well_formed.py`
type each state, for `fickle reduce --types`.
"""

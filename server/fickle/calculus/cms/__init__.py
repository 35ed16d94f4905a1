"""The module calculus CMS of Fagorzi and Zucca, which explains class loading as linking on demand.

`terms.py` is its syntax. `core.py` has the rules for expressions, and `rules.py` those for modules and links.
`reduction.py` records their steps for `fickle reduce`, and `sums.py` has two examples with a sum.
"""

"""The inference of effects.

`inference` says what a method's effect must cover, and `solver` finds the least effects that do, even for
recursive methods. `width` gives a hint where an annotation allows more than is needed.
"""

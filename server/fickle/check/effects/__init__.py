"""The inference of effects.

`inference` says what a method's effect must cover, and `solver` finds the least effects that do, even for
recursive methods. `summaries` adds a method's targets, and whether it is creating, to the same fixed point.
`width` gives a hint where an annotation allows more than is needed.
"""

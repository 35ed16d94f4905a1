"""StateJ's analysis of the states that `this` may be in, which runs after a body has been typed.

`selection` looks methods up by state. `follow` carries the set of states through one body, and `solution`
repeats that over the program until nothing grows. `outline` tells whether an edit can change the solution.
`findings` turns the solution into errors, hints and hovers. StateJ's typing rules are in `check.rules`.
"""

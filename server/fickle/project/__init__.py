"""Files, manifests and the incremental analysis that every tool asks.

`analysis` is the way in. It takes each file's text from `files`, which reads through `disk`, and puts the
files that are checked together into `groups`. A `manifest` can say which those are, and `loader_group`
handles one that has class loaders. `scopes` says what a class name means in a group. `spelling` gives a file
one path, on a disk that ignores letter case.

The rest serve the commands. `targets` finds the files that a user means, `screening` checks them on several
cores, `linking` gathers what a run needs, `entries` finds the program for a file that has only classes, and
`rewrite` saves a file safely.
"""

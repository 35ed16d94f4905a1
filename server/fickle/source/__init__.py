"""Text, places in it, and diagnostics about them. Every other package builds on this one.

`encoding` turns a file's bytes into a `Text`, which `text` indexes by line. `place` names files and stretches
of them, and `dialect` tells which language a file is in. A `diagnostic` says what is wrong at a place, under
one of the `codes`, with the help of `wording` and `spelling`. `limits` bounds the input.
"""

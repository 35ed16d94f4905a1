"""From source text to typed syntax trees, through tree-sitter.

`file.py` is the way in. Its `ParsedFile` takes a text through these steps, and again after each edit:

1. `sealing.py` blanks out the class bodies that can be parsed later, each on its own.
2. `grammar.py` parses what is left.
3. If that finds an error, `habits/` repairs what is Java rather than Fickle, and `recovery/` repairs the
rest.
4. `lower_declarations.py` and `lower_expressions.py` *lower* tree-sitter's nodes: they turn them into the
trees of `declarations.py` and `nodes.py`.

After checking, `habits/rewording.py` and `blame.py` go over the file's diagnostics. `format/` is the
formatter. `tokens.py` has the lexical rules for every module that reads text without the parser, and
`marks.py` reads the comments that speak to the tools.
"""

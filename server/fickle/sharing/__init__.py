"""The `.sharing` language of Solmi's "Meccanismi di condivisione": its types, runs and translations.

It has three cores (`cores.py`), which differ in how objects share members: by inheritance, delegation or
concatenation. An entity is a class or a prototype, and its chain is the entity with all its ancestors.

- Parsing: `file.py` cuts a file into pieces, and `piece.py` parses each into the nodes of `tree.py`.
  `foreign.py` words the errors for constructs of the other dialects.
- Checking: `program.py` drives it. It uses `entities.py` for declarations, `expectations.py` for missing
  members, and `rules.py` with `subtyping.py` for statements. `occurrences.py` resolves names for the editor.
- Running: `run.py` executes statements on the objects of `objects.py`.
- Translating: `translate.py` uses `traits.py`, `keyword_swap.py` and `delegated_writes.py`.
"""

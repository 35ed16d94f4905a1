"""The data that the checker works on and produces.

- `types` and `symbols` are what names mean, and `scope` decides which class a name means.
- `effects`, `subtyping` and `tags` are the relations between effects and between types.
- `promises` and `origins` are what protocols add: promised states, and which objects may be the same.
- `result` is what checking a body finds out, and `proof` is the fuller record for derivations.
- `record` is the base of premises and failures, and `remedies` are what quick fixes are told.
- `dependencies` remembers what each check has read.
- `arithmetic` says what the operators compute.
"""

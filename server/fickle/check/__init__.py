"""The checker: from parsed declarations to diagnostics, and to the type and effect of every expression.

`program.Program` is the entry point. Each of these layers uses only those before it.

- `model` holds the data: symbols, types, effects and results.
- `failures` has a record for each way in which a rule can fail.
- `classes` keeps the table of classes up to date, and resolves class names.
- `rules` has the typing rules of `.fickle`, `.statej` and `.mcl`.
- `statej` finds the states that `this` may be in.
- `effects` infers the effects of methods.
- `messages` turns a failure into a diagnostic.
"""

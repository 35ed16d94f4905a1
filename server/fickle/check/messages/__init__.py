"""The words of the checker's diagnostics.

Each record in `failures` has one handler, in the module of the same name here. (`CatchMissesTwin` has its in
`tags`.) A handler takes the failure `f` and the checker's context `c`, and gives a `Message`, which `report`
turns into a diagnostic.

The handlers share `message` (the record and small phrases), `causes` (why `this` or a variable has its
class), `aliases` (why two objects may be the same), `ways` (advice), `tags` (classes of one name from two
loaders) and `constructs` (each kind of expression).
"""

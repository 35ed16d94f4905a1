"""The typing rules. Each is a function that tests its premises in order, under the name that the papers use.

The judgement `e : t ‖ c ‖ Θ` says that e has the type t, leaves `this` with the class c, and has the effect Θ
= ⟨φ, ψ⟩. A rule for a node returns t, and leaves c and Θ in the `Context`. R(c) is the root above the class
c. φ@c is R(c) if that is in φ, and otherwise c. K(x) is the known class of the variable x.

A premise that fails is reported as a record from `failures`, and the rule goes on. Under `if c.proof`, one
that holds is noted as a record from `model.proof`.

- `signatures` reads a class's members. `classes`, `overriding` and `state_classes` check declarations.
- `body` checks one body, and has the table from kinds of node to rules. `context` is what they pass along.
- `operators`, `variables`, `calls`, `control`, `loops` and `exceptions` type the constructs.
- `flow` tracks the class of `this` and the effect.
- These are ours, and in no paper: `known` and `outcomes` track K, `state_types` has `T⇓C`, `promises` and
  `kept_promises` have promises, and `origins` and `targets` tell which objects cannot be the same.
- `premises`, `receivers`, `threads` and `recovery` hold what several rules share.
- `statej` and `mcl` hold what sets those dialects apart.
"""

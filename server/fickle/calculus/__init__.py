"""The papers' reductions on terms: a second, slow semantics, for people to read and tests to compare with."""

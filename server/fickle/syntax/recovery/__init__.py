"""Turns text with syntax errors into text that parses, and says what was wrong.

tree-sitter's own recovery gives no usable message and can lose a whole class. So at each unexpected
token a few small repairs are tried by parsing again, and the one that gets furthest is kept.
"""

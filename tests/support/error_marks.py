"""Where an error is drawn, as text that a test can compare."""

from fickle.syntax.tokens import scan


def marked(error):
    """The marked text, or else the token at whose end something is missing, and `▸`."""
    source, start, _ = error.span
    return error.span.text or next(one.text for one in scan(source.text.data) if one.end == start) + "▸"

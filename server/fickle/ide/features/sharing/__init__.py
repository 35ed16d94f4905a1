"""The editor features of `.sharing` files. Each takes a checked file, and gives its namesake's records."""

from . import completion, convert, hover, lift, navigation, rename, structure, views

__all__ = ["completion", "convert", "hover", "lift", "navigation", "rename", "structure", "views"]

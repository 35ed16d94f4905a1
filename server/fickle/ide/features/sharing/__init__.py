"""The editor features of `.sharing` files. Each takes a checked file, and gives its namesake's records."""

from . import completion, convert, hover, info, lift, navigation, rename, structure, views

__all__ = ["completion", "convert", "hover", "info", "lift", "navigation", "rename", "structure", "views"]

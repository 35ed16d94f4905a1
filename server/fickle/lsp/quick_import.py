"""Imports the protocol's types without building them.

pygls imports some 550 attrs classes, and generating their methods is two fifths of the server's start-up.
This server exchanges plain JSON and needs only the enumerations, so a class is finished when first called.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

import attrs


def import_protocol_types() -> None:
    """Only for a process that is the server: others may use the types in ways that need them whole."""
    define = attrs.define

    def define_later(cls: Any = None, **options: Any) -> Any:
        if cls is None or options:
            return define(cls, **options)

        def finish(self: Any, *args: Any, **named: Any) -> None:
            del cls.__init__
            define(cls, slots=False).__init__(self, *args, **named)

        cls.__init__ = finish
        return cls

    vars(attrs)["define"] = define_later
    try:
        import_module("lsprotocol.types")
    finally:
        attrs.define = define

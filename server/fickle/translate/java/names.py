"""Chooses the Java names for a program's classes, members and variables.

No name in a program has a `$`. So one that Java or the runtime has taken gets a `$` at its end, and what the
translation adds has one at its start.
"""

from __future__ import annotations

import re
import unicodedata
import zlib

from ...check.model.symbols import Class
from . import library

MAIN = "FickleMain"

_KEYWORDS = frozenset(
    """_ abstract assert boolean break byte case catch char class const continue default do double else enum
    extends false final finally float for goto if implements import instanceof int interface long native new
    null package private protected public return short static strictfp super switch synchronized this throw
    throws transient true try void volatile while yield""".split()  # noqa: SIM905
)
_OBJECT_METHODS = frozenset(
    ("clone", "equals", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait")
)
_NOT_FOR_CLASSES = _KEYWORDS | {"java", "permits", "record", "sealed", "var"}
# Windows keeps the names of its devices from files.
_TAKEN_FILES = re.compile(r"spawn\d+|con|prn|aux|nul|com\d|lpt\d")
_LONGEST = 100


class Names:
    """The Java names of one program's classes, and of the variables and fields that must not hide them."""

    def __init__(self, built_ins: list[Class], classes: list[Class]) -> None:
        self._classes = {cls: f"Fickle{cls.name}" for cls in built_ins}
        own = {MAIN, *self._classes.values(), *library.class_names()}
        files = {name.lower() for name in own}
        for cls in classes:
            name = stem = _spelled(_without_accents(cls.name), ascii_only=True)
            attempt = 1
            while name in _NOT_FOR_CLASSES or name.lower() in files or _TAKEN_FILES.fullmatch(name.lower()):
                name = f"{stem}$" if attempt == 1 else f"{stem}$_{attempt}"
                attempt += 1
            files.add(name.lower())
            self._classes[cls] = name
        self.types = frozenset({*own, *self._classes.values()})
        """The names of all Java classes in use. Before a dot, a variable of such a name would hide one."""

    def of(self, cls: Class) -> str:
        """Give a class's Java name.

        Since it names a file, it is ASCII and differs from all others by more than case.
        """
        return self._classes[cls]

    def variable(self, name: str) -> str:
        """Give the Java name of a local or parameter, which is neither a keyword nor the name of a class."""
        spelled = _spelled(name)
        while spelled in _KEYWORDS or spelled in self.types:
            spelled += "$"
        return spelled

    def field(self, name: str) -> str:
        """Give the Java name of a field, which also avoids `id`, the field for an object's identity."""
        return self.variable(name) + ("$" if name == "id" else "")

    def constructor(self, cls: Class) -> str:
        """Give the name of the Java method that holds the code of the class's constructor."""
        return f"$init{self.of(cls)}"


def method_name(name: str) -> str:
    """Give the Java name of a method, which is neither a keyword nor a method of Java's `Object`."""
    return _spelled(name) + ("$" if name in _KEYWORDS or name in _OBJECT_METHODS else "")


def is_package_name(name: str) -> bool:
    """Tell whether a program may have this Java package. The JVM keeps those under `java` to itself."""
    parts = name.split(".")
    are_names = all(part.isascii() and part.isidentifier() and part not in _KEYWORDS for part in parts)
    return are_names and parts[0] != "java"


def state_constant(name: str) -> str:
    """Give the name of the Java constant for a StateJ state.

    A capital or `_` follows its `$`, so it clashes with no other added member, where a small letter does.
    """
    return f"${'' if 'A' <= name[0] <= 'Z' else '_'}{_spelled(name)}"


def transition_name(state: str) -> str:
    """Give the name of the Java method that moves an object to a StateJ state."""
    return f"$to{_spelled(state)}"


def _without_accents(name: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", name) if not unicodedata.combining(c))


def _spelled(name: str, ascii_only: bool = False) -> str:
    """Spell a name so that any javac accepts it.

    A character that is unsafe, or with `ascii_only` any beyond ASCII, is written as its code, such as
    `U03B1$`. A very long name is cut and given a checksum.
    """
    if not name.isascii():
        name = "".join(c if _is_safe(c, ascii_only) else f"U{ord(c):04X}$" for c in name)
    return name if len(name) <= _LONGEST else f"{name[:_LONGEST]}${zlib.crc32(name.encode()):08x}$"


def _is_safe(character: str, ascii_only: bool) -> bool:
    """Tell whether a character may stand as it is in a Java name. With `ascii_only`, only ASCII may.

    Each Java knows another version of Unicode, but all know the letters, marks and digits of version 3.2.
    """
    if character.isascii() or ascii_only:
        return character.isascii()
    old, new = unicodedata.ucd_3_2_0.category(character), unicodedata.category(character)
    return old[0] == new[0] and (old[0] == "L" or old in ("Mn", "Mc", "Nd"))

"""The part of the program that a derivation rests on: P, or MCL's Γ and D."""

from __future__ import annotations

from ....check.model.record import Premise
from ....check.model.symbols import Class, Field, Method
from ....check.model.types import Type, innermost
from ....check.program import Program
from ....source.dialect import Dialect
from .conditions import header, method_type
from .steps import SCRIPT, Formula


class Mentions:
    """Collects the classes that a derivation mentions, so that only those are defined under it."""

    def __init__(self) -> None:
        self._classes: set[Class] = set()
        self.methods: dict[Method, None] = {}
        """The methods that are mentioned, in order."""
        self._defining: dict[str, Formula] = {}
        """For each `D(loader, name)` in use, the loader that defines that class."""

    def add(self, *things: object) -> None:
        """Note each class that occurs in these types, members, premises or collections, with its
        superclasses.

        Anything else holds no class, and is passed over.
        """
        for thing in things:
            if isinstance(thing, Type):
                cls = innermost(thing)
                if isinstance(cls, Class) and cls not in self._classes:
                    self._classes.update(cls.ancestors())
            elif isinstance(thing, Method):
                types = [thing.result, *thing.parameter_types, *thing.throws]
                promises = [promise for promise, _ in thing.binding_promises()]
                self.add(thing.owner, thing.result_state, thing.parameter_states, *promises, *types)
                self.methods[thing] = None
                self._note_loaders(thing.owner, types)
            elif isinstance(thing, Field):
                self.add(thing.owner, thing.type)
            elif isinstance(thing, Premise):
                self.add(*vars(thing).values())
            elif isinstance(thing, tuple | frozenset):
                self.add(*thing)

    def _note_loaders(self, owner: Class, types: list[Type]) -> None:
        """Note which loader defines each class in `types`, as the loader of `owner` reads its name."""
        loader = owner.scope and owner.scope.tag
        for cls in map(innermost, types):
            if loader and isinstance(cls, Class) and cls.scope:
                self._defining[f"{SCRIPT}D({loader}, {cls.name})"] = (str(cls.scope.tag),)

    def definitions(self, program: Program, dialect: Dialect | None) -> dict[str, Formula]:
        """Give the definition of each noted class but `Object`, and of each noted use of MCL's D, by name.

        A class is shown with the signatures of its members, and no bodies.
        """
        classes = sorted((cls for cls in self._classes if cls.superclass), key=lambda c: (c.name, c.order))
        found: dict[str, Formula] = {}
        for cls in classes:
            if dialect is Dialect.MCL:
                found[f"Γ({cls})"] = ("; ".join(map(method_type, cls.members.methods.values())) or "∅",)
            else:
                members = "; ".join(_member_signatures(program, cls, dialect))
                words = ["abstract" * cls.is_abstract, cls.kind, f"class {cls} extends {cls.superclass}"]
                found[f"P({cls})"] = (" ".join(filter(None, [*words, "{", members, "}"])),)
        return found | self._defining


def _member_signatures(program: Program, cls: Class, dialect: Dialect | None) -> list[str]:
    """List a class's fields, states and method headers, as its definition shows them."""
    members = cls.members
    fields = [one for one in members.fields.values() if not one.is_attribute]
    found = [f"{'private ' * one.is_private}{one.type} {one.name}" for one in fields]
    found += [f"state {state.header()}" for state in members.states.values()]
    for method in members.without_duplicates():
        found.append(header(program, method, dialect) + (f" in {method.state}" if method.state else ""))
    return found

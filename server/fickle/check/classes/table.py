"""The class table of one program, updated in place as files change.

`define` takes in a file's new declarations, and `settle` works out what follows from them. A symbol is kept
for as long as it means the same, so that results which mention it stay valid.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import compress, count
from operator import is_not

from ...source.place import Source
from ...source.wording import closest
from ...syntax.declarations import ClassDecl
from ..model.dependencies import ANY, BELOW, STATES, TEXT, Dependencies, Key
from ..model.record import Failure
from ..model.scope import Scope, Unresolved
from ..model.symbols import CONSTRUCTOR, Class, Field, Members, Method, Order, State
from ..model.types import BUILT_IN_TYPES
from .built_ins import built_in_classes
from .hierarchy import place_classes, with_extenders
from .resolver import Resolver

_NEIGHBOURS = 150
"""How many names to compare with a misspelt class name, on each side of it in sorted order."""


@dataclass(slots=True)
class Changes:
    """What the definitions between two calls of `settle` have changed."""

    keys: set[Key] = field(default_factory=set)
    """The keys of `model.dependencies` whose facts may have changed."""
    classes: set[Class] = field(default_factory=set)
    """The classes whose declaration or signatures were replaced."""
    edited: list[Method] = field(default_factory=list)
    """The methods that kept their signature, but whose text may be new."""
    retired: list[Method | Class] = field(default_factory=list)
    """The methods and classes that no longer exist."""


class ClassTable:
    """All the classes of a program, in all its scopes."""

    def __init__(
        self, signatures: Callable[[Class, Resolver], Members], report: Callable[[Failure, Resolver], None]
    ) -> None:
        """Create a table that has only the built-in classes.

        `signatures` builds a class's members and `report` words a failure. They are passed in because they
        belong to higher layers.
        """
        self._read_signatures = signatures
        self.report = report
        self.built_ins = built_in_classes()
        self.named: dict[str, list[Class]] = {}
        """The written classes of each name, in path order."""
        self._defined: dict[tuple[Scope, Source], list[Class]] = {}
        self._decls: dict[tuple[Scope, Source], list[ClassDecl]] = {}
        self._skipped: dict[tuple[Scope, Source], frozenset[str]] = {}
        self._skipped_names: Counter[str] = Counter()
        """For each name, how many files have it in text that the parser skipped."""
        self._sorted_names: list[str] | None = None
        self._header_reads: Dependencies[Class] = Dependencies()
        self._signature_reads: Dependencies[Class] = Dependencies()
        self._new_headers: set[Class] = set()
        """The classes that are new, or whose header has changed, since the last `settle`."""
        self._changes = Changes()

    def resolve(self, scope: Scope, name: str) -> Class | Unresolved | None:
        """Give the class that a name means in a scope, or why it means none, or None if it is unknown.

        A name that the parser made up or skipped gives an `Unresolved` without a code, which is not reported.
        """
        if not name:
            return Unresolved(None)
        found = self.built_ins.get(name) or (None if name in BUILT_IN_TYPES else scope.resolve(name))
        if not isinstance(found, Class) and self._skipped_names[name]:
            return Unresolved(None)
        return found

    def classes(self) -> list[Class]:
        """Give every written class."""
        return [cls for classes in self._defined.values() for cls in classes]

    def classes_in(self, scope: Scope, source: Source) -> list[Class]:
        """Give the classes that a file defines in a scope, in source order."""
        return self._defined.get((scope, source), [])

    def similar_name(self, name: str) -> str | None:
        """Give the name of a class or built-in type that `name` may be a misspelling of, if any."""
        if self._sorted_names is None:
            self._sorted_names = sorted(self.named, key=lambda known: (known.lower(), known))
        middle = bisect_left(self._sorted_names, name.lower(), key=str.lower)
        near = self._sorted_names[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]
        return closest(name, [*near, *self.built_ins, *BUILT_IN_TYPES])

    def is_nearer_a_variable(self, name: str, variables: list[str]) -> bool:
        """Tell whether a name may be a misspelling of one of `variables`, and of no class."""
        return closest(name, variables) is not None and self.similar_name(name) is None

    def define(self, scope: Scope, source: Source, decls: list[ClassDecl], skipped: frozenset[str]) -> None:
        """Make `decls` the classes that a file defines in a scope. Call `settle` before asking again.

        `skipped` holds the names in any text of the file that the parser skipped.
        """
        self._set_skipped_names((scope, source), skipped)
        old = self._defined.pop((scope, source), [])
        changed = changed_indices(self._decls.pop((scope, source), []), decls)
        classes = self._match_classes(old, scope, source, decls) if changed is None else old
        for index in range(len(decls)) if changed is None else changed:
            cls, decl = classes[index], decls[index]
            if cls.decl is not decl:
                assert cls.decl
                if _header(cls.decl) != _header(decl):
                    self._new_headers.add(cls)
                cls.decl = decl
                self._changes.classes.add(cls)
                self._changes.keys.add((cls, TEXT))
        if classes:
            self._defined[scope, source], self._decls[scope, source] = classes, decls.copy()

    def reconsider(self, names: set[str]) -> None:
        """Note that these names may mean something else, although no class has come or gone."""
        self._changes.keys.update(names)

    def settle(self) -> Changes:
        """Bring the hierarchy and the signatures up to date, and tell what that changed."""
        changes, self._changes = self._changes, Changes()
        self._update_hierarchy(changes.keys)
        changes.classes |= self._signature_reads.readers_of(changes.keys)
        for cls in changes.classes:
            if cls.cached_members:
                self._rebuild_members(cls, cls.cached_members, changes)
        return changes

    def _set_skipped_names(self, key: tuple[Scope, Source], names: frozenset[str]) -> None:
        """Replace the names that the parser skipped in one file, and note those that differ."""
        old = self._skipped.pop(key, frozenset())
        if names:
            self._skipped[key] = names
        if old != names:
            self._skipped_names = self._skipped_names - Counter(old) + Counter(names)
            self._changes.keys |= old ^ names

    def _match_classes(
        self, old: list[Class], scope: Scope, source: Source, decls: list[ClassDecl]
    ) -> list[Class]:
        """Give a class for each of a file's declarations, reusing the `old` class of that name.

        Classes for new names are added to the table, and old ones that are not reused are removed.
        """
        unmatched = {(cls.name, cls.order.rank): cls for cls in old}
        ranks: dict[str, int] = {}
        classes = []
        for decl in decls:
            name = decl.name.text
            rank = ranks[name] = ranks.get(name, -1) + 1
            cls = unmatched.pop((name, rank), None)
            if cls is None:
                order = Order(path=source.path, rank=rank, tag=scope.tag or "")
                cls = Class(name, scope=scope, decl=decl, order=order, build_members=self._build_members)
                self._add(cls)
            classes.append(cls)
        for cls in unmatched.values():
            self._remove(cls)
        self._changes.keys |= _below_keys(unmatched.values())
        return classes

    def _add(self, cls: Class) -> None:
        """Enter a new class under its name. The next `settle` places it in the hierarchy."""
        namesakes = self.named.setdefault(cls.name, [])
        namesakes.insert(bisect_left(namesakes, cls.order, key=lambda other: other.order), cls)
        self._new_headers.add(cls)
        self._name_changed(cls.name)

    def _remove(self, cls: Class) -> None:
        """Take a class out of the table, and note that it and its methods are retired."""
        self.named[cls.name].remove(cls)
        if not self.named[cls.name]:
            del self.named[cls.name]
        self._name_changed(cls.name)
        if cls.declared_superclass:
            cls.declared_superclass.extenders.discard(cls)
        self._changes.keys.add(cls)
        self._changes.retired += [cls, *(cls.cached_members.bodies() if cls.cached_members else ())]
        self._changes.classes.discard(cls)
        self._new_headers.discard(cls)
        self._header_reads.forget(cls)
        self._signature_reads.forget(cls)

    def _name_changed(self, name: str) -> None:
        """Note that a class of this name has come or gone."""
        self._changes.keys.update((name, ANY))
        self._sorted_names = None

    def _update_hierarchy(self, keys: set[Key]) -> None:
        """Resolve the superclasses that a new header or the changed `keys` may affect, and place the classes
        that moved. The keys that this changes in turn are added to `keys`.
        """
        top = self.built_ins["Object"]
        moved, self._new_headers = self._new_headers, set()
        for cls in moved | self._header_reads.readers_of(keys):
            assert cls.decl and cls.scope
            written = cls.decl.superclass
            found = self.resolve(cls.scope, written.text) if written else top
            above = found if isinstance(found, Class) else None
            self._header_reads.record(cls, [written.text] if written else [])
            if above is not cls.declared_superclass:
                moved.add(cls)
                if cls.declared_superclass:
                    cls.declared_superclass.extenders.discard(cls)
                if above:
                    above.extenders.add(cls)
                cls.declared_superclass = above
            cls.kind = cls.decl.kind
            cls.is_abstract = any(word.text == "abstract" for word in cls.decl.modifiers)
        affected = with_extenders(moved)
        of_old_ancestors = _below_keys(affected)
        place_classes(affected, top)
        keys.update(affected, of_old_ancestors, _below_keys(affected))

    def _build_members(self, cls: Class) -> Members:
        """Read a class's members from its declaration, and record what their signatures depend on."""
        assert cls.decl and cls.scope
        resolver = Resolver(self, cls.scope, cls.decl)
        members = self._read_signatures(cls, resolver)
        self._signature_reads.record(cls, {cls, *resolver.reads})
        return members

    def _rebuild_members(self, cls: Class, old: Members, changes: Changes) -> None:
        """Read a class's members again, and add the differences from `old` to `changes`.

        A member whose signature is the same keeps its old symbol.
        """
        new = cls.cached_members = self._build_members(cls)
        new.constructor = _keep_method(old.constructor, new.constructor, changes)
        new.in_states = {k: _keep_method(old.in_states.get(k), m, changes) for k, m in new.in_states.items()}
        new.methods = {
            name: new.in_states[m.state, name] if m.state else _keep_method(old.methods.get(name), m, changes)
            for name, m in new.methods.items()
        }
        new.states = {name: _keep_state(old.states.get(name), state) for name, state in new.states.items()}
        new.fields = {n: _keep_field(old.fields.get(n), f) for n, f in new.fields.items()}
        changes.retired += set(old.bodies()) - set(new.bodies())
        # A member that was kept is the same object on both sides, so `^` leaves those that changed.
        names = {name for name, _ in old.methods.items() ^ new.methods.items()}
        names |= {name for name, _ in old.fields.items() ^ new.fields.items()}
        names |= {name for (_, name), _ in old.in_states.items() ^ new.in_states.items()}
        if [*old.states.values()] != [*new.states.values()]:
            names.add(STATES)
        if new.constructor is not old.constructor:
            changes.keys.add((cls, CONSTRUCTOR))
        if names or [*old.methods, *old.fields] != [*new.methods, *new.fields]:
            for below in with_extenders([cls]):
                below.forget_lookups()
                changes.keys.update([(below, name) for name in (*names, ANY)])
            changes.keys.update([(above, BELOW, name) for above in cls.ancestors() for name in names])


def changed_indices(old: list[ClassDecl], new: list[ClassDecl]) -> list[int] | None:
    """Give the indices at which two lists of a file's classes hold different declarations.

    The result is None unless the lists have the same class names in the same order.
    """
    if len(old) != len(new):
        return None
    changed = list(compress(count(), map(is_not, old, new)))
    return changed if all(old[i].name.text == new[i].name.text for i in changed) else None


def _header(decl: ClassDecl) -> object:
    """Give what decides a class's place in the hierarchy, as a value to compare between two versions."""
    above = decl.superclass and decl.superclass.text
    return decl.kind, [word.text for word in decl.modifiers], above, decl.broken_at, decl.skipped_names


def _below_keys(classes: Iterable[Class]) -> set[Key]:
    """Give the key `(above, BELOW)` for every superclass of these classes, direct or not."""
    keys: set[Key] = set()
    for cls in classes:
        above = cls.superclass
        while above and (above, BELOW) not in keys:
            keys.add((above, BELOW))
            above = above.superclass
    return keys


def _keep_method(old: Method | None, new: Method, changes: Changes) -> Method:
    """Give `old`, pointed at the new declaration, if its signature is unchanged, and otherwise `new`.

    A method that is kept, but whose text may have changed, is noted in `changes`.
    """
    if old is None or old.signature != new.signature or old.state != new.state:
        return new
    if old.decl is not new.decl or new.decl is None:
        changes.edited.append(old)
        if old.is_constructor and new.decl:
            changes.keys.add(old)
    old.decl = new.decl
    return old


def _keep_state(old: State | None, new: State) -> State:
    """Give `old`, pointed at the new declaration, if its attributes are unchanged, and otherwise `new`."""
    if old is None or old.attributes != new.attributes or old.decl.broken_at != new.decl.broken_at:
        return new
    old.decl = new.decl
    return old


def _keep_field(old: Field | None, new: Field) -> Field:
    """Give `old`, pointed at the new declaration, if its signature is unchanged, and otherwise `new`."""
    if old is None or old.signature != new.signature:
        return new
    old.decl, old.declarator = new.decl, new.declarator
    return old

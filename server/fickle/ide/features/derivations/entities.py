"""Derivations for `.sharing` files, in Solmi's judgements `Γ ⊢ S` and `Γ ⊢ E : t`.

An *entity* is what such a file declares, such as a class or an object. The *receiver* is the entity that a
statement runs on, and the *owner* is the one that declares its method. `Γ(e)` is an entity's type, which
lists its members. `expthis` and `expsuper` are the members that an entity expects of its receiver and of its
parent.
"""

from __future__ import annotations

from ....sharing import tree as t
from ....sharing.entities import Entity, Field, Method
from ....sharing.expectations import OVERRIDDEN, Use, uses
from ....sharing.file import SharingFile
from ....sharing.program import Program
from ....sharing.rules import Fits, LookedUp, Rules, depends_on_receiver
from ....source.codes import Code as ErrorCode
from ....source.diagnostic import Diagnostic
from ....source.place import Span
from ....source.text import Text
from ...records import LooseExpression, RefusedError
from .expression import PATH
from .steps import Code, Definitions, Step

_METHOD = "void → void"
"""The type of every method."""
_RULE_NAMES = {t.Assign: "assign", t.MethodCall: "call", t.OverriddenCall: "call"}


def subjects(program: Program) -> dict[str, Entity | Method | None]:
    """Give all that can be derived, by name: each entity, each method, and None for the main program."""
    found: dict[str, Entity | Method | None] = {**program.entities.named}
    for entity in program.entities.named.values():
        found |= {f"{entity}.{one.name}": one for one in entity.declared if isinstance(one, Method)}
    return found | ({"main": None} if program.file.main and program.first else {})


def name_at(program: Program, offset: int) -> str | None:
    """Give the name of the innermost method, entity or main program around `offset`, if any."""
    for name, subject in reversed(subjects(program).items()):
        if any(one.start <= offset <= one.end for one in ([subject.decl] if subject else program.file.main)):
            return name
    return None


def derive(
    program: Program, subject: Entity | Method | LooseExpression | None, names: Definitions
) -> list[Step]:
    """Give the root steps for an entity, a method, a user's expression or, if `subject` is None, the main
    program.

    Raises `RefusedError` for a syntax error, an unknown receiver, or an expression that is given variables.
    """
    if program.file.errors:
        raise RefusedError("a `.sharing` file with a syntax error has no derivations", program.file.errors)
    builder = _Builder(program, names)
    if isinstance(subject, Entity):
        return [builder.entity(subject)]
    if isinstance(subject, Method):
        return builder.method(subject)
    this = subject.this if subject else None
    receiver = program.entities.named.get(this) if this else program.first
    if receiver is None:
        raise RefusedError(f"there is no entity `{this}`" if this else "there is no entity")
    if subject is None:
        return [builder.main(program.file.main, receiver, is_created=True)]
    if subject.variables:
        raise RefusedError("a `.sharing` program has no variables, only the fields of the receiver")
    parsed = SharingFile(PATH, Text.of(subject.text))
    if assignment := _assignment_of(subject.text):
        step = builder.value(assignment, receiver)
        step.span = Span(parsed, 0, len(parsed.text.data))
        return [step]
    if parsed.errors or parsed.entities or not parsed.main:
        raise RefusedError("the expression must be a value, or one or more statements", parsed.errors)
    return [builder.main(parsed.main, receiver, is_created=False)]


def _assignment_of(text: str) -> t.Assign | None:
    """Parse `x = text`, and give that assignment if `text` is a value, or else None.

    The grammar has a value only on the right of an assignment.
    """
    parsed = SharingFile(PATH, Text.of(f"x = {text}"))
    only = parsed.main[0] if len(parsed.main) == 1 and not (parsed.errors or parsed.entities) else None
    return only if isinstance(only, t.Assign) else None


def _type_of(member: Field | Method) -> Entity | str:
    """Give the entity that is a field's type, or the text to show for a method or an unknown type."""
    return (member.type or "?") if isinstance(member, Field) else _METHOD


class _Builder:
    """Builds the steps for one `.sharing` program, running its typing rules again to learn their premises."""

    def __init__(self, program: Program, names: Definitions) -> None:
        self._program, self._names, self._rules = program, names, Rules(program.entities)
        self._words = program.core.words
        self._defined: set[Entity] = set()
        mixed = [one for one in program.errors if one.code is ErrorCode.MIXED_CORES]
        self._declaration_errors = [*program.entities.errors, *mixed]

    def entity(self, entity: Entity) -> Step:
        """Derive that an entity is well formed, with premises for the members that it declares."""
        link = f" {self._words.link} {entity.parent}" if entity.parent else ""
        step = Step("entity", entity.decl.span, "Γ", (Code(f"{self._words.entity} {entity}{link}"),))
        self._define_type(entity)
        for member in entity.declared:
            if isinstance(member, Method):
                step.premises += self.method(member)
                continue
            field = Step("field", member.decl.span, self._environment(entity, entity), (Code(member),))
            field.conditions = [f"{member.name} : {member.type} ∈ Γ({entity})"] if member.type else []
            step.premises.append(field.close(self._declaration_errors_in(member.decl.span)))
        members = [one for premise in step.premises for one in self._declaration_errors_in(premise.span)]
        return step.close(one for one in self._declaration_errors_in(step.span) if one not in members)

    def method(self, method: Method) -> list[Step]:
        """Derive that a method's body is well typed, and give one step for each receiver.

        The first receiver is its owner. A body that depends on its receiver is typed again for each
        descendant that is created.
        """
        owner, statements, steps = method.owner, method.decl.statements, []
        depends = any(depends_on_receiver(one, owner) for one in statements)
        heirs = [one for one in owner.descendants() if depends and one in self._program.created]
        for receiver in [owner, *heirs]:
            term = self._names.term(method.decl.span, "B")
            step = Step("method", method.decl.span, self._environment(receiver, owner), (term,))
            step.conditions = [f"{method.name} : {_METHOD} ∈ Γ({receiver})"]
            if receiver is not owner:
                step.conditions.append(f"it is inherited from {owner}")
                step.depart("the paper types a body once, and not again for those that inherit it")
            step.premises = [self._statement(one, receiver, owner) for one in statements]
            self._names.define(step)
            steps.append(step.close(self._declaration_errors_in(step.span)))
        return steps

    def main(self, statements: list[t.Statement], receiver: Entity, is_created: bool) -> Step:
        """Derive that top-level statements are well typed when they run on `receiver`.

        `is_created` says that they are the main program, which creates the receiver and so needs it to be
        concrete.
        """
        premises = [self._statement(one, receiver, None) for one in statements]
        if len(premises) == 1 and not is_created:
            return premises[0]
        span = Span(statements[0].span.source, statements[0].start, statements[-1].end)
        term = self._names.term(span, "S", is_long=len(premises) > 1)
        step = Step("seq", span, self._environment(receiver, receiver), (term,), premises=premises)
        self._names.define(step, as_sequence=len(premises) > 1)
        errors = [one for premise in premises for one in self._declaration_errors_in(premise.span)]
        return step.close(
            errors + (self._require_concrete(step, receiver, receiver.decl.name) if is_created else [])
        )

    def value(self, assignment: t.Assign, receiver: Entity) -> Step:
        """Derive the type of an assignment's right side alone."""
        gamma, value = self._environment(receiver, receiver), assignment.value
        assert value
        if not isinstance(value, t.Path):
            return self._object(value, gamma, receiver)
        noted = self._premises(assignment, receiver)
        found = next(one for one in noted if isinstance(one, LookedUp) and one.path is value)
        lacking = self._rules.top_level_name(Use(value.first, "field"), receiver)
        return self._path(found._replace(errors=[lacking]) if lacking else found, gamma, receiver)

    def _statement(self, statement: t.Statement, receiver: Entity, owner: Entity | None) -> Step:
        """Derive that a statement is well typed on `receiver`. `owner` is None for a top-level statement."""
        self._names.count_steps(3)
        gamma = self._environment(receiver, owner or receiver)
        term = self._names.term(statement.span, "S")
        step = Step(_RULE_NAMES[type(statement)], statement.span, gamma, claim=(term,))
        self._names.define(step)
        noted = self._premises(statement, receiver)
        lacking = [] if owner else [self._rules.top_level_name(use, receiver) for use in uses(statement)]
        errors = [one for one in lacking if one]
        step.premises = [self._path(one, gamma, receiver) for one in noted if isinstance(one, LookedUp)]
        if isinstance(statement, t.OverriddenCall):
            above = owner or receiver
            found = Use(statement.name, OVERRIDDEN).member_of(above)
            where = f"Γ({above.parent})" if found else "expsuper"
            step.conditions.append(f"{statement.name.text} : {_METHOD} ∈ {where}")
        elif isinstance(statement, t.Assign) and isinstance(statement.value, t.Create | t.Receiver):
            step.premises.append(self._object(statement.value, gamma, receiver))
        # A statement that depends on its receiver need hold only for the receivers that are created.
        is_put_off = owner and receiver not in self._program.created and depends_on_receiver(statement, owner)
        fits = next((one for one in noted if isinstance(one, Fits)), None)
        if is_put_off and (not fits or fits.errors or not all(one.holds for one in step.premises)):
            step.conditions.append("it is judged for each entity that is created")
            step.depart("the paper puts off no premise until an entity is created")
        elif fits and not fits.errors:
            step.conditions.append(f"{fits.given} <: {fits.wanted}")
        elif fits:
            errors += fits.errors
        return step.close(errors)

    def _premises(self, statement: t.Statement, receiver: Entity) -> list[LookedUp | Fits]:
        """Run the typing rule of a statement on `receiver`, and give the premises that it notes."""
        noted = self._rules.premises = list[LookedUp | Fits]()
        self._rules.statement(statement, receiver, set())
        return noted

    def _path(self, found: LookedUp, gamma: str, receiver: Entity) -> Step:
        """Derive the type of `name` or `holder.name` from its lookup, in the environment called `gamma`."""
        path, holder, member, errors = found
        of = _type_of(member) if member else "?"
        text = ".".join(name.text for name in (path.holder, path.name) if name)
        step = Step("path", path.span, gamma, (Code(text), f" : {of}"))
        if path.holder and holder:
            step.conditions.append(f"{path.holder.text} : {holder} ∈ Γ({receiver})")
        if member:
            step.conditions.append(f"{member.name} : {of} ∈ Γ({holder})")
        elif not (path.holder and holder):
            step.conditions.append(f"{path.first.text} ∈ expthis")
            step.depart("the paper gives an expected member a type, where we leave it open")
        return step.close(errors)

    def _object(self, value: t.Create | t.Receiver, gamma: str, receiver: Entity) -> Step:
        """Derive the type of a new object or of the receiver itself, in the environment called `gamma`."""
        if isinstance(value, t.Receiver):
            word = self._words.receiver
            return Step(word, value.span, gamma, claim=(Code(word), f" : {receiver}"))
        errors: list[Diagnostic] = []
        entity, word = self._program.entities.resolve(value.entity, errors), self._words.create
        step = Step(word, value.span, gamma, (Code(f"{word} {value.entity.text}"), f" : {entity or '?'}"))
        return step.close(self._require_concrete(step, entity, value) if entity else errors)

    def _require_concrete(self, step: Step, entity: Entity, place: t.Node) -> list[Diagnostic]:
        """Give the errors of creating `entity` at `place`.

        If there are none, add to the step that it is concrete.
        """
        self._define_type(entity)
        errors = self._rules.creation(entity, self._program.expected[entity], place, "")
        step.conditions += [] if errors else [f"concrete {entity}"]
        return errors

    def _declaration_errors_in(self, span: Span) -> list[Diagnostic]:
        """List the errors in `span` that concern declarations or keywords rather than typing rules."""
        in_file = [one for one in self._declaration_errors if one.span.source is span.source]
        return [one for one in in_file if span.start <= one.span.start < span.end]

    def _environment(self, receiver: Entity, owner: Entity) -> str:
        """Give the name of the environment for code that `owner` declares and that runs on `receiver`."""
        self._define_type(receiver)
        above = f" + {self._words.overridden} : {owner.parent}" if owner.parent else ""
        return self._names.environment("Γ", [f"Γ + {self._words.receiver} : {receiver}{above}"])

    def _define_type(self, first: Entity) -> None:
        """Add the definition of `Γ(first)`, and those of the entities that its parent and fields lead to."""
        pending = [first]
        for entity in pending:
            if entity not in self._defined:
                self._defined.add(entity)
                types = {name: _type_of(member) for name, member in entity.members.items()}
                members = "; ".join(f"{name} : {of}" for name, of in types.items())
                self._names.program[f"Γ({entity})"] = (f"[{members}]",)
                pending += [one for one in (entity.parent, *types.values()) if isinstance(one, Entity)]

"""Derivations for `.sharing` files, in Solmi's judgements `Γ ⊢ S` and `Γ ⊢ E : t`."""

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
from ...records import Expression, RefusedError
from .expression import PATH
from .steps import Code, Definitions, Step

_METHOD = "void → void"


def subjects(program: Program) -> dict[str, Entity | Method | None]:
    """What can be derived, by name. None is the main program."""
    found: dict[str, Entity | Method | None] = {**program.entities.named}
    for entity in program.entities.named.values():
        found |= {f"{entity}.{one.name}": one for one in entity.declared if isinstance(one, Method)}
    return found | ({"main": None} if program.file.main and program.first else {})


def name_at(program: Program, offset: int) -> str | None:
    for name, subject in reversed(subjects(program).items()):
        if any(one.start <= offset <= one.end for one in ([subject.decl] if subject else program.file.main)):
            return name
    return None


def derive(program: Program, subject: Entity | Method | Expression | None, names: Definitions) -> list[Step]:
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
    """The grammar has a value only on the right of an assignment."""
    parsed = SharingFile(PATH, Text.of(f"x = {text}"))
    only = parsed.main[0] if len(parsed.main) == 1 and not (parsed.errors or parsed.entities) else None
    return only if isinstance(only, t.Assign) else None


class _Builder:
    def __init__(self, program: Program, names: Definitions) -> None:
        self._program, self._names, self._rules = program, names, Rules(program.entities)
        self._words = program.core.words
        self._defined: set[Entity] = set()
        mixed = [one for one in program.errors if one.code is ErrorCode.MIXED_CORES]
        self._of_declarations = [*program.entities.errors, *mixed]

    def entity(self, entity: Entity) -> Step:
        link = f" {self._words.link} {entity.parent}" if entity.parent else ""
        step = Step("entity", entity.decl.span, "Γ", (Code(f"{self._words.entity} {entity}{link}"),))
        self._define(entity)
        for member in entity.declared:
            if isinstance(member, Method):
                step.premises += self.method(member)
                continue
            field = Step("field", member.decl.span, self._gamma(entity, entity), (Code(member),))
            field.conditions = [f"{member.name} : {member.type} ∈ Γ({entity})"] if member.type else []
            step.premises.append(field.close(self._errors_in(member.decl.span)))
        members = [one for premise in step.premises for one in self._errors_in(premise.span)]
        return step.close(one for one in self._errors_in(step.span) if one not in members)

    def method(self, method: Method) -> list[Step]:
        """A body that depends on its receiver is typed again for each descendant that is created."""
        owner, statements, steps = method.owner, method.decl.statements, []
        depends = any(depends_on_receiver(one, owner) for one in statements)
        for receiver in [
            owner,
            *[one for one in owner.descendants() if depends and one in self._program.created],
        ]:
            term = self._names.term(method.decl.span, "B")
            step = Step("method", method.decl.span, self._gamma(receiver, owner), (term,))
            step.conditions = [f"{method.name} : {_METHOD} ∈ Γ({receiver})"]
            step.premises = [self._statement(one, receiver, owner) for one in statements]
            self._names.define(step)
            steps.append(step.close(self._errors_in(step.span)))
        return steps

    def main(self, statements: list[t.Statement], receiver: Entity, is_created: bool) -> Step:
        premises = [self._statement(one, receiver, None) for one in statements]
        if len(premises) == 1 and not is_created:
            return premises[0]
        span = Span(statements[0].span.source, statements[0].start, statements[-1].end)
        term = self._names.term(span, "S", is_long=len(premises) > 1)
        step = Step("seq", span, self._gamma(receiver, receiver), (term,), premises=premises)
        self._names.define(step, as_sequence=len(premises) > 1)
        errors = [one for premise in premises for one in self._errors_in(premise.span)]
        return step.close(errors + (self._concrete(step, receiver, receiver.decl.name) if is_created else []))

    def value(self, assignment: t.Assign, receiver: Entity) -> Step:
        """The right side alone."""
        gamma, value = self._gamma(receiver, receiver), assignment.value
        assert value
        if not isinstance(value, t.Path):
            return self._object(value, gamma, receiver)
        noted = self._rules.premises = list[LookedUp | Fits]()
        self._rules.statement(assignment, receiver, set())
        found = next(one for one in noted if isinstance(one, LookedUp) and one.path is value)
        lacking = self._rules.top_level_name(Use(value.first, "field"), receiver)
        return self._path(found._replace(errors=[lacking]) if lacking else found, gamma, receiver)

    def _statement(self, statement: t.Statement, receiver: Entity, owner: Entity | None) -> Step:
        self._names.count_steps(3)
        rule = "assign" if isinstance(statement, t.Assign) else "call"
        gamma = self._gamma(receiver, owner or receiver)
        step = Step(rule, statement.span, gamma, (self._names.term(statement.span, "S"),))
        self._names.define(step)
        noted = self._rules.premises = list[LookedUp | Fits]()
        self._rules.statement(statement, receiver, set())
        lacking = [] if owner else [self._rules.top_level_name(use, receiver) for use in uses(statement)]
        errors = [one for one in lacking if one]
        step.premises = [self._path(one, gamma, receiver) for one in noted if isinstance(one, LookedUp)]
        if isinstance(statement, t.OverriddenCall):
            above = owner or receiver
            found = Use(statement.name, OVERRIDDEN).member_of(above)
            step.conditions.append(
                f"{statement.name.text} : {_METHOD} ∈ {f'Γ({above.parent})' if found else 'expsuper'}"
            )
        elif isinstance(statement, t.Assign) and isinstance(statement.value, t.Create | t.Receiver):
            step.premises.append(self._object(statement.value, gamma, receiver))
        is_put_off = owner and receiver not in self._program.created and depends_on_receiver(statement, owner)
        fits = next((one for one in noted if isinstance(one, Fits)), None)
        if is_put_off and (not fits or fits.errors or not all(one.holds for one in step.premises)):
            step.conditions.append("it is judged for each entity that is created")
        elif fits and not fits.errors:
            step.conditions.append(f"{fits.given} <: {fits.wanted}")
        elif fits:
            errors += fits.errors
        return step.close(errors)

    def _path(self, found: LookedUp, gamma: str, receiver: Entity) -> Step:
        path, holder, member, errors = found
        of = (member.type or "?") if isinstance(member, Field) else _METHOD if member else "?"
        text = ".".join(name.text for name in (path.holder, path.name) if name)
        step = Step("path", path.span, gamma, (Code(text), f" : {of}"))
        if path.holder and holder:
            step.conditions.append(f"{path.holder.text} : {holder} ∈ Γ({receiver})")
        if member:
            step.conditions.append(f"{member.name} : {of} ∈ Γ({holder})")
        elif not (path.holder and holder):
            step.conditions.append(f"{path.first.text} ∈ expthis")
        return step.close(errors)

    def _object(self, value: t.Create | t.Receiver, gamma: str, receiver: Entity) -> Step:
        if isinstance(value, t.Receiver):
            return Step(
                self._words.receiver, value.span, gamma, (Code(self._words.receiver), f" : {receiver}")
            )
        errors: list[Diagnostic] = []
        entity, word = self._program.entities.resolve(value.entity, errors), self._words.create
        step = Step(word, value.span, gamma, (Code(f"{word} {value.entity.text}"), f" : {entity or '?'}"))
        return step.close(self._concrete(step, entity, value) if entity else errors)

    def _concrete(self, step: Step, entity: Entity, place: t.Node) -> list[Diagnostic]:
        self._define(entity)
        errors = self._rules.creation(entity, self._program.expected[entity], place, "")
        step.conditions += [] if errors else [f"concrete {entity}"]
        return errors

    def _errors_in(self, span: Span) -> list[Diagnostic]:
        """Of declarations and keywords, which no typing rule is about."""
        in_file = [one for one in self._of_declarations if one.span.source is span.source]
        return [one for one in in_file if span.start <= one.span.start < span.end]

    def _gamma(self, receiver: Entity, owner: Entity) -> str:
        self._define(receiver)
        above = f" + {self._words.overridden} : {owner.parent}" if owner.parent else ""
        return self._names.environment("Γ", [f"Γ + {self._words.receiver} : {receiver}{above}"])

    def _define(self, first: Entity) -> None:
        """Its type, and those that it leads to."""
        pending = [first]
        for entity in pending:
            if entity not in self._defined:
                self._defined.add(entity)
                types = {
                    x: one.type or "?" if isinstance(one, Field) else _METHOD
                    for x, one in entity.members.items()
                }
                self._names.program[f"Γ({entity})"] = (
                    f"[{'; '.join(f'{x} : {of}' for x, of in types.items())}]",
                )
                pending += [one for one in (entity.parent, *types.values()) if isinstance(one, Entity)]

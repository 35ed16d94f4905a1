"""The judgement P, Γ ⊢ e : t ‖ c ‖ Θ on run-time terms, with one method for each rule.

The rules are those of Figure 3 of *Fickle: Dynamic Object Re-classification*, with the pairs of effects and
the rule (spawn) of Figure 5 of *On Re-classification and Multi-threading*. A local variable is typed as the
papers' one parameter is. The papers leave out the rules for the two terms that only a run makes: an address
has its object's present class, and return(e) has the type and effect of its method's signature.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ....check.model.effects import NO_EFFECT, Effect, receiving, reclassifying
from ....check.model.symbols import Class, Local, Method
from ....check.model.types import BOOL, INT, NULL, STRING, VOID, ArrayType, Type
from ....machine.runtime.heap import MESSAGE
from ....source.wording import a, count
from ..state import Frame, World
from ..terms import ASSIGNMENT_TO, Expr, Form
from .agreement import ANY, least_upper_bound, require_agreement, type_of_value, variable_type, widens
from .findings import CONSTRUCTS_OF_OURS, PremiseError, line_of, no_rule_for


class Judgement(NamedTuple):
    """The t ‖ c ‖ Θ of a term: its type, the class of `this` after it, and its effect."""

    type: Type
    this: Class
    effect: Effect = NO_EFFECT

    def __str__(self) -> str:
        return f"{self.type} ‖ {self.this} ‖ {self.effect}"


def _applied(effect: Effect, cls: Class) -> Class:
    """Give φ@c, which is the root of the class if the effect may re-classify that, and else the class."""
    return cls.root if cls.root and cls.root in effect.phi else cls


def _require_widening(actual: Type, wanted: Type, what: str, term: Expr) -> None:
    """Raise `PremiseError` about `what` unless `wanted` is a variable's type, and `actual` widens to it."""
    if not widens(actual, variable_type(wanted, what, term)):
        raise PremiseError(f"{actual} ≤ {wanted} fails for {what}{line_of(term)}")


def _common_type(one: Type, other: Type) -> Type:
    """Give the least type of two branches, which is `void` if their values have none."""
    if isinstance(one, Class) and isinstance(other, Class):
        return least_upper_bound(one, other)
    return other if widens(one, other) else one if widens(other, one) else VOID


def _receive_effect(cls: Class, name: str) -> Effect:
    """Give ⟨{}, ℰ(P, c)⟩ for a call of the method `name` on an object of the class `cls`.

    It is empty if a class above the root has the method. The receiver's type may have been that class before
    the receiver was reduced to an address.
    """
    if cls.root is None or (cls.root.superclass and cls.root.superclass.find_method(name)):
        return NO_EFFECT
    return receiving([cls.root])


class FrameTyping:
    """Types the code that runs in one frame. Each rule takes a term and Γ(this), and gives a `Judgement`.

    A rule raises `PremiseError` if a premise is false, and `NotCoveredError` at a construct of ours.
    """

    def __init__(self, world: World, frame: Frame) -> None:
        self._world, self._frame = world, frame
        self._yet_to_declare: set[Local] = set()
        """The locals whose declarations are still in the term, so that the frame has no value for them."""

    def judge(self, term: Expr, this: Class) -> Judgement:
        """Type a term by the rule for its form, where `this` has the given class before it."""
        if term.form in CONSTRUCTS_OF_OURS:
            raise no_rule_for(CONSTRUCTS_OF_OURS[term.form], term)
        return RULES[term.form](self, term, this)

    def _in_order(self, parts: tuple[Expr, ...], this: Class) -> tuple[list[Type], Class, Effect]:
        """Type terms from left to right. Give their types, the last class of `this` and their effect."""
        types, effect = [], NO_EFFECT
        for part in parts:
            found = self.judge(part, this)
            types.append(found.type)
            this, effect = found.this, effect.union(found.effect)
        return types, this, effect

    def value(self, term: Expr, this: Class) -> Judgement:
        return Judgement(type_of_value(self._world, term.label), this)

    def receiver(self, term: Expr, this: Class) -> Judgement:
        """Type the term `this`."""
        return Judgement(this, this)

    def _declared_type(self, local: Local | None, term: Expr) -> Type:
        """Give Γ(x), and require that it is a variable type with which the frame agrees."""
        if local is None:
            # Only the constructors of the built-in exceptions have a parameter that is declared nowhere.
            raise no_rule_for("exceptions", term)
        if local.is_var:
            raise no_rule_for("`var`", term)
        variable_type(local.type, f"`{local.name}`", term)
        if local not in self._yet_to_declare:
            if local.name not in self._frame:
                raise PremiseError(f"the frame has no `{local.name}`{line_of(term)}")
            require_agreement(self._world, self._frame[local.name], local.type, f"`{local.name}`")
        return local.type

    def variable(self, term: Expr, this: Class) -> Judgement:
        return Judgement(self._declared_type(term.local, term), this)

    def assign_variable(self, term: Expr, this: Class) -> Judgement:
        given = self.judge(term.parts[0], this)
        _require_widening(given.type, self._declared_type(term.local, term), f"`{term.label}`", term)
        return given

    def declare(self, term: Expr, this: Class) -> Judgement:
        """Type a local's declaration as an assignment that gives no value."""
        self._yet_to_declare.add(term.label)
        assignment = term._replace(label=term.label.name, local=term.label)
        return self.assign_variable(assignment, this)._replace(type=VOID)

    def _field_type(self, of: Type, term: Expr) -> Type:
        """Give F(P, c, f), the type of the field that `term` names, in a receiver of the type `of`.

        A field of `null` has any type, and a missing field raises `PremiseError`.
        """
        if term.label == MESSAGE:
            raise no_rule_for("exceptions", term)
        if of in (NULL, ANY):
            return ANY
        if field := isinstance(of, Class) and of.find_field(term.label):
            return variable_type(field.type, f"`{field}`", term)
        name = term.label
        raise PremiseError(f"F(P, {of}, {name}) = Udf, since {a(of)} has no field `{name}`{line_of(term)}")

    def field(self, term: Expr, this: Class) -> Judgement:
        receiver = self.judge(term.parts[0], this)
        return receiver._replace(type=self._field_type(receiver.type, term))

    def _receiver_and_rest(self, term: Expr, this: Class) -> tuple[list[Type], Class, Effect]:
        """Type the parts as `_in_order` does, but apply the effect of the others to the receiver's class."""
        receiver = self.judge(term.parts[0], this)
        types, this, effect = self._in_order(term.parts[1:], receiver.this)
        of = _applied(effect, receiver.type) if isinstance(receiver.type, Class) else receiver.type
        return [of, *types], this, receiver.effect.union(effect)

    def assign_field(self, term: Expr, this: Class) -> Judgement:
        (of, given), this, effect = self._receiver_and_rest(term, this)
        if (declared := self._field_type(of, term)) is not ANY:
            _require_widening(given, declared, f"`{term.label}`", term)
        return Judgement(given, this, effect)

    def modify(self, term: Expr, this: Class) -> Judgement:
        """Type `p += e` and the like as an assignment of an integer."""
        place, symbol = term.label
        found = self.judge(place._replace(form=ASSIGNMENT_TO[place.form], parts=term.parts), this)
        _require_widening(found.type, INT, f"`{symbol}`", term)
        return found

    def seq(self, term: Expr, this: Class) -> Judgement:
        types, this, effect = self._in_order(term.parts, this)
        return Judgement(types[-1], this, effect)

    def cond(self, term: Expr, this: Class) -> Judgement:
        test = self.judge(term.parts[0], this)
        _require_widening(test.type, BOOL, "the condition", term)
        one, other = self.judge(term.parts[1], test.this), self.judge(term.parts[2], test.this)
        effect = test.effect.union(one.effect).union(other.effect)
        return Judgement(_common_type(one.type, other.type), least_upper_bound(one.this, other.this), effect)

    def short_circuit(self, term: Expr, this: Class) -> Judgement:
        """Type `a && b` or `a || b` as the conditional that it stands for."""
        found = self.cond(term._replace(parts=(*term.parts, Expr(Form.VALUE, label=True))), this)
        _require_widening(found.type, BOOL, f"`{term.label}`", term)
        return found

    def meth(self, term: Expr, this: Class) -> Judgement:
        """Type a call by its method's signature. A call on `null` has any type, since it gives no value."""
        (of, *arguments), this, effect = self._receiver_and_rest(term, this)
        if of in (NULL, ANY):
            return Judgement(ANY, this, effect)
        name = term.label
        if not (isinstance(of, Class) and (method := of.find_method(name))):
            raise PremiseError(
                f"M(P, {of}, {name}) = Udf, since {a(of)} has no method `{name}`{line_of(term)}"
            )
        if len(arguments) != len(method.parameters):
            raise PremiseError(f"`{method}` takes {count(len(method.parameters), 'argument')}{line_of(term)}")
        for given, (parameter, declared) in zip(arguments, method.parameters, strict=True):
            _require_widening(given, declared, f"the parameter `{parameter}` of `{method}`", term)
        result = self._result_of(method, this)
        return result._replace(effect=result.effect.union(effect).union(_receive_effect(of, name)))

    def running_body(self, term: Expr, this: Class) -> Judgement:
        """Type return(e) by its method's signature. The body e has its own frame, and is typed in that."""
        if term.label.method.is_constructor:
            raise no_rule_for("constructors", term)
        return self._result_of(term.label.method, this)

    def _result_of(self, method: Method, this: Class) -> Judgement:
        """Judge a run of `method`: give its result type, `this` after its effect, and that effect."""
        effect = self._world.program.effect_of(method)
        return Judgement(
            variable_type(method.result, f"the result of `{method}`"), _applied(effect, this), effect
        )

    def new(self, term: Expr, this: Class) -> Judgement:
        if term.parts or not term.label.is_trivial_constructor:
            raise no_rule_for("constructors", term)
        return Judgement(term.label.owner, this)

    def recl(self, term: Expr, this: Class) -> Judgement:
        """Type `this⇓C`, where C must have the same root as `this`."""
        target: Class = term.label
        if target.root is None:
            raise PremiseError(f"`{target}` is neither a root nor a state class{line_of(term)}")
        if target.root is not this.root:
            raise PremiseError(f"R(P, {target}) = R(P, {this}) fails for `this⇓{target}`{line_of(term)}")
        return Judgement(target, target, reclassifying([target.root]))

    def spawn(self, term: Expr, this: Class) -> Judgement:
        """Type a `spawn` as a `bool` without an effect. In its body `this` is only an `Object`."""
        self.judge(term.parts[0], self._world.program.table.built_ins["Object"])
        return Judgement(BOOL, this)

    def operator(self, term: Expr, this: Class) -> Judgement:
        """Type an operator on integers, truth values or strings, or a comparison of two values."""
        types, this, effect = self._in_order(term.parts, this)
        symbol = "+" if term.form is Form.JOIN else term.label
        if VOID in types:
            raise PremiseError(f"an operand of `{symbol}` has no value{line_of(term)}")
        if symbol in ("==", "!="):
            are_references = all(of is NULL or isinstance(of, Class | ArrayType) for of in types)
            if not are_references and _common_type(*types) is VOID:
                raise PremiseError(f"`{symbol}` compares {a(types[0])} with {a(types[1])}{line_of(term)}")
            return Judgement(BOOL, this, effect)
        if symbol == "+" and (STRING in types or ANY in types):
            return Judgement(STRING if STRING in types else ANY, this, effect)
        for of in types:
            _require_widening(of, BOOL if symbol == "!" else INT, f"an operand of `{symbol}`", term)
        return Judgement(BOOL if symbol in ("!", "<", "<=", ">", ">=") else INT, this, effect)

    def print_line(self, term: Expr, this: Class) -> Judgement:
        return self.judge(term.parts[0], this)._replace(type=VOID)

    def untypable(self, term: Expr, this: Class) -> Judgement:
        """Refuse a term that cannot run, or that belongs to FSJ."""
        raise PremiseError(
            (term.label if term.form is Form.WRONG else "Fickle has no such term") + line_of(term)
        )


RULES: dict[Form, Callable[[FrameTyping, Expr, Class], Judgement]] = {
    Form.VALUE: FrameTyping.value,
    Form.THIS: FrameTyping.receiver,
    Form.VARIABLE: FrameTyping.variable,
    Form.SET_VARIABLE: FrameTyping.assign_variable,
    Form.DECLARE: FrameTyping.declare,
    Form.FIELD: FrameTyping.field,
    Form.SET_FIELD: FrameTyping.assign_field,
    Form.MODIFY: FrameTyping.modify,
    Form.SEQUENCE: FrameTyping.seq,
    Form.IF: FrameTyping.cond,
    Form.SHORT_CIRCUIT: FrameTyping.short_circuit,
    Form.CALL: FrameTyping.meth,
    Form.RET: FrameTyping.running_body,
    Form.NEW: FrameTyping.new,
    Form.RECLASSIFY: FrameTyping.recl,
    Form.SPAWN: FrameTyping.spawn,
    Form.OPERATOR: FrameTyping.operator,
    Form.JOIN: FrameTyping.operator,
    Form.PRINT: FrameTyping.print_line,
    **dict.fromkeys((Form.WRONG, Form.TRANSITION, Form.SPAWN_RUN, Form.UNLOCK), FrameTyping.untypable),
}
"""The rule for each form that is not in `CONSTRUCTS_OF_OURS`."""

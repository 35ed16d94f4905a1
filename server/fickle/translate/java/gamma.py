"""The entries through which top-level code calls what has an effect. They wait for γ and give it back."""

from __future__ import annotations

from ...check.model.effects import Effect, by_name
from ...check.model.symbols import Class, Method
from .names import method_name
from .text import Block, braced, quote, try_finally
from .unit import Unit


def entry(unit: Unit, callee: Method) -> str | None:
    """A static method that takes any receiver and the arguments. None if the call never waits."""
    if not unit.has_identities:
        return None
    owner = callee.owner
    name = "$topLevelNew" if callee.is_constructor else f"$topLevel_{method_name(callee.name)}"
    if name not in unit.helpers[owner]:
        effects = {body.owner: unit.program.effect_of(body) for body in _bodies(unit, callee)}
        if not any(effect.roots for effect in effects.values()):
            return None
        unit.helpers[owner][name] = _guarded(unit, callee, name, effects)
    return f"{unit.names.of(owner)}.{name}"


def _bodies(unit: Unit, callee: Method) -> list[Method]:
    below = [] if callee.is_static or callee.is_constructor else unit.descendants(callee.owner)
    return [callee, *[body for cls in below if (body := cls.members.methods.get(callee.name))]]


def _guarded(unit: Unit, callee: Method, name: str, effects: dict[Class, Effect]) -> Block:
    cls, parameters = unit.names.of(callee.owner), unit.parameter_list(callee)
    wanted = _written(unit, effects[callee.owner])
    if callee.is_constructor:
        target = f"new {cls}().{unit.names.constructor(callee.owner)}"
    elif callee.is_static:
        target = f"{cls}.{method_name(callee.name)}"
    else:
        if len(set(effects.values())) > 1:
            wanted = f"(({cls}) $imp).{_declare_effects(unit, callee.name, effects)}()"
        parameters.insert(0, "Identity $receiver")
        wanted, target = f"$receiver, $imp -> {wanted}", f"(({cls}) $permit.imp()).{method_name(callee.name)}"
    body = Block(f"Gamma.Permit $permit = Gamma.preCall({wanted});")
    body.extend(try_finally(unit.pass_on(callee, target), "Gamma.postCall($permit);"))
    return braced(f"static {unit.result(callee)} {name}({', '.join(parameters)})", body)


def _declare_effects(unit: Unit, method: str, effects: dict[Class, Effect]) -> str:
    """Beside each body goes a method that gives its effect, so that Java's dispatch selects both."""
    name = f"$effectOf_{method_name(method)}"
    for cls, effect in effects.items():
        unit.helpers[cls][name] = braced(f"Gamma.Effect {name}()", Block(f"return {_written(unit, effect)};"))
    return name


def _written(unit: Unit, effect: Effect) -> str:
    phi, psi = [
        ", ".join(quote(unit.names.of(r)) for r in by_name(part)) for part in (effect.phi, effect.psi)
    ]
    return f"Gamma.phi({phi})" + (f".psi({psi})" if psi else "")

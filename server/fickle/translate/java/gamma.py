"""Writes the entries, through which top-level code calls the methods and constructors that have an effect.

γ counts, for each root, the calls from top-level code that are using or re-classifying its objects. An
*entry* is a static Java method that waits until γ allows the callee's effect, makes the call, and gives γ
back however the call ends. So at top level `tap.open()` becomes `Tap.$topLevel_open(tap)`.
"""

from __future__ import annotations

from ...check.model.effects import Effect, by_name
from ...check.model.symbols import Class, Method
from .names import method_name
from .text import Block, braced, quote, try_finally
from .unit import Unit


def entry(unit: Unit, callee: Method) -> str | None:
    """Give the Java name of the callee's entry, or None if a call of it never has to wait.

    The entry takes the receiver, if there is one, and then the arguments. It is added to the callee's class
    when first asked for.
    """
    if not unit.has_identities:
        return None
    owner = callee.owner
    name = "$topLevelNew" if callee.is_constructor else f"$topLevel_{method_name(callee.name)}"
    if name not in unit.helpers[owner]:
        effects = {body.owner: unit.program.effect_of(body) for body in unit.possible_bodies(callee)}
        if not any(effect.roots for effect in effects.values()):
            return None
        unit.helpers[owner][name] = _entry_method(unit, callee, name, effects)
    return f"{unit.names.of(owner)}.{name}"


def _entry_method(unit: Unit, callee: Method, name: str, effects: dict[Class, Effect]) -> Block:
    """Write the entry of `callee` under `name`.

    `effects` has the effect of each body that it may run, by class.
    """
    cls, parameters = unit.names.of(callee.owner), unit.parameter_list(callee)
    wanted = _java_effect(unit, effects[callee.owner])
    if callee.is_constructor:
        target = f"{unit.blank(callee.owner)}.{unit.body_name(callee)}"
    elif callee.is_static:
        target = f"{cls}.{unit.body_name(callee)}"
    else:
        if len(set(effects.values())) > 1:
            wanted = f"(({cls}) $imp).{_declare_effects(unit, callee.name, effects)}()"
        parameters.insert(0, "Identity $receiver")
        wanted, target = f"$receiver, $imp -> {wanted}", f"(({cls}) $permit.imp()).{unit.body_name(callee)}"
    body = _with_permit(wanted, unit.pass_on(callee, target))
    return braced(f"static {unit.result(callee)} {name}({', '.join(parameters)})", body)


def holding(unit: Unit, effect: Effect, code: Block) -> Block:
    """Give statements that wait until γ allows `effect`, and hold it while `code` runs.

    For an empty effect that is `code` itself.
    """
    return _with_permit(_java_effect(unit, effect), code) if effect.roots else code


def _with_permit(request: str, code: Block) -> Block:
    """Put `code` between `Gamma.preCall`, which is given the arguments `request`, and `Gamma.postCall`."""
    block = Block(f"Gamma.Permit $permit = Gamma.preCall({request});")
    block.extend(try_finally(code, "Gamma.postCall($permit);"))
    return block


def _declare_effects(unit: Unit, method: str, effects: dict[Class, Effect]) -> str:
    """Add to each class a Java method that gives the effect of its body for `method`, and give their name.

    Java's dispatch then selects the effect as it selects the body.
    """
    name = f"$effectOf_{method_name(method)}"
    for cls, effect in effects.items():
        unit.helpers[cls][name] = braced(
            f"Gamma.Effect {name}()", Block(f"return {_java_effect(unit, effect)};")
        )
    return name


def _java_effect(unit: Unit, effect: Effect) -> str:
    """Write the Java expression that builds an effect, such as `Gamma.phi("Tap")`."""
    phi = ", ".join(quote(unit.names.of(root)) for root in by_name(effect.phi))
    psi = ", ".join(quote(unit.names.of(root)) for root in by_name(effect.psi))
    return f"Gamma.phi({phi})" + (f".psi({psi})" if psi else "")

"""The rules of MCL's configuration level, which runs the class loaders, one function each: Figure 3.

The evaluator in `loaders/` gives the same answers to the checker and the machine, without forming the terms
in between. This version stays apart because `fickle reduce` shows those terms, and because the tests check
each version against the other.
"""

from __future__ import annotations

from typing import NamedTuple

from ...loaders.environment import Environment
from ...loaders.evaluator import ClassName
from ...loaders.universe import Declaration, why_not_found
from ...machine.runtime.outcomes import Halt, Verdict
from ..sequential import apply_operator
from .terms import Cache, Defined, Err, Expression, If, Operator, Request, Ret, StaticCall, Value, body_term


class Contraction(NamedTuple):
    """One use of a rule: its name, the `reduct` that replaces the redex, and the cache afterwards."""

    rule: str
    reduct: Expression
    cache: Cache
    premises: tuple[str, ...] = ()
    departure: str = ""
    """Why the paper's rule does not allow the step, if this is our variant of that rule."""

    @property
    def is_ours(self) -> bool:
        """Whether the paper lacks the rule. A star marks our variant of one that does not allow the step."""
        return self.rule in ("op", "has-cdec", "new", "meth-own") or bool(self.departure)


def sum_(redex: Operator, cache: Cache) -> Contraction:
    """Compute a sum or, by our rule (op), any of the operators that the figure leaves to the reader.

    The figure adds in ℤ, so a sum that overflows is by (op) too.
    """
    operands = [part.value for part in redex.parts if isinstance(part, Value)]
    if not _accepts(redex.symbol, {type(operand) for operand in operands}):
        raise Halt(Verdict.STUCK, f"`{redex.symbol}` does not apply to these values")
    if redex.symbol in ("&&", "||"):
        return Contraction("op", redex.parts[operands[0] == (redex.symbol == "&&")], cache)
    value = apply_operator(redex.symbol, operands)
    numbers = [operand for operand in operands if isinstance(operand, int)]
    return Contraction("sum" if redex.symbol == "+" and value == sum(numbers) else "op", Value(value), cache)


def _accepts(symbol: str, kinds: set[type]) -> bool:
    """Whether an operator can be applied to operands that have these Python types."""
    if symbol in ("==", "!="):
        return len(kinds) == 1
    return kinds == {bool if symbol in ("&&", "||", "!") else int} or (symbol == "+" and str in kinds)


def if_t(redex: If, cache: Cache) -> Contraction:
    """Reduce an `if` whose condition is true to its first branch."""
    return Contraction("if-t", redex.parts[1], cache)


def if_f(redex: If, cache: Cache) -> Contraction:
    """Reduce an `if` whose condition is false to its second branch."""
    return Contraction("if-f", redex.parts[2], cache)


def meth(redex: StaticCall, cache: Cache, environment: Environment) -> Contraction:
    """Reduce a call of a loader's method to its body, with the arguments for the parameters."""
    method = environment.loaders[redex.name][redex.method]
    return Contraction("meth", body_term(method, redex.parts, redex.name, {}), cache)


def define_class(loader: str, declaration: Declaration, cache: Cache) -> Contraction:
    """Reduce `defineClass` to the class that pairs the loader with the declaration."""
    return Contraction("define-class", Value(Defined(loader, declaration)), cache)


def get_cdec(loader: str, name: str, cache: Cache, environment: Environment) -> Contraction:
    """Reduce `getClassDec` to the declaration in the loader's folders, or to an error if there is none."""
    declaration = environment.universe.get(loader, {}).get(name)
    reduct = Value(declaration) if declaration else Err(name, why_not_found(loader, name))
    return Contraction("get-cdec", reduct, cache)


def has_cdec(loader: str, name: str, cache: Cache, environment: Environment) -> Contraction:
    """Reduce `hasClassDec`, our addition, to whether the loader's folders declare the name."""
    return Contraction("has-cdec", Value(name in environment.universe.get(loader, {})), cache)


def load_class(redex: StaticCall, request: Request, cache: Cache, environment: Environment) -> Contraction:
    """Start a request that is not in the cache: the call becomes the body of `loadClass`, inside `ret`."""
    running = Ret(request, parts=(meth(redex, cache, environment).reduct,), span=redex.span)
    return Contraction("load-class", running, cache, (f"{request} ∉ dom(L)",))


def load_class_ret(request: Request, defined: Defined, cache: Cache) -> Contraction:
    """End a request, and put the class that it gave in the cache."""
    return Contraction("load-class-ret", Value(defined), {**cache, request: defined})


def loaded_class_cache(request: Request, cache: Cache) -> Contraction:
    """Answer a request from the cache."""
    return Contraction("loaded-class-cache", Value(cache[request]), cache, (f"{request} ∈ dom(L)",))


def contract_operator_or_if(redex: Expression, cache: Cache) -> Contraction:
    """Apply one of the rules that both levels have. Raise `Halt` if none fits the redex."""
    match redex:
        case Operator():
            return sum_(redex, cache)
        case If(parts=(Value(True), _, _)):
            return if_t(redex, cache)
        case If(parts=(Value(False), _, _)):
            return if_f(redex, cache)
    raise Halt(Verdict.STUCK, "no rule applies")


def contract(redex: Expression, cache: Cache, environment: Environment) -> Contraction:
    """Apply the rule of the configuration level that fits a redex. Raise `Halt` if none does."""
    match redex, redex.parts:
        case Ret(Request() as request), (Value(Defined() as defined),):
            return load_class_ret(request, defined, cache)
        case StaticCall(loader, _, "defineClass"), (Value(Declaration() as declaration),):
            return define_class(loader, declaration, cache)
        case StaticCall(loader, _, "getClassDec"), (Value(ClassName(name)),):
            return get_cdec(loader, name, cache, environment)
        case StaticCall(loader, _, "hasClassDec"), (Value(ClassName(name)),):
            return has_cdec(loader, name, cache, environment)
        case StaticCall(loader, _, "loadClass") as call, (Value(ClassName(name)),):
            request = Request(loader, name)
            if request in cache:
                return loaded_class_cache(request, cache)
            return load_class(call, request, cache, environment)
        case StaticCall() as call, _:
            return meth(call, cache, environment)
    return contract_operator_or_if(redex, cache)

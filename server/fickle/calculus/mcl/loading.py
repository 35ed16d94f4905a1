"""The configuration level: Figure 3."""

from __future__ import annotations

from typing import NamedTuple

from ...loaders.environment import Environment
from ...loaders.reduction import ClassName
from ...loaders.universe import Declaration
from ...machine.runtime.outcomes import Halt, Verdict
from ..sequential import operate
from .terms import Cache, Call, Defined, Err, Expression, If, Operator, Request, Ret, Value, body_of


class Move(NamedTuple):
    rule: str
    reduct: Expression
    cache: Cache
    premises: tuple[str, ...] = ()


def sum_(e: Operator, cache: Cache) -> Move:
    """And (op), for the operators that the figure leaves to the reader."""
    operands = [part.value for part in e.parts if isinstance(part, Value)]
    if not _applies(e.symbol, {type(operand) for operand in operands}):
        raise Halt(Verdict.STUCK, f"`{e.symbol}` does not apply to these values")
    if e.symbol in ("&&", "||"):
        return Move("op", e.parts[operands[0] == (e.symbol == "&&")], cache)
    value = operate(e.symbol, operands)
    return Move("sum" if e.symbol == "+" and isinstance(value, int) else "op", Value(value), cache)


def _applies(symbol: str, kinds: set[type]) -> bool:
    if symbol in ("==", "!="):
        return len(kinds) == 1
    return kinds == {bool if symbol in ("&&", "||", "!") else int} or (symbol == "+" and str in kinds)


def if_t(e: If, cache: Cache) -> Move:
    return Move("if-t", e.parts[1], cache)


def if_f(e: If, cache: Cache) -> Move:
    return Move("if-f", e.parts[2], cache)


def meth(e: Call, cache: Cache, p: Environment) -> Move:
    return Move("meth", body_of(p.loaders[e.name][e.method], e.parts, e.name, {}), cache)


def define_class(loader: str, cd: Declaration, cache: Cache) -> Move:
    return Move("define-class", Value(Defined(loader, cd)), cache)


def get_cdec(loader: str, c: str, cache: Cache, p: Environment) -> Move:
    cd = p.universe.get(loader, {}).get(c)
    return Move("get-cdec", Value(cd) if cd else Err(c, f"no folder of `{loader}` declares `{c}`"), cache)


def has_cdec(loader: str, c: str, cache: Cache, p: Environment) -> Move:
    """Ours, like `hasClassDec`."""
    return Move("has-cdec", Value(c in p.universe.get(loader, {})), cache)


def load_class(e: Call, request: Request, cache: Cache, p: Environment) -> Move:
    body = meth(e, cache, p).reduct
    return Move("load-class", Ret(request, parts=(body,), span=e.span), cache, (f"{request} ∉ dom(L)",))


def load_class_ret(request: Request, defined: Defined, cache: Cache) -> Move:
    return Move("load-class-ret", Value(defined), {**cache, request: defined})


def loaded_class_cache(request: Request, cache: Cache) -> Move:
    return Move("loaded-class-cache", Value(cache[request]), cache, (f"{request} ∈ dom(L)",))


def primitive(e: Expression, cache: Cache) -> Move:
    """The rules that both levels have."""
    match e, e.parts:
        case Operator() as operator, _:
            return sum_(operator, cache)
        case If() as conditional, (Value(True), _, _):
            return if_t(conditional, cache)
        case If() as conditional, (Value(False), _, _):
            return if_f(conditional, cache)
    raise Halt(Verdict.STUCK, "no rule applies")


def contract(e: Expression, cache: Cache, p: Environment) -> Move:
    match e, e.parts:
        case Ret(Request() as request), (Value(Defined() as defined),):
            return load_class_ret(request, defined, cache)
        case Call(loader, _, "defineClass"), (Value(Declaration() as cd),):
            return define_class(loader, cd, cache)
        case Call(loader, _, "getClassDec"), (Value(ClassName(c)),):
            return get_cdec(loader, c, cache, p)
        case Call(loader, _, "hasClassDec"), (Value(ClassName(c)),):
            return has_cdec(loader, c, cache, p)
        case Call(loader, _, "loadClass") as call, (Value(ClassName(c)),):
            request = Request(loader, c)
            if request in cache:
                return loaded_class_cache(request, cache)
            return load_class(call, request, cache, p)
        case Call() as call, _:
            return meth(call, cache, p)
    return primitive(e, cache)

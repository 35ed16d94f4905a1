"""Decides from a step's text whether a rule as the papers print it allows the step, and checks its star."""

import re

from .notation import HEADER, NOTHING, condition_of, parameters, shown, union

NAMES_OF_FICKLE = {"seq", "cond", "meth", "spawn"}
OF_PROTOCOLS = r".* cannot meet .*|\w+ promises .*|learning .*|where .*|it has the origin .*|M\(.*⇓.*\).*"
OF_JAVA = r"\w+ is private to .*|\w+ is static, .*|M\(.*(throws|private) .*|R.*threads share"


def variables(environment):
    return {x: of for x, of in environment.items() if x != "this"}


def operands(use):
    rule = use.step["rule"]
    return use.parts[:1] if rule == "cond" else use.parts * (rule in ("meth", "field", "a-field", "a-var"))


def operands_keep_this(use):
    """Needs the premise R(P, Γ(this)) ∉ φ, or the statement that it fails."""
    this = use.own.before.get("this")
    if not (this and operands(use)):
        return True
    root, phi = use.p.root(this) or this, union(*[one.effect for one in operands(use)])[0]
    if root in phi:
        use.need(f"R(P, {use.gamma}(this)) = {root} ∈ {shown(phi)}, so the step is ours")
    elif use.step["rule"] in NAMES_OF_FICKLE:
        use.need(f"R(P, {use.gamma}(this)) = {root} ∉ {shown(phi)}")
    return root not in phi and all(one.after["this"] == this for one in operands(use))


def is_declarable(classes, of):
    return of == "bool" or (classes.is_class(of) and classes.root(of) in (None, of))


def have_one_type(use):
    types = {one.type for one in use.parts[1:]}
    is_null_as_class = "null" in types and any(map(use.p.is_class, types))
    return len(use.parts) == 3 and (len(types) == 1 or is_null_as_class)


def fickle_allows_declaration(use):
    text = use.step["conclusion"]["text"]
    claim = text.partition(" ⊢ ")[2].removesuffix(" ◇")
    if use.step["rule"] == "cdec":
        fields = [one.split() for owner, one in use.p.members(claim) if owner == claim and "(" not in one]
        return not use.p.defined[f"P({claim})"].startswith("abstract") and all(
            len(field) == 2 and is_declarable(use.p, field[0]) for field in fields
        )
    modifiers, result, _, _, _, promised, throws = HEADER.fullmatch(claim).groups()
    types = [result, *parameters(claim)]
    is_plain = result and not (modifiers or promised or throws)
    return is_plain and len(types) == 2 and all(is_declarable(use.p, of) for of in types)


def fickle_allows(use):
    rule = use.step["rule"]
    if rule in ("cdec", "mdec"):
        return fickle_allows_declaration(use)
    own, parts, gamma = use.own, use.parts, variables(use.own.before)
    if not operands_keep_this(use) or use.given(OF_PROTOCOLS) or use.given(OF_JAVA):
        return False
    for one in (own, *parts):
        if one.type == "never" or not variables(one.before) == variables(one.after) == gamma:
            return False
    has_receiver = not use.given(r"\S+\(this\) = \S+")
    if rule in ("true", "false", "null", "var", "this", "recl", "new"):
        is_well_formed = len(gamma) <= 1 and all(is_declarable(use.p, of) for of in gamma.values())
        return is_well_formed and (rule != "new" or (not parts and own.effect == NOTHING))
    if rule in ("field", "a-field") and not (has_receiver and use.given(r"F\(.*") and not use.added):
        return False
    if rule in ("a-var", "a-field"):
        return re.match(r"[) ]*(\.\w+)? *:?=", own.term.partition(parts[0].term)[2])
    if rule == "cond":
        return have_one_type(use) and not condition_of(parts[0].step, "where .*")
    return {
        "seq": len(parts) > 1,
        "meth": has_receiver and len(parts) == 2,
        "spawn": True,
        "field": True,
    }.get(rule)


def mcl_allows(use):
    rule = use.step["rule"]
    if use.given(r".* ≤ .*"):
        return False
    if rule == "if":
        return have_one_type(use)
    if rule == "meth":
        return re.match(r"\w+\.(?!hasClassDec\()", use.own.term)
    if rule == "new":
        return use.own.type != "Object"
    return rule in ("cdec", "mdec", "var", "n", "true", "false", "c", "sum", "sum-1", "sum-2")


def check_star(use):
    """No step of StateJ is allowed, since its paper has no typing rules."""
    is_allowed = bool(mcl_allows(use) if use.p.is_mcl else use.p.is_fickle and fickle_allows(use))
    assert (use.step["departure"] is None) == is_allowed, f"has the departure {use.step['departure']}"
    is_named = use.p.is_mcl or use.step["rule"] in NAMES_OF_FICKLE
    assert use.step["ours"] == (not (is_allowed and is_named)), "has the wrong star"

"""The rules of the sharing cores."""

import re


def check_sharing(defined, step):
    def members(entity):
        return dict(one.split(" : ") for one in defined[f"Γ({entity})"][1:-1].split("; ") if one)

    def within(one, other, assumed=()):
        """Fields have equal types, which is coinductive."""
        ours = members(one)
        pairs = [(ours.get(x), of) for x, of in members(other).items() if ours.get(x) != of]
        if any(f"Γ({of})" not in defined for pair in pairs for of in pair):
            return False
        return all(
            within(a, b, (*assumed, *pairs)) and within(b, a, (*assumed, *pairs))
            for a, b in pairs
            if (a, b) not in assumed
        )

    def type_of(one):
        return one["conclusion"]["text"].partition(" : ")[2]

    rule, conditions = step["rule"], [one["text"] for one in step["conditions"]]
    gamma, claim = step["conclusion"]["text"].split(" ⊢ ")
    found = re.match(r"Γ \+ \w+ : (\w+)", defined.get(gamma, "Γ + none : none"))[1]
    for one in conditions:
        if member := re.fullmatch(r"(\w+) : (.*) ∈ Γ\((\w+)\)", one):
            assert members(member[3])[member[1]] == member[2]
    assert rule == "entity" or all(
        one["conclusion"]["text"].startswith(f"{gamma} ") for one in step["premises"]
    )
    is_ours = any(re.fullmatch(r"it is (judged|inherited) .*|\w+ ∈ expthis", one) for one in conditions)
    assert step["ours"] and bool(step["departure"]) == is_ours
    if rule == "path":
        for name in claim.partition(" : ")[0].split("."):
            if name not in members(found):
                assert (type_of(step), conditions) == ("?", [f"{name} ∈ expthis"])
                return
            assert f"{name} : {members(found)[name]} ∈ Γ({found})" in conditions
            found = members(found)[name]
    if rule in ("path", "this", "self"):
        assert type_of(step) == found
    elif rule in ("new", "clone"):
        assert claim == f"{rule} {type_of(step)} : {type_of(step)}" and conditions == [
            f"concrete {type_of(step)}"
        ]
    elif rule == "assign" and conditions != ["it is judged for each entity that is created"]:
        wanted, given = map(type_of, step["premises"])
        assert conditions == [f"{given} <: {wanted}"] and within(given, wanted)
    elif rule == "call":
        assert all(type_of(one) in ("void → void", "?") for one in step["premises"])

"""The rules for literals, variables, fields, arrays, operators and changes of class or state."""

import re

from .notation import operator_of, parameters, shown
from .step import Step

LITERALS = {
    "int": "int",
    "n": "int",
    "true": "bool",
    "false": "bool",
    "null": "null",
    "string": "String",
    "c": "cname",
}


class Expressions(Step):
    def int_(self):
        return LITERALS[self.step["rule"]]

    c_ = n_ = true_ = false_ = null_ = string_ = int_

    def var_(self):
        self.need(f"{self.gamma}({self.own.term}) = {self.now[self.own.term]}")
        return self.now[self.own.term]

    this_ = var_

    def seq_(self):
        types = [self.next() for _ in self.parts]
        self.leave()
        if self.given("where .*"):
            # A sequence may pass on what its last statement shows of an object that has a root.
            claimed = self.outcomes(self.own)
            for way, last in zip(claimed, self.outcomes(self.parts[-1]), strict=True):
                assert way.keys() == self.now.keys()
                assert all(
                    way[x] == was or (way[x] == last[x] and self.p.root(was)) for x, was in self.now.items()
                )
            self.conclude_outcomes(*claimed)
        return "never" if "never" in types else ["void", *types][-1]

    def decl_(self):
        declared = self.own.term.split()[0].replace("boolean", "bool")
        for x in [x for x in self.own.after if x not in self.own.before]:
            if re.search(rf"\b{x} :?=", self.own.term):
                self.next(declared)
            self.now[x] = declared
        return "void"

    def var_decl_(self):
        x, found = self.own.term.split()[1], self.next()
        self.now[x] = found
        assert self.own.declared[x] == (self.p.root(found) or found, True)
        if self.p.is_class(found):
            self.need(f"{x} becomes {found}")
        return "void"

    def store(self, wanted, given):
        if (
            re.search(r"(\+\+|--)$", self.own.term)
            or self.own.term.replace(self.parts[-1].term, "").rstrip("() ").endswith(("+=", "-="))
            or re.match(r"[\w.]+ [+-]=", self.own.term)
        ):
            assert wanted == "int" and self.p.fits(given, "int")
            return "int"
        return self.fit(given, wanted)

    def a_var_(self):
        x = self.parts[0].term
        self.next()
        (declared, is_var), given = self.own.declared[x], self.next() if self.left else "int"
        self.now[x] = given if is_var and self.p.is_class(given) else declared
        self.needed.add(f"{x} becomes {self.now[x]}")
        return self.store(declared, given)

    def a_element_(self):
        return self.store(self.next(), self.next() if self.left else "int")

    def field_(self):
        cls, later = self.receiver(), list(self.left)
        if cls.endswith("[]"):
            return "int"
        self.value = self.next() if later else "int"
        cls, name = self.lookup_class(cls, later), self.given(r"F\(P, \S+, (\w+)\).*")[1]
        owner, found = self.p.field(cls, name)
        assert name in self.own.term
        self.need(f"F(P, {cls}, {name}) = {found}")
        if self.p.root(owner) not in (None, owner):
            self.add(self.receive(owner))
        if not any(re.fullmatch(rf"(private )?\S+ {name}", one) for _, one in self.p.members(cls)):
            self.need(f"{name} is an attribute of each of {shown(self.now['Σ'])}")
            assert all(f" {name}," in self.p.attributes(cls, state) + "," for state in self.now["Σ"])
        return found

    def a_field_(self):
        return self.store(self.field_(), self.value)

    def element_(self):
        array, _ = self.next(), self.next("int")
        assert array.endswith("[]")
        return array[:-2]

    def new_array_(self):
        self.next("int")
        return re.match(r"new (\w+)", self.own.term)[1] + "[]"

    def print_(self):
        assert self.next() != "void"
        return "void"

    def join_(self):
        assert self.own.term == "join()" and not self.parts
        return "void"

    def op_(self):
        if len(self.parts) == 1:
            found = self.next("bool" if self.own.term[0] == "!" else "int")
            self.conclude_outcomes(*self.outcomes(self.parts[0])[::-1])
            return found
        operator = operator_of(self.own.term, self.parts[0].term)
        if operator in ("&&", "||"):
            order, _ = 1 if operator == "&&" else -1, self.next("bool")
            self.now, decided = self.outcomes(self.parts[0])[::order]
            through, stopped = (
                self.outcomes(self.parts[1])[::order] if self.next("bool") != "never" else [decided] * 2
            )
            decided = self.p.meet([decided, stopped], decided)
            self.now = self.p.meet([decided, through], decided)
            self.conclude_outcomes(*(through, decided)[::order])
            return "bool"
        types = self.next(), self.next()
        if operator in ("==", "!=") or (operator == "+" and "String" in types):
            assert "void" not in types
            return "String" if operator == "+" else "bool"
        assert all(self.fit(one, "int") for one in types)
        return "bool" if operator[0] in "<>" else "int"

    def sum_(self):
        assert not self.loader
        return self.op_()

    def sum_1_(self):
        assert self.loader and self.parts[0].step["rule"] != "n"
        self.need("the left operand ∉ UsrVal")
        return self.op_()

    def sum_2_(self):
        assert self.loader and self.parts[0].step["rule"] == "n"
        return self.op_()

    def instanceof_(self):
        found, cls, x = self.next(), self.own.term.split()[-1], self.parts[0].term
        root, false = self.p.root(found) or found, dict(self.now)
        assert self.p.fits(cls, root) or self.p.fits(root, cls)
        self.need(f"{cls} is related to {root}")
        if self.p.root(cls) not in (None, cls):
            self.add(self.receive(cls))
        if x in self.now:
            self.learn(x, cls)
        elif self.parts[0].step["rule"] == "a-var" and self.given("learning .*"):
            x = self.p.judgement(self.parts[0].step["premises"][0]).term
            assert self.p.root(self.now[x])
            self.learn(x, cls)
        true, self.now = self.now, false
        self.conclude_outcomes(true, false)
        return "bool"

    def recl_(self):
        current, target = self.next(), re.search(r"\w+$", self.own.term)[0]
        root = self.p.root(target)
        assert root and root == self.p.root(current)
        self.need(f"P ⊢ {target} ◇rs")
        self.need(f"R(P, {target}) = R(P, {current}) = {root}")
        self.concrete(target)
        self.add((frozenset([root]), frozenset()))
        self.forget({root})
        self.now["this"] = target
        return target

    def trans_(self):
        cls, state = self.next(), re.match(r"this *!! *(\w+)", self.own.term)[1]
        attributes = self.p.attributes(cls, state)
        self.need(f"attributes({cls}, {state}) = ({attributes})")
        for wanted in parameters(f"S({attributes})"):
            self.next(wanted)
        self.now["Σ"] = frozenset([state])
        return cls

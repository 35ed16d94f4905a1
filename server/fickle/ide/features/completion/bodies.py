"""Completion inside a method's body or the main program."""

from __future__ import annotations

from itertools import pairwise, takewhile

from ....check.model.symbols import Class
from ....check.statej.selection import states_of
from ....source.dialect import Dialect
from ....syntax.grammar import KEYWORDS
from ....syntax.tokens import ARROWS, scan_code
from ...records import Completion, CompletionKind
from ...support.describe import JOIN, PRINT
from ...support.surroundings import Level, Region, is_word
from .classes import class_items, exceptions, root_and_states, variable_types
from .instance_tests import instanceof_keyword, is_after_instanceof, tested_classes
from .keywords import BECOME, STATEMENTS, VAR, class_starts, keywords
from .members import after_dot, call_snippet, object_members, static_methods
from .site import Site

_VALUE_TYPES = ("int", "bool", "boolean")


def in_body(site: Site) -> list[Completion]:
    """Give the completions in a body, chosen by the tokens just before the word.

    A dot, `⇓`, `instanceof`, `new` and `catch (` each have their own. The start of a statement gets
    statements, values and types, and most other places get values. No name is offered where a new one is
    being declared.
    """
    level, previous = site.level, site.previous
    if previous == ".":
        return after_dot(site)
    if previous in ARROWS and level.words[-2:-1] == ["this"]:
        return _reclassification_targets(site)
    if is_after_instanceof(site):
        return tested_classes(site)
    if level.words[-2:] == ["throw", "new"]:
        return exceptions(site, as_variable=False)
    if previous == "new":
        return [*class_items(site, lambda cls: not cls.is_abstract), *keywords("int", "bool")]
    if _is_parens_after(level, "catch"):
        return [] if previous else exceptions(site, as_variable=True)
    if _names_a_new_local(site):
        takes_then = "if" in level.words and previous not in (*_VALUE_TYPES, ",")
        return instanceof_keyword(site) + (keywords("then", "else") if takes_then else [])
    if not previous and _is_parens_after(level, "for"):
        if not any(scan_code(site.view.file.text.data, level.start + 1, site.start)):
            var = keywords("var") if site.dialect is Dialect.FICKLE else []
            return [*var, *_values(site), *variable_types(site)]
    elif not previous and (level.region in (Region.FILE, Region.BLOCK) or _is_parens_after(level, "spawn")):
        return [*_statements(site), *_values(site), *variable_types(site)]
    items = [*instanceof_keyword(site), *_values(site), *class_items(site, _has_static_methods)]
    if _may_end_a_branch(site):
        items += keywords("else")
    return items + _statements(site) if previous in (")", "else", "then") else items


def _may_end_a_branch(site: Site) -> bool:
    """Whether the site follows an operand in a branch of an `if`, where `else` needs no `;` before it."""
    words, last = site.level.words, site.previous
    if words.count("if") <= words.count("else") or words[-3:] == ["if", "(", ")"]:
        return False
    is_value = last[-1].isalnum() and last not in ("if", "then", "else", "throw", "assert")
    return is_value or last[-1] in ')]"' or words[-2:] in (["+", "+"], ["-", "-"])


def _reclassification_targets(site: Site) -> list[Completion]:
    """Offer what may follow `this⇓`: the root of `this` and its states, unless they are abstract.

    In StateJ, these are the states of the class of `this`.
    """
    if site.this and site.dialect is Dialect.STATEJ:
        states = states_of(site.this.cls)
        return [
            Completion(name, CompletionKind.CLASS, detail=f"state {one.header()}")
            for name, one in states.items()
        ]
    return root_and_states(site, site.this.cls.root if site.this else None, lambda cls: not cls.is_abstract)


def _is_parens_after(level: Level, keyword: str) -> bool:
    """Whether an open bracket is a parenthesis that directly follows `keyword`."""
    return level.region is Region.PARENS and bool(level.lead) and level.lead[-1].text == keyword


def _names_a_new_local(site: Site) -> bool:
    """Whether the word may be the name of a variable that is being declared.

    It may be after a comma in a declaration, and after something that could be a type. A class name counts as
    a type only if it is on the same line.
    """
    previous, words, text = site.previous, site.level.words, site.view.file.text
    if previous == ",":
        first, second, *_ = [*[word for word in words if word not in ("[", "]")], ""]
        return _may_be_type(first) and is_word(second) and second not in KEYWORDS
    if not (_may_be_type(previous) or words[-2:] == ["[", "]"]):
        return False
    return previous in _VALUE_TYPES or text.line_of(site.level.tokens[-1].start) == text.line_of(site.start)


def _may_be_type(word: str) -> bool:
    """Whether a word could name a variable's type: it is `int`, `bool`, `boolean` or no keyword."""
    return word in _VALUE_TYPES or (is_word(word) and word not in KEYWORDS)


def _has_static_methods(cls: Class) -> bool:
    """Whether a class declares or inherits a static method, so that its name can begin an expression."""
    # The look at the text spares building the members of every class in the project.
    may_have = any(above.decl and b"static" in above.decl.text for above in cls.ancestors())
    return may_have and any(method.is_static for method in cls.all_methods().values())


def _continuing_keywords(site: Site) -> list[str]:
    """Give `else` and `catch` where they may continue the statement that has just ended.

    `else` needs an earlier `if` and a `;` or `}` just before it. `catch` needs an earlier `try` and a `}`.
    """
    tokens = scan_code(site.view.file.text.data, _start_of_enclosing_code(site), site.start)
    before = [token.text for token in tokens]
    ends = {"else": ("if", (";", "}")), "catch": ("try", ("}",))}
    return [word for word, (lead, marks) in ends.items() if lead in before and before[-1] in marks]


def _start_of_enclosing_code(site: Site) -> int:
    """Give the offset of the header of the innermost block, or at the top level where the last class ends."""
    if lead := site.level.lead:
        return lead[0].start
    ends = (cls.offset + len(cls.text) for cls in site.view.file.classes)
    return max((end for end in ends if end <= site.start), default=0)


def _statements(site: Site) -> list[Completion]:
    """Offer the keywords and snippets that can begin a statement here, and at the top level a class.

    `return` needs a method and `break` a loop, and neither reaches out of a `spawn`.
    """
    levels, dialect = site.around.levels, site.dialect
    items = [*STATEMENTS, *keywords(*_continuing_keywords(site))]
    if dialect is Dialect.FICKLE:
        items += [*keywords("var"), VAR]
    spawns = [index for index, level in enumerate(levels) if _is_parens_after(level, "spawn")]
    if site.owner and not spawns:
        items += keywords("return")
    if site.this and site.this.cls.kind and dialect in BECOME:
        items.append(BECOME[dialect])
    inside = levels[spawns[-1] if spawns else 0 :]
    leads = [token for level in inside[1:] for token in level.lead] + site.level.tokens
    if any(token.text in ("while", "for") for token in leads):
        items += keywords("break", "continue")
    return items + class_starts(dialect) if len(levels) == 1 and not site.previous else items


def _being_initialised(site: Site) -> set[int]:
    """Give the offsets of the names of the variables whose initialisers hold the cursor.

    They are found from the tokens, because recovery may have ended such a declaration before the cursor.
    """
    starts = set()
    for level in site.around.levels:
        names = takewhile(lambda token: token.text not in (",", "else"), reversed(level.tokens))
        starts |= {name.start for after, name in pairwise(names) if after.text in (":", "=")}
    return starts


def _values(site: Site) -> list[Completion]:
    """Offer what can begin an expression: variables, the members that need no receiver, and keywords.

    A variable hides a field of its name, and is not offered in its own initialiser.
    """
    unfinished = _being_initialised(site)
    in_scope = {
        local.name: Completion(local.name, CompletionKind.LOCAL, detail=f"{local.type} {local.name}")
        for local in (site.cursor.locals_in_scope() if site.cursor else ())
        if local.name and local.span.start not in unfinished
    }
    members = object_members(site, site.this.cls) if site.this else []
    members += static_methods(site, site.owner) if site.owner else []
    items = list(in_scope.values())
    items += [one for one in members if one.kind is CompletionKind.METHOD or one.label not in in_scope]
    if not any(one.label == "print" and one.kind is CompletionKind.METHOD for one in members):
        snippet = call_snippet(site, "print", has_parameters=True)
        items.append(Completion("print", CompletionKind.METHOD, detail=PRINT.label, snippet=snippet))
    if _may_join(site):
        snippet = call_snippet(site, "join", has_parameters=False)
        items.append(Completion("join", CompletionKind.METHOD, detail=JOIN.label, snippet=snippet))
    items += keywords("true", "false", "null", "new", "if")
    if site.dialect is not Dialect.MCL:
        items += keywords("spawn")
    return items + keywords("this", "super") if site.this else items


def _may_join(site: Site) -> bool:
    """Tell whether `join()` can stand here: in a main program that may have threads, outside `spawn`."""
    is_in_spawn = any(token.text == "spawn" for level in site.around.levels for token in level.lead[-1:])
    return site.owner is None and site.dialect is not Dialect.MCL and not is_in_spawn

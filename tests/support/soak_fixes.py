"""The soak's rounds that apply fixes and refactorings. Each must keep the meaning, or say what it changes.

A title is read as a *kind* of action and then its *claims*, which are the changes that it admits to. A title
with any other words fails. Java habits and the fixes that reach a member of a state have tests of their own.
"""

import random
import re
from typing import NamedTuple

from editing import apply, errors
from fickle.ide.documents import document
from fickle.ide.programs import ExploreOptions, RunOptions, open_program
from fickle.project.analysis import Analysis
from fickle.source.codes import Code
from fickle.source.text import Text
from fickle.syntax.habits.habit import Rewrite
from random_mistakes import program, with_mistakes
from random_sharing import checked

_MOST_PLACES = 10
_CODE = "`[^`]+`"
_LIST = f"{_CODE}(?:(?:, | and ){_CODE})*"
KINDS = {
    "respell": f"Change {_CODE} to {_CODE}",
    "use root": f"Replace {_CODE} by its root, {_CODE}",
    "create instead": f"Create an? {_CODE} instead",
    "call run": "Add `.run\\(\\)`, so that the thread calls it",
    "decrement": f"Write {_CODE}, which subtracts one",
    "use var": f"Declare {_CODE} with `var`",
    "insert": f"Insert {_CODE}",
    "parenthesise": "Add parentheses",
    "add throws": f"Add `throws \\w+` to {_CODE}",
    "add methods": f"Add the missing methods? {_LIST}",
    "make abstract": f"Declare {_CODE} abstract",
    "grow": f"Grow the effect of {_CODE} to {_CODE}",
    "narrow": f"Narrow the effect of {_CODE} to {_CODE}",
    "write out": f"Write out the inferred effect {_CODE}",
    "switch": f"Switch this file to \\w+ notation: {_LIST}",
    "create state": f"Create the state {_CODE} (?:in|of) {_CODE}",
    "create field": f"Create the field {_CODE} in {_CODE}",
    "create method": f"Create the method {_CODE} in {_CODE}",
    "create member": f"Create {_CODE} in {_CODE}",
    "move": f"Move {_LIST} up to {_CODE}",
    "lift": f"Move {_CODE} up from {_LIST} to {_CODE}",
    "convert": "Convert to \\w+",
}
CLAIMS = {
    "followers": ", and update \\d+ signatures? that must follow",
    "stub": ", with (?:a body|bodies|a method|methods) that only throws?",
    "giving": f", giving ({_CODE})",
    "keeps fields": f", where `⇓` no longer resets ({_LIST})",
    "leaves state": f", where it no longer waits for {_CODE}",
    "ends waiting": f", so calls of ({_LIST}) on ({_LIST}) no longer wait",
    "holds back": ", so threads may wait longer",
    "lets overlap": "(?:, so threads| or) may overlap more",
    "shares": ", where all share one value",
    "gains": f"; ({_LIST}) will have it too",
}


class Behaviour(NamedTuple):
    verdict: str
    outputs: frozenset
    """The lines of each run. Without threads there is one run, which counts even if it fails."""
    message: str = ""


def _opened(text, path):
    analysis = Analysis()
    analysis.open(path, Text.of(text))
    return analysis


def _behaviour(text, path):
    analysis = _opened(text, path)
    assert errors(analysis, path) == [], "errors are left"
    opened = open_program(analysis, path)
    if "spawn" in text:
        found = opened.explore(ExploreOptions())
        message = found.failures[0].message if found.failures else ""
        return Behaviour(found.verdict, frozenset(found.outputs), message)
    lines = []
    halt = opened.run(lines.append, RunOptions())
    return Behaviour(halt.verdict if halt else "ok", frozenset([tuple(lines)]), halt.message if halt else "")


def read_title(title):
    """Give the kind of an action and its claims, each with the names that it quotes."""
    found = [(kind, match) for kind, pattern in KINDS.items() if (match := re.match(pattern, title))]
    assert found, f"unknown title: {title}"
    [(kind, match)] = found
    claims, rest = {}, title[match.end() :]
    while rest:
        found = [(claim, match) for claim, pattern in CLAIMS.items() if (match := re.match(pattern, rest))]
        assert found, f"unknown claim: {rest}"
        [(claim, match)] = found
        claims[claim], rest = _quoted(match[0]), rest[match.end() :]
    return kind, claims


def _quoted(text):
    return re.findall("`([^`]+)`", text)


def _objects(lines, hidden):
    """Read the objects that a `.sharing` run prints, and number them again without the `hidden` fields."""
    heap, reached = {}, {}
    for line in lines:
        number, entity = line.split()[:2]
        fields = re.findall(r"(\w+) = (#\d+|null)", line)
        heap[number] = entity, [(name, value) for name, value in fields if not hidden(entity, name)]

    def visit(number):
        if number in heap and number not in reached:
            reached[number] = len(reached)
            for _, value in heap[number][1]:
                visit(value)

    visit("#1")
    return [(heap[one][0], [(name, reached.get(to)) for name, to in heap[one][1]]) for one in reached]


def _compare_objects(title, claims, before, after, text):
    """Only the entity that gets a field, and those below it that lacked the field, may print otherwise."""
    [old], [new] = before.outputs, after.outputs
    member, *owners, goal = _quoted(title.partition("; ")[0])
    field, entities = member.split()[-1], checked(text).entities.named

    def is_below(entity, names):
        return any(one.name in names for one in entities[entity].chain())

    def is_gained(entity, name):
        return name == field and is_below(entity, [goal]) and not is_below(entity, owners)

    if "shares" in claims:
        objects = [fields for entity, fields in _objects(new, lambda *_: False) if is_below(entity, owners)]
        assert len({dict(fields)[field] for fields in objects}) <= 1
    else:
        assert (after.verdict, _objects(new, is_gained)) == (before.verdict, _objects(old, is_gained))


def _has_reached_new_call(after, text):
    """Whether a run has ended in a stub that no call of the correct program `text` can have led to."""
    stub = re.search(r"(\w+) is not implemented", after.message)
    return stub and f"{stub[1]}(" not in text


def _compare(title, kind, claims, before, after, text):
    """Fail unless each difference between two behaviours is one that the title claims."""
    if after[:2] == before[:2]:
        return
    if "gains" in claims or kind == "create member":
        _compare_objects(title, claims, before, after, text)
    elif "stub" in claims and _has_reached_new_call(after, text):
        assert all(any(old[: len(new)] == new for old in before.outputs) for new in after.outputs)
    elif claims.keys() & {"holds back", "lets overlap"}:
        assert after.verdict == before.verdict
        assert "holds back" in claims or before.outputs <= after.outputs
        assert "lets overlap" in claims or after.outputs <= before.outputs
        assert len({tuple(sorted(lines)) for lines in before.outputs | after.outputs}) == 1
    elif claims.keys() & {"leaves state", "ends waiting"}:
        [old], [new] = before.outputs, after.outputs
        assert before.verdict == "deadlock" and new[: len(old)] == old
        method, *chain = old[-1].split()
        named = claims.get("ends waiting") or _quoted(title)
        assert method in named and set(chain) & set(named)
    elif "keeps fields" in claims:
        [old], [new] = before.outputs, after.outputs
        kept = [[line for line in run if line.split()[0] not in claims["keeps fields"]] for run in (old, new)]
        assert (after.verdict, kept[1]) == (before.verdict, kept[0])
    else:
        raise AssertionError("the run has changed, and the title does not say so")


def _judge(action, text, meant, before, path):
    """Apply an action that is offered in `text`, and give the kind and the claims that its title has."""
    fixed = apply(Analysis(), action.edits)[path]
    try:
        kind, claims = read_title(action.title)
        if "giving" in claims:
            call = rf"\w+\.{action.fixes.span.text}\(\d\)"
            before = _behaviour(re.sub(call, claims["giving"][0], text), path)
        if kind == "create instead":
            before = _behaviour(meant.replace("new Bright", f"new {_quoted(action.title)[0]}"), path)
        after = _behaviour(fixed, path)
        _compare(action.title, kind, claims, before, after, meant)
    except AssertionError as error:
        error.add_note(f"The action: {action.title}\nIt is offered in:\n{text}\nIt gives:\n{fixed}")
        raise
    return [kind, *claims]


def _refactorings(text, path, seed):
    """The actions at some of the names that the program declares."""
    analysis = _opened(text, path)
    declared = rb"\b(?:void|int|String) (\w+)(?=\(| :=)|(\w+)(?=; //|\(\) \{\n)"
    places = [match.start(match.lastindex) for match in re.finditer(declared, text.encode())]
    chosen = random.Random(seed).sample(places, min(len(places), _MOST_PLACES))
    actions = [one for place in chosen for one in document(analysis, path).refactorings(place, True)]
    actions += document(analysis, path).notation_switches()
    return {(one.title, one.edits[0].span.start): one for one in actions}.values()


def _is_tested_elsewhere(fix):
    return (
        not fix.fixes or isinstance(fix.fixes.remedy, Rewrite) or fix.fixes.code is Code.MEMBER_NOT_IN_STATE
    )


def judge_actions(dialect, seed, folder):
    """Judge the refactorings of a random program, and the fixes for each mistake that is planted in it.

    This gives, for each action, its kind and its claims.
    """
    meant, path = program(dialect, seed), str(folder / f"main.{dialect}")
    before = _behaviour(meant, path)
    met = [_judge(one, meant, meant, before, path) for one in _refactorings(meant, path, seed)]
    for text in with_mistakes(meant, dialect, seed):
        analysis = _opened(text, path)
        fixes = document(analysis, path).quick_fixes(0, len(text.encode()))
        for fix in [one for one in fixes if not _is_tested_elsewhere(one)]:
            if fix.fixes.code is not Code.EFFECT_TOO_WIDE:
                met.append(_judge(fix, text, meant, before, path))
            elif not errors(analysis, path):
                # A wide effect is no error, so the program has a meaning of its own to keep.
                met.append(_judge(fix, text, meant, _behaviour(text, path), path))
    return met


def fixes(dialect, seed, folder):
    return len(judge_actions(dialect, seed, folder))

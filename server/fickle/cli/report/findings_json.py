"""Gives what `explore` has found as JSON. web/views/findings.ts describes each key."""

from __future__ import annotations

from typing import Any

from ...api import start_of
from ...ide.programs import Changes, Failure, Findings, Story, SuggestedMark, Unreached, Verdict
from ...source.place import Span
from .failure import source_line
from .remarks import MARK_WARNING, notes_of

Json = dict[str, Any]


def findings_as_json(result: Findings, lists_failures: bool = False) -> Json:
    """The whole result of a search. It has the first failure's schedule, or with `lists_failures` every one
    too.
    """
    # A printed string may itself hold line breaks.
    outputs = {tuple(line for printed in lines for line in printed.split("\n")) for lines in result.outputs}
    failures = [
        {"verdict": one.verdict, "message": one.message, "schedule": schedule_as_json(one)}
        for one in result.failures
    ]
    mark = result.suggested_mark
    return {
        "verdict": result.verdict,
        "states": result.states,
        "outputs": sorted(outputs),
        "schedule": failures[0]["schedule"] if failures else None,
    } | _without_none(
        limit=result.limit or None,
        outputsComplete=None if result.outputs_complete else False,
        failures=failures if lists_failures else None,
        notes=[{"text": text, **_place_keys(span)} for text, span in notes_of(result)] or None,
        unreached=[*map(_unreached, result.unreached)] if result.verdict is Verdict.OK else None,
        mayStarve=result.may_starve or None,
        excused=[*map(_place_keys, result.excused)] or None,
        suggestedMark=_suggested_mark(mark) if mark else None,
        suggestedMayWait=list(mark.methods) if mark else None,
    )


def _unreached(stretch: Unreached) -> Json:
    """The JSON for a stretch of statements that no run reaches."""
    span = stretch.span
    _, line, column = start_of(span._replace(start=span.end))
    return _place_keys(span) | {"endLine": line, "endColumn": column, "isAssertion": stretch.is_assertion}


def _suggested_mark(mark: SuggestedMark) -> Json:
    """The JSON for the call whose line could be marked, with the edit that marks it."""
    _, line, column = start_of(mark.insert_at)
    insert = {"line": line, "column": column, "text": mark.text}
    return _place_keys(mark.call) | {"insert": insert, "warning": MARK_WARNING}


def schedule_as_json(failure: Failure, with_changes: bool = True) -> Json:
    """A failure's schedule with its story. `with_changes` adds what each step did to the objects and to γ."""
    story, halt = failure.story, failure.story.ending
    assert halt
    threads = [
        {"thread": thread, "text": situation or halt.message, **_place_keys(frames[0].span)}
        for thread, frames, situation in halt.threads
    ]
    causes = [
        {"kind": kind, "thread": thread, "text": text, **_without_none(step=event), **_place_keys(span)}
        for kind, thread, text, span, event in story.causes
    ]
    folds = [
        {"kind": kind, "thread": thread, "text": text, "from": start, "to": end, "leftOut": left_out}
        for kind, thread, text, start, end, left_out in story.folds
    ]
    return failure.schedule.as_json() | _without_none(
        message=halt.message,
        causes=causes,
        threads=threads,
        threadNames=[
            {"thread": number, "name": title, "hasEnded": number in story.ended}
            for number, title in halt.titles.items()
        ],
        objectNames=[{"id": number, "name": name} for number, name in sorted(story.object_names.items())],
        steps=[_step(story, index, with_changes) for index in range(len(story.events))],
        stepsLeftOut=story.left_out,
        folds=folds,
        cycleStart=story.cycle_start,
        objectsLeftOut=story.objects_left_out if with_changes else None,
    )


def _step(story: Story, index: int, with_changes: bool) -> Json:
    """The JSON for the story's event at `index`."""
    event, changes = story.events[index], story.changes.get(index)
    return _without_none(
        thread=event.thread,
        rule=event.rule,
        text=event.text,
        started=event.started,
        **_place_keys(event.span),
        matters=index in story.decisive or None,
        minor=index in story.minor or None,
        changes=_changes(changes) if changes and with_changes else None,
    )


def _changes(changes: Changes) -> Json:
    """The JSON for what one step did to the objects and to γ."""
    objects = [
        {"id": number, "class": cls, "fields": fields, **_without_none(state=state, lockedBy=holder)}
        for number, cls, state, fields, holder in changes.objects
    ]
    return _without_none(objects=objects or None, gamma=changes.gamma or None)


def _without_none(**values: object) -> Json:
    """A JSON object of the keyword arguments whose value is not None."""
    return {key: value for key, value in values.items() if value is not None}


def _place_keys(span: Span | None) -> Json:
    """The keys `path`, `line`, `column` and `source` for a span, or no keys if there is none."""
    if span is None:
        return {}
    path, line, column = start_of(span)
    return {"path": path, "line": line, "column": column, "source": source_line(span)}

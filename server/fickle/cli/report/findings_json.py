"""What `explore` has found, as JSON. web/views/findings.ts describes each key."""

from __future__ import annotations

from typing import Any

from ...api import start_of
from ...ide.programs import Changes, Failure, Findings, Story
from ...source.place import Span
from .failure import source_line

Json = dict[str, Any]


def findings_as_json(result: Findings, lists_failures: bool = False) -> Json:
    # A printed string may itself hold line breaks.
    outputs = {tuple(line for printed in lines for line in printed.split("\n")) for lines in result.outputs}
    failures = [
        {"verdict": one.verdict, "message": one.message, "schedule": schedule_as_json(one)}
        for one in result.failures
    ]
    return {
        "verdict": result.verdict,
        "states": result.states,
        "outputs": sorted(outputs),
        "schedule": failures[0]["schedule"] if failures else None,
    } | _present(
        limit=result.limit or None,
        outputsComplete=None if result.outputs_complete else False,
        failures=failures if lists_failures else None,
        notes=[{"text": text, **_located(span)} for text, span in result.notes] or None,
        suggestedMayWait=list(result.idle_methods) or None,
    )


def schedule_as_json(failure: Failure, with_changes: bool = True) -> Json:
    story, halt = failure.story, failure.story.ending
    assert halt
    threads = [
        {"thread": thread, "text": situation or halt.message, **_located(frames[0].span)}
        for thread, frames, situation in halt.threads
    ]
    causes = [
        {"kind": kind, "thread": thread, "text": text, **_present(step=event), **_located(span)}
        for kind, thread, text, span, event in story.causes
    ]
    folds = [
        {"kind": kind, "thread": thread, "text": text, "from": start, "to": end, "leftOut": left_out}
        for kind, thread, text, start, end, left_out in story.folds
    ]
    return failure.schedule.as_json() | _present(
        message=halt.message,
        causes=causes,
        threads=threads,
        steps=[_step(story, index, with_changes) for index in range(len(story.events))],
        stepsLeftOut=story.left_out,
        folds=folds,
        cycleStart=story.cycle_start,
        objectsLeftOut=story.objects_left_out if with_changes else None,
    )


def _step(story: Story, index: int, with_changes: bool) -> Json:
    event, changes = story.events[index], story.changes.get(index)
    return _present(
        thread=event.thread,
        rule=event.rule,
        text=event.text,
        **_located(event.span),
        matters=index in story.decisive or None,
        minor=index in story.minor or None,
        changes=_changes(changes) if changes and with_changes else None,
    )


def _changes(changes: Changes) -> Json:
    objects = [
        {"id": number, "class": cls, "fields": fields, **_present(state=state, lockedBy=holder)}
        for number, cls, state, fields, holder in changes.objects
    ]
    return _present(objects=objects or None, gamma=changes.gamma or None)


def _present(**values: object) -> Json:
    return {key: value for key, value in values.items() if value is not None}


def _located(span: Span | None) -> Json:
    if span is None:
        return {}
    path, line, column = start_of(span)
    return {"path": path, "line": line, "column": column, "source": source_line(span)}

"""Answers the Debug Adapter Protocol's requests and sends its events, on no particular transport.

Whoever drives an adapter hands it each message, and calls `advance` between them while it `is_busy`. The
handler of a request takes its arguments and gives the body of its response, or raises `RefusedError`.
"""

from __future__ import annotations

import json
import logging
import os
from collections.abc import Callable, Iterable
from typing import Any

from ..ide.programs import Halt, RefusedError, Verdict
from ..ide.programs.debugging import (
    FAILURE,
    RECLASSIFICATION,
    THROWN,
    Breakpoint,
    Debugger,
    Shown,
    Stop,
    Stride,
)
from ..project import spelling
from ..project.analysis import Analysis
from ..source.limits import deep_recursion
from ..source.place import Span
from .launching import argument, launch

Json = dict[str, Any]

_OPERATIONS_PER_SLICE = 2_000
_FILTERS = {
    RECLASSIFICATION: "Re-classifications and transitions",
    THROWN: "All exceptions",
    FAILURE: "Uncaught exceptions, failed assertions and deadlocks",
}
_SUPPORTS = (
    "ConfigurationDoneRequest",
    "ConditionalBreakpoints",
    "StepBack",
    "ExceptionInfoRequest",
    "EvaluateForHovers",
    "DelayedStackTraceLoading",
)


class Adapter:
    """One debugging session.

    `send` takes the JSON text of each outgoing message. An `analysis` can supply texts that are not on disk.
    """

    def __init__(self, send: Callable[[str], None], analysis: Analysis | None = None) -> None:
        self.is_serving = True
        """Whether the client is still connected."""
        self._write = send
        self._debugger = Debugger(analysis or Analysis())
        self._sent = 0
        self._first_line = self._first_column = 1
        """The numbers that the client gives to the first line and the first column."""
        self._is_configured = False
        self._client: Json = {}
        """The arguments of `initialize`, in which the client declares what it supports."""
        self._announced: set[int] = set()
        """The threads that the client takes to be alive."""
        self._events: list[Json] = []
        """The events to send after the response to the request that caused them."""
        self._handlers: dict[str, Callable[[Json], Json | None]] = {
            "initialize": self._initialize,
            "launch": lambda arguments: launch(self._debugger, arguments),
            "setBreakpoints": self._set_breakpoints,
            "setExceptionBreakpoints": self._set_filters,
            "configurationDone": self._configuration_done,
            "threads": self._threads,
            "stackTrace": self._stack_trace,
            "scopes": self._scopes,
            "variables": self._variables,
            "evaluate": self._evaluate,
            "exceptionInfo": self._exception_info,
            "continue": self._continue,
            "next": lambda arguments: self._debugger.step(_thread_id(arguments), Stride.OVER),
            "stepIn": lambda arguments: self._debugger.step(_thread_id(arguments), Stride.IN),
            "stepOut": lambda arguments: self._debugger.step(_thread_id(arguments), Stride.OUT),
            "stepBack": lambda arguments: self._report_stop(self._debugger.go_back(_thread_id(arguments))),
            "reverseContinue": lambda arguments: self._report_stop(self._debugger.go_back(None)),
            "pause": self._pause,
            "disconnect": self._disconnect,
        }

    @property
    def is_busy(self) -> bool:
        """Tell whether the program is running, so that `advance` has work to do."""
        return self.is_serving and self._is_configured and self._debugger.is_running

    @deep_recursion()
    def advance(self) -> None:
        """Run the program for one short slice, if it is running."""
        if not self.is_busy:
            return
        printed, stop, is_over, halt = self._debugger.advance(_OPERATIONS_PER_SLICE)
        if not (stop or is_over):
            self._announce_threads(self._debugger.threads())
        if printed:
            self._queue("output", category="stdout", output="".join(f"{line}\n" for line in printed))
        if stop:
            self._report_stop(stop)
        elif is_over:
            self._report_end(halt)
        self._send_events()

    def receive(self, body: bytes | str) -> None:
        """Answer one message, given as JSON text. Even a malformed one gets a response."""
        request: Json = {}
        try:
            request = _parsed(body)
            command = argument(request, "command", str)
            if command not in self._handlers:
                raise RefusedError(f"there is no request `{command}`")
            with deep_recursion():
                answer = self._handlers[command](argument(request, "arguments", dict, {}))
            outcome = {"success": True, "body": answer or {}}
        except RefusedError as error:
            outcome = {"success": False, "message": str(error), "body": {}}
        except Exception as error:
            logging.getLogger("fickle").exception("the request %s failed", request.get("command"))
            fault = f"internal error: {type(error).__name__}: {error}"
            outcome = {"success": False, "message": fault, "body": {}}
        self._send(
            {"type": "response", "request_seq": request.get("seq", 0), "command": request.get("command", "")}
            | outcome
        )
        self._send_events()

    def _send(self, message: Json) -> None:
        """Send a message at once, with the next sequence number."""
        self._sent += 1
        self._write(json.dumps({"seq": self._sent} | message))

    def _send_events(self) -> None:
        """Send the events that have been queued, in order."""
        events, self._events = self._events, []
        for event in events:
            self._send(event)

    def _queue(self, name: str, **body: Any) -> None:
        """Queue the event `name`, to be sent after the present response or slice of the run."""
        self._events.append({"type": "event", "event": name, "body": body})

    # Setting up

    def _initialize(self, arguments: Json) -> Json:
        """Note what the client supports and how it counts lines, and answer with what we support."""
        self._client = arguments
        self._first_line = 0 if arguments.get("linesStartAt1") is False else 1
        self._first_column = 0 if arguments.get("columnsStartAt1") is False else 1
        if arguments.get("pathFormat") not in (None, "path"):
            raise RefusedError("sources must be named by path: set `pathFormat` to `path`")
        self._queue("initialized")
        filters = [
            {"filter": name, "label": label, "default": name == FAILURE} for name, label in _FILTERS.items()
        ]
        return {f"supports{name}": True for name in _SUPPORTS} | {"exceptionBreakpointFilters": filters}

    def _set_breakpoints(self, arguments: Json) -> Json:
        """Replace one file's breakpoints, and answer where each stands or why it is not set."""
        path = spelling.absolute(argument(argument(arguments, "source", dict), "path", str, ""))
        wanted = [
            Breakpoint(
                line=argument(one, "line", int) - self._first_line,
                column=argument(one, "column", int, self._first_column) - self._first_column,
                condition=argument(one, "condition", str, ""),
            )
            for one in argument(arguments, "breakpoints", list, [])
        ]
        placed: list[Json] = []
        for asked, at in zip(wanted, self._debugger.set_breakpoints(path, wanted), strict=True):
            if isinstance(at, str):
                placed.append({"verified": False, "message": at})
                if asked.condition:
                    # Editors show the reason only on a hover, if at all.
                    where = f"{os.path.basename(path)}:{asked.line + 1}"
                    self._queue("output", category="console", output=f"{where}: {at}\n")
            else:
                placed.append({"verified": True} | self._position(at))
                if not asked.column:  # With one, an editor would show it as an inline breakpoint.
                    del placed[-1]["column"]
        return {"breakpoints": placed}

    def _set_filters(self, arguments: Json) -> None:
        """Answer `setExceptionBreakpoints`, by keeping those of its filters that we know."""
        self._debugger.filters = {name for name in _FILTERS if name in argument(arguments, "filters", list)}

    def _configuration_done(self, arguments: Json) -> None:
        """Let the program start, now that the client has set its breakpoints."""
        self._is_configured = True

    def _disconnect(self, arguments: Json) -> None:
        self.is_serving = False

    # Moving

    def _continue(self, arguments: Json) -> Json:
        self._debugger.resume()
        return {"allThreadsContinued": True}

    def _pause(self, arguments: Json) -> None:
        """Stop the program, if it is running, and tell the client where."""
        if stop := self._debugger.pause(argument(arguments, "threadId", int, 0)):
            self._report_stop(stop)

    def _announce_threads(self, threads: Iterable[int]) -> None:
        """Queue an event for each thread that has started or ended, given those that are alive now."""
        before, self._announced = self._announced, set(threads)
        for number in sorted(before ^ self._announced):
            self._queue("thread", reason="exited" if number in before else "started", threadId=number)

    def _report_stop(self, stop: Stop) -> None:
        """Queue the events that tell the client where the program has stopped, and why."""
        self._announce_threads(self._debugger.threads())
        if stop.reason == "breakpoint" and stop.text:
            self._queue("output", category="console", output=f"{stop.text}\n")
        about = {"description": f"Paused on {stop.title}", "text": stop.text} if stop.title else {}
        self._queue("stopped", reason=stop.reason, threadId=stop.thread, allThreadsStopped=True, **about)

    def _report_end(self, halt: Halt | None) -> None:
        """Queue the events that end the session: the failure, if any, and the exit status of `fickle run`."""
        if halt:
            waiting = "".join(
                f"  thread {one.thread} {one.situation}\n" for one in halt.threads if one.situation
            )
            self._queue("output", category="stderr", output=f"{halt.verdict}: {halt.message}\n{waiting}")
        self._announce_threads(())
        self._queue("exited", exitCode=0 if halt is None else 4 if halt.verdict is Verdict.INCOMPLETE else 3)
        self._queue("terminated")

    # Looking

    def _threads(self, arguments: Json) -> Json:
        names = self._debugger.threads()
        return {"threads": [{"id": number, "name": name} for number, name in names.items()]}

    def _stack_trace(self, arguments: Json) -> Json:
        """Answer with the frames that were asked for of one thread, innermost first."""
        start, levels = (argument(arguments, name, int, 0) for name in ("startFrame", "levels"))
        listed, total = self._debugger.stack(_thread_id(arguments), start, levels)
        nowhere = {"line": 0, "column": 0, "presentationHint": "subtle"}
        frames = [
            {"id": number, "name": title} | (self._position(span) if span else nowhere)
            for number, title, span in listed
        ]
        return {"stackFrames": frames, "totalFrames": total}

    def _position(self, span: Span) -> Json:
        """Give the protocol's `source`, `line` and `column` for the start of a span."""
        line, column = span.source.text.position(span.start, "utf-16")
        source = {"name": os.path.basename(span.source.path), "path": span.source.path}
        return {"source": source, "line": line + self._first_line, "column": column + self._first_column}

    def _scopes(self, arguments: Json) -> Json:
        """Answer with a frame's groups of variables, each with the number by which to expand it."""
        scopes = self._debugger.scopes(_frame_id(arguments))
        return {
            "scopes": [
                {"name": name, "variablesReference": number, "expensive": False} for name, number in scopes
            ]
        }

    def _variables(self, arguments: Json) -> Json:
        """Answer with the entries of a scope, the fields of an object or some elements of an array."""
        start, count = (argument(arguments, name, int, 0) for name in ("start", "count"))
        found = self._debugger.parts(argument(arguments, "variablesReference", int), start, count)
        # A client asks for an array's elements and for its named parts apart.
        is_indexed = {"indexed": True, "named": False}.get(argument(arguments, "filter", str, ""))
        return {
            "variables": [
                {"name": name, "value": shown.text} | self._value_details(shown)
                for name, shown in found
                if is_indexed in (None, name.startswith("["))
            ]
        }

    def _evaluate(self, arguments: Json) -> Json:
        """Answer with the value of a watch expression in a frame."""
        shown = self._debugger.evaluate(_frame_id(arguments), argument(arguments, "expression", str))
        return {"result": shown.text} | self._value_details(shown)

    def _value_details(self, shown: Shown) -> Json:
        """Give the number by which to expand a value, and its type and length if the client wants them."""
        about: Json = {"variablesReference": shown.parts}
        if shown.type and self._client.get("supportsVariableType"):
            about["type"] = shown.type
        if shown.length is not None and self._client.get("supportsVariablePaging"):
            about["indexedVariables"] = shown.length
        return about

    def _exception_info(self, arguments: Json) -> Json:
        """Answer with the title and the text of the present stop."""
        stop = self._debugger.last_stop()
        return {"exceptionId": stop.title, "description": stop.text, "breakMode": "always"}


def _parsed(body: bytes | str) -> Json:
    """Parse a message, or refuse it if it is not a JSON object."""
    try:
        return dict(json.loads(body))
    except (ValueError, TypeError):
        raise RefusedError("the message is not a JSON object") from None


def _thread_id(arguments: Json) -> int:
    return int(argument(arguments, "threadId", int))


def _frame_id(arguments: Json) -> int | None:
    """Give the argument `frameId`, or None if the request has none."""
    return None if arguments.get("frameId") is None else int(argument(arguments, "frameId", int))

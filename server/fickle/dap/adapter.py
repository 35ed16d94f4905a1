"""The protocol's requests and events. A running program gives way to them between slices of its work."""

from __future__ import annotations

import json
import logging
import math
import os
from collections.abc import Callable
from typing import Any

from ..machine.runtime.outcomes import Verdict
from ..machine.runtime.state import Thread
from ..project.analysis import Analysis
from ..source.limits import deep_recursion
from ..source.place import Span
from ..transport import Transport
from .breakpoints import Breakpoints
from .control import FAILURE, RECLASSIFICATION, THROWN, Control, Goal, Stop
from .inspection import Frame, Inspection
from .launching import RequestError, argument, start_of

Json = dict[str, Any]

_SLICE = 2_000
_FILTERS = {
    RECLASSIFICATION: "Re-classifications and transitions",
    THROWN: "All exceptions",
    FAILURE: "Uncaught exceptions, failed assertions and deadlocks",
}
_SUPPORTS = (
    "ConfigurationDoneRequest",
    "StepBack",
    "ExceptionInfoRequest",
    "EvaluateForHovers",
    "DelayedStackTraceLoading",
)


class Adapter:
    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._analysis = Analysis()
        self._breakpoints = Breakpoints()
        self._filters = {FAILURE}
        self._sent = 0
        self._first_line = self._first_column = 1
        self._is_serving = True
        self._is_configured = self._is_running = self._ignores_stops = False
        self._control: Control | None = None
        self._goal: Goal | None = None
        self._stopped: tuple[Stop, Inspection] | None = None
        self._events: list[Json] = []
        """Sent after the response to the request that caused them."""
        self._handlers: dict[str, Callable[[Json], Json | None]] = {
            "initialize": self._initialize,
            "launch": self._launch,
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
            "next": lambda arguments: self._step(arguments, 0),
            "stepIn": lambda arguments: self._step(arguments, math.inf),
            "stepOut": lambda arguments: self._step(arguments, -1),
            "stepBack": lambda arguments: self._stop(self._run().backwards(self._thread(arguments))),
            "reverseContinue": lambda arguments: self._stop(self._run().backwards(None)),
            "pause": self._pause,
            "disconnect": self._disconnect,
        }

    @deep_recursion()
    def serve(self) -> int:
        try:
            while self._is_serving:
                is_busy = self._is_running and self._is_configured
                if body := self._transport.receive(0 if is_busy else 60):
                    self._receive(body)
                elif is_busy:
                    self._advance()
                for event in self._events:
                    self._send(event)
                self._events.clear()
        except (EOFError, BrokenPipeError):
            pass
        return 0

    def _receive(self, body: bytes) -> None:
        request: Json = {}
        try:
            request = self._parsed(body)
            command = argument(request, "command", str)
            if command not in self._handlers:
                raise RequestError(f"there is no request `{command}`")
            outcome = {
                "success": True,
                "body": self._handlers[command](argument(request, "arguments", dict, {})) or {},
            }
        except RequestError as error:
            outcome = {"success": False, "message": str(error)}
        except Exception as error:
            logging.getLogger("fickle").exception("the request %s failed", request.get("command"))
            outcome = {"success": False, "message": f"internal error: {type(error).__name__}: {error}"}
        self._send(
            {"type": "response", "request_seq": request.get("seq", 0), "command": request.get("command", "")}
            | outcome
        )

    def _parsed(self, body: bytes) -> Json:
        try:
            return dict(json.loads(body))
        except (ValueError, TypeError):
            raise RequestError("the message is not a JSON object") from None

    def _send(self, message: Json) -> None:
        self._sent += 1
        body = json.dumps({"seq": self._sent} | message).encode()
        self._transport.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))

    def _event(self, name: str, **body: Any) -> None:
        self._events.append({"type": "event", "event": name, "body": body})

    # Setting up

    def _initialize(self, arguments: Json) -> Json:
        self._first_line, self._first_column = (
            int(arguments.get(f"{unit}StartAt1") is not False) for unit in ("lines", "columns")
        )
        if arguments.get("pathFormat") not in (None, "path"):
            raise RequestError("sources must be named by path: set `pathFormat` to `path`")
        self._event("initialized")
        filters = [
            {"filter": name, "label": label, "default": name == FAILURE} for name, label in _FILTERS.items()
        ]
        return {f"supports{name}": True for name in _SUPPORTS} | {"exceptionBreakpointFilters": filters}

    def _launch(self, arguments: Json) -> None:
        seed, timeline = argument(arguments, "seed", int, 0), start_of(self._analysis, arguments)
        self._ignores_stops = bool(arguments.get("noDebug"))
        breakpoints = Breakpoints() if self._ignores_stops else self._breakpoints
        self._control = Control(timeline, breakpoints, seed, bool(arguments.get("schedule")))
        self._resume(
            self._control.entry() if arguments.get("stopOnEntry") and not self._ignores_stops else None
        )

    def _set_breakpoints(self, arguments: Json) -> Json:
        file = self._analysis.file(
            os.path.abspath(argument(argument(arguments, "source", dict), "path", str, ""))
        )
        places = [
            (
                argument(one, "line", int) - self._first_line,
                argument(one, "column", int, self._first_column) - self._first_column,
            )
            for one in argument(arguments, "breakpoints", list, [])
        ]
        spans = self._breakpoints.replace(file, places) if file else [None] * len(places)
        nowhere = {"verified": False, "message": "There is no statement to stop at here."}
        placed = [{"verified": True} | self._position(span) if span else nowhere for span in spans]
        for one, (_, column) in zip(placed, places, strict=True):
            # With a column, an editor would show it as an inline breakpoint.
            if not column:
                one.pop("column", None)
        return {"breakpoints": placed}

    def _set_filters(self, arguments: Json) -> None:
        self._filters = {name for name in _FILTERS if name in argument(arguments, "filters", list)}

    def _configuration_done(self, arguments: Json) -> None:
        self._is_configured = True

    def _disconnect(self, arguments: Json) -> None:
        self._is_serving = False

    # Moving

    def _run(self) -> Control:
        """For requests that move a stopped program."""
        if self._control is None or self._stopped is None:
            raise RequestError("the program is not stopped")
        return self._control

    def _resume(self, goal: Goal | None) -> None:
        self._goal, self._stopped, self._is_running = goal, None, True

    def _continue(self, arguments: Json) -> Json:
        self._run()
        self._resume(None)
        return {"allThreadsContinued": True}

    def _step(self, arguments: Json, deeper: float) -> None:
        thread = self._thread(arguments)
        self._resume(
            Goal(thread.id, len(thread.stack), len(thread.stack) + deeper, self._run().timeline.time)
        )

    def _pause(self, arguments: Json) -> None:
        if self._control and self._is_running and not self._control.is_over:
            self._stop(self._control.here("pause", argument(arguments, "threadId", int, 0)))

    def _advance(self) -> None:
        assert self._control
        control, lines = self._control, list[str]()
        control.filters = set() if self._ignores_stops else self._filters
        stop = control.forwards(self._goal, _SLICE, lines.append)
        if lines:
            self._event("output", category="stdout", output="".join(f"{line}\n" for line in lines))
        if stop:
            self._stop(stop)
        elif control.is_over:
            self._finish(control)

    def _stop(self, stop: Stop) -> None:
        self._stopped, self._is_running = (stop, Inspection(stop.machine)), False
        about = {"description": f"Paused on {stop.title}", "text": stop.text} if stop.title else {}
        self._event("stopped", reason=stop.reason, threadId=stop.thread, allThreadsStopped=True, **about)

    def _finish(self, control: Control) -> None:
        halt, self._is_running = control.timeline.halt, False
        if halt:
            waiting = "".join(
                f"  thread {one.thread} {one.situation}\n" for one in halt.threads if one.situation
            )
            self._event("output", category="stderr", output=f"{halt.verdict}: {halt.message}\n{waiting}")
        self._event("exited", exitCode=0 if halt is None else 4 if halt.verdict is Verdict.INCOMPLETE else 3)
        self._event("terminated")

    # Looking

    def _looking(self) -> tuple[Stop, Inspection]:
        if self._stopped is None:
            raise RequestError("the program is not stopped")
        return self._stopped

    def _thread(self, arguments: Json) -> Thread:
        number = argument(arguments, "threadId", int)
        for thread in self._looking()[0].machine.threads:
            if thread.id == number:
                return thread
        raise RequestError(f"there is no thread {number}")

    def _frame(self, arguments: Json) -> Frame:
        if arguments.get("frameId") is None:
            thread = self._thread({"threadId": self._looking()[0].thread})
            return Frame(thread, thread.registers, thread.op)
        frame = self._looking()[1].frame(argument(arguments, "frameId", int))
        if frame is None:
            raise RequestError("that frame is gone")
        return frame

    def _threads(self, arguments: Json) -> Json:
        if self._control is None:
            return {"threads": []}
        inspection = self._stopped[1] if self._stopped else Inspection(self._control.timeline.machine)
        return {
            "threads": [
                {"id": one.id, "name": inspection.thread_name(one)} for one in inspection.machine.threads
            ]
        }

    def _stack_trace(self, arguments: Json) -> Json:
        (stop, inspection), thread = self._looking(), self._thread(arguments)
        frames, start = thread.frames(), argument(arguments, "startFrame", int, 0)
        shown = []
        for index, (registers, op) in enumerate(
            frames[start:][: argument(arguments, "levels", int, 0) or None], start
        ):
            span = (stop.span if (index, thread.id) == (0, stop.thread) else None) or op.span
            number = inspection.number_frame(Frame(thread, registers, op))
            place = self._position(span) if span else {"line": 0, "column": 0, "presentationHint": "subtle"}
            shown.append({"id": number, "name": op.code.title} | place)
        return {"stackFrames": shown, "totalFrames": len(frames)}

    def _position(self, span: Span) -> Json:
        line, column = span.source.text.position(span.start, "utf-16")
        source = {"name": os.path.basename(span.source.path), "path": span.source.path}
        return {"source": source, "line": line + self._first_line, "column": column + self._first_column}

    def _scopes(self, arguments: Json) -> Json:
        scopes = self._looking()[1].scopes(self._frame(arguments))
        return {
            "scopes": [
                {"name": name, "variablesReference": number, "expensive": False} for name, number in scopes
            ]
        }

    def _variables(self, arguments: Json) -> Json:
        start, count = (argument(arguments, name, int, 0) for name in ("start", "count"))
        found = self._looking()[1].expand(argument(arguments, "variablesReference", int), start, count)
        if found is None:
            raise RequestError("that value is gone")
        # A client asks for an array's elements and for its named parts apart.
        is_indexed = {"indexed": True, "named": False}.get(argument(arguments, "filter", str, ""))
        return {"variables": [one for one in found if is_indexed in (None, one["name"].startswith("["))]}

    def _evaluate(self, arguments: Json) -> Json:
        inspection = self._looking()[1]
        try:
            shown = inspection.show(
                inspection.evaluate(self._frame(arguments), argument(arguments, "expression", str))
            )
        except LookupError as error:
            raise RequestError(error.args[0]) from None
        return {"result": shown.pop("value")} | shown

    def _exception_info(self, arguments: Json) -> Json:
        stop = self._looking()[0]
        return {"exceptionId": stop.title, "description": stop.text, "breakMode": "always"}

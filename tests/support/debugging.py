"""An editor's side of the Debug Adapter Protocol, on one of the connections of `connections.py`."""

import json
from types import MappingProxyType


class Debugger:
    declares = MappingProxyType({"supportsVariableType": True, "supportsVariablePaging": True})

    def __init__(self, connection, path, breakpoints=(), filters=("uncaught",), **launch):
        self.connection = connection
        self.events, self.output, self.thread, self.source = [], "", 1, {"path": str(path)}
        self.offers = self.ask("initialize", adapterID="fickle", **self.declares)
        self.event("initialized")
        self.launched = self.request("launch", program=str(path), **launch)
        self.placed = self.break_at(*breakpoints)
        self.ask("setExceptionBreakpoints", filters=list(filters))
        self.ask("configurationDone")

    def receive(self):
        return self.connection.receive()

    def request(self, command, **arguments):
        self.connection.send(
            json.dumps({"seq": 1, "type": "request", "command": command, "arguments": arguments}).encode()
        )
        while (message := self.receive())["type"] == "event":
            self.events.append(message)
        return message

    def ask(self, command, **arguments):
        response = self.request(command, **arguments)
        assert response["success"], response
        return response["body"]

    def event(self, *names):
        while True:
            message = self.events.pop(0) if self.events else self.receive()
            self.output += message["body"].get("output", "")
            if message["event"] in names:
                return message["body"]

    def break_at(self, *lines):
        """Each is a line, or a line and a condition."""
        wanted = [{"line": n} if isinstance(n, int) else {"line": n[0], "condition": n[1]} for n in lines]
        return self.ask("setBreakpoints", source=self.source, breakpoints=wanted)["breakpoints"]

    def wait(self):
        """The line at which it stops next, or None if it ends."""
        self.stop = self.event("stopped", "exited")
        if "exitCode" in self.stop:
            return None
        self.thread = self.stop["threadId"]
        return self.frames()[0]["line"]

    def go(self, *commands):
        return [self.ask(command, threadId=self.thread) is not None and self.wait() for command in commands]

    def frames(self):
        return self.ask("stackTrace", threadId=self.thread)["stackFrames"]

    def threads(self):
        return [thread["name"] for thread in self.ask("threads")["threads"]]

    def show(self, *path):
        """The values in a scope of the top frame, or in something inside one."""
        entries = self.ask("scopes", frameId=self.frames()[0]["id"])["scopes"]
        for name in path:
            [reference] = [one["variablesReference"] for one in entries if one["name"] == name]
            entries = self.ask("variables", variablesReference=reference)["variables"]
        return {one["name"]: one["value"] for one in entries}

    def value(self, expression):
        response = self.request("evaluate", expression=expression, frameId=self.frames()[0]["id"])
        return response["body"]["result"] if response["success"] else response["message"]

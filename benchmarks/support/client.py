"""Just enough of an editor to time a language server."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any


class Editor:
    """A client that starts a language server, opens one file, and pulls its diagnostics."""

    def __init__(self, command: list[str], path: Path, language: str) -> None:
        self._process = subprocess.Popen(
            command, cwd=path.parent, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self._count = 0
        self.document = {"uri": path.as_uri()}
        folders = [{"uri": path.parent.as_uri(), "name": "project"}]
        capabilities: Any = {"textDocument": {"diagnostic": {}}}
        capabilities["workspace"] = {"diagnostics": {"refreshSupport": True}}
        self.ask("initialize", {"capabilities": capabilities, "workspaceFolders": folders})
        self.tell("initialized", {})
        opened = {"languageId": language, "version": 0, "text": path.read_text("utf-8")}
        self.tell("textDocument/didOpen", {"textDocument": self.document | opened})

    def tell(self, method: str, params: Any, **more: Any) -> None:
        """Send a message without waiting. `more` holds further keys, such as a request's `id`."""
        self._send({"method": method, "params": params, **more})

    def ask(self, method: str, params: Any) -> Any:
        """Send a request and give its result. The server's own requests are answered with null meanwhile."""
        self._count += 1
        self.tell(method, params, id=self._count)
        while "method" in (message := self._receive()) or message["id"] != self._count:
            if "method" in message and "id" in message:
                self._send({"id": message["id"], "result": None})
        return message["result"]

    def replace(self, line: int, start: int, end: int, text: str) -> None:
        """Replace the text between two columns of a line of the open file."""
        ends = {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}
        document = self.document | {"version": self._count}
        self.tell(
            "textDocument/didChange",
            {"textDocument": document, "contentChanges": [{"range": ends, "text": text}]},
        )

    def problems(self) -> int:
        """Ask for the open file's diagnostics, and give the number of errors."""
        items = self.ask("textDocument/diagnostic", {"textDocument": self.document})["items"]
        return sum(item["severity"] == 1 for item in items)

    def close(self) -> float:
        """End the server, and give its peak memory in MiB."""
        self._process.kill()
        return os.wait4(self._process.pid, 0)[2].ru_maxrss / 1024

    def _send(self, message: Any) -> None:
        assert self._process.stdin
        body = json.dumps({"jsonrpc": "2.0"} | message).encode()
        self._process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self._process.stdin.flush()

    def _receive(self) -> Any:
        stream = self._process.stdout
        assert stream
        length = int(stream.readline().partition(b":")[2])
        while stream.readline().strip():
            pass
        return json.loads(stream.read(length))

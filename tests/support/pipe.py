"""A real server process on a raw pipe, where nothing forgives a lost reply or a stray byte."""

import json
import queue
import subprocess
import sys
import threading

PULLS = {"textDocument": {"diagnostic": {}}, "workspace": {"diagnostics": {"refreshSupport": True}}}


class Process:
    def __init__(self, command, prelude=""):
        program = f"import sys, fickle.cli\n{prelude}\nsys.exit(fickle.cli.main([{command!r}]))"
        self.process = subprocess.Popen([sys.executable, "-c", program], stdin=-1, stdout=-1)
        self.inbox = queue.Queue()
        threading.Thread(target=self.read, daemon=True).start()

    def read(self):
        stream = self.process.stdout
        for header in iter(stream.readline, b""):
            length = int(header.removeprefix(b"Content-Length: "))
            while stream.readline().strip():
                pass
            self.inbox.put(json.loads(stream.read(length)))

    def write(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def until(self, is_wanted):
        while not is_wanted(message := self.inbox.get(timeout=60)):
            pass
        return message


class Pipe(Process):
    def __init__(self, capabilities, prelude="", **params):
        super().__init__("lsp", prelude)
        self.offers = self.ask("initialize", {"capabilities": capabilities, **params})["result"][
            "capabilities"
        ]

    def tell(self, method, params=None, **more):
        self.write(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode())

    def ask(self, method, params=None):
        self.tell(method, params, id=method)
        return self.until(lambda message: message.get("id") == method)

    def open(self, uri, text, language="fickle"):
        self.tell(
            "textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": language, "text": text}}
        )

    def pull(self, uri):
        return self.ask("textDocument/diagnostic", {"textDocument": {"uri": uri}})["result"]["items"]

    def pushed(self, uri):
        message = self.until(lambda message: message.get("params", {}).get("uri") == uri)
        return [found["code"] for found in message["params"]["diagnostics"]]

    def edit(self, uri, start, end, text):
        ends = [{"line": line, "character": column} for line, column in (start, end)]
        change = {"range": dict(zip(("start", "end"), ends, strict=True)), "text": text}
        self.tell("textDocument/didChange", {"textDocument": {"uri": uri}, "contentChanges": [change]})

    def at(self, method, uri, line, column):
        params = {"textDocument": {"uri": uri}, "position": {"line": line, "character": column}}
        return self.ask(f"textDocument/{method}", params)["result"]

    def codes(self, uri):
        return [found["code"] for found in self.pull(uri)]

"""An editor's side of the Language Server Protocol, on one of the connections of `connections.py`."""

import json

PULLS = {"textDocument": {"diagnostic": {}}, "workspace": {"diagnostics": {"refreshSupport": True}}}


class Client:
    def __init__(self, connection, capabilities, **params):
        self.connection = connection
        reply = self.ask("initialize", {"capabilities": capabilities, **params})
        self.offers = reply["result"]["capabilities"]

    def until(self, is_wanted):
        while not is_wanted(message := self.connection.receive()):
            pass
        return message

    def tell(self, method, params=None, **more):
        self.connection.send(
            json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        )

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

    def workspace_report(self, known=()):
        """Asks until some file's report differs from those that are `known`, and gives those that do."""
        params = {"previousResultIds": [{"uri": one["uri"], "value": one["resultId"]} for one in known]}
        while not (items := self.ask("workspace/diagnostic", params)["result"]["items"]):
            pass
        return items

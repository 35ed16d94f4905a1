"""Starts the real language server on an example, breaks it, and prints what the server answers."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

EXAMPLE = Path(__file__).resolve().parent.parent / "examples" / "parcel.fickle"


class Client:
    """Just enough of an editor to talk to a language server that it starts."""

    def __init__(self) -> None:
        command = [sys.executable, "-m", "fickle", "lsp"]
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def send(self, method: str, params: object, **more: object) -> None:
        """Send a message without waiting. `more` holds further keys, such as a request's `id`."""
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def ask(self, method: str, params: object) -> Any:
        """Send a request and give its result, skipping the messages that come before it."""
        assert self.server.stdout
        self.send(method, params, id=method)
        while True:
            length = int(self.server.stdout.readline().split(b":")[1])
            while self.server.stdout.readline().strip():
                pass
            message = json.loads(self.server.stdout.read(length))
            if message.get("id") == method:
                return message["result"]


def main() -> None:
    text = EXAMPLE.read_text("utf-8")
    broken = text.replace("    this.signedBy := name;", '    print("left by " + this.courier);')
    lines, document = broken.splitlines(), {"uri": EXAMPLE.as_uri()}

    def at(method: str, fragment: str, word: str) -> Any:
        """Print a heading and give the answer to a request about `word`, in the first line that holds
        `fragment`.
        """
        line = next(number for number, content in enumerate(lines) if fragment in content)
        print(f"\n== {method} of `{word}` in line {line + 1}: {lines[line].strip()}")
        position = {"line": line, "character": lines[line].index(word)}
        return client.ask(f"textDocument/{method}", {"textDocument": document, "position": position})

    client = Client()
    capabilities = {"textDocument": {"diagnostic": {"relatedInformation": True}}}
    client.ask("initialize", {"processId": None, "capabilities": capabilities})
    client.send("textDocument/didOpen", {"textDocument": document | {"languageId": "fickle", "text": broken}})
    print(f"== diagnostics of {EXAMPLE.name}, edited to read a field after the ⇓ that takes it away")
    (found,) = client.ask("textDocument/diagnostic", {"textDocument": document})["items"]
    print(f"line {found['range']['start']['line'] + 1}: {found['code']}: {found['message']}")
    for step in found["relatedInformation"]:
        print(f"  line {step['location']['range']['start']['line'] + 1}: {step['message']}")
    print(at("hover", "left by", "this")["contents"]["value"])
    print(at("hover", "parcel.deliver", "deliver")["contents"]["value"])
    line = at("definition", "this⇓Delivered", "Delivered")[0]["range"]["start"]["line"]
    print(f"line {line + 1}: {lines[line]}")
    client.ask("shutdown", None)
    client.send("exit", None)
    sys.exit(client.server.wait())


if __name__ == "__main__":
    main()

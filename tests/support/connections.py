"""The ways in which a test reaches `fickle lsp` or `fickle dap`.

Each connection has `send` for the bytes of one message, `receive` for the next message as JSON data, and
`close`. Starting a process costs more than most tests do, so use one only to test what needs one: the
framing, signals, the exit status, imports, or the depth of the stack.
"""

import asyncio
import json
import queue
import subprocess
import sys
import threading
from collections import deque

from fickle.dap.adapter import Adapter
from fickle.lsp.factory import create_server

_PATIENCE_SECONDS = 60


class Process:
    """The real command on a raw pipe, where nothing forgives a lost reply or a stray byte."""

    def __init__(self, command, prelude="", launcher=None, **options):
        """`prelude` is Python code that the process runs before the command.

        `launcher` is the words that start another build of `fickle`, and `options` are for `Popen`.
        """
        # A shell's background job inherits SIGINT as ignored, and the tests may be started as one.
        start = "import signal, sys, fickle.cli; signal.signal(signal.SIGINT, signal.default_int_handler)"
        program = f"{start}\n{prelude}\nsys.exit(fickle.cli.main([{command!r}]))"
        words = [*launcher, command] if launcher else [sys.executable, "-c", program]
        self.process = subprocess.Popen(words, stdin=-1, stdout=-1, **options)
        self._inbox = queue.Queue()
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        stream = self.process.stdout
        for header in iter(stream.readline, b""):
            length = int(header.removeprefix(b"Content-Length: "))
            while stream.readline().strip():
                pass
            self._inbox.put(json.loads(stream.read(length)))

    def send(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def receive(self):
        return self._inbox.get(timeout=_PATIENCE_SECONDS)

    def exit_status(self):
        """Waits for the process to end by itself."""
        return self.process.wait(_PATIENCE_SECONDS)

    def close(self):
        self.process.kill()
        self.process.wait()


class ServerInProcess:
    """A language server on an event loop of its own, which runs whenever the test waits for a message."""

    def __init__(self):
        # Given a factory, the runner leaves the thread's current loop alone, which pytest-asyncio manages.
        self._runner = asyncio.Runner(loop_factory=asyncio.new_event_loop)
        self._inbox = asyncio.Queue()
        self._server = create_server()
        self._server.protocol.set_writer(self, include_headers=False)

    def write(self, data):
        """The server calls this with each message that it sends."""
        self._inbox.put_nowait(json.loads(data))

    def send(self, body):
        self._runner.get_loop().call_soon(self._server.protocol.receive, body)

    def receive(self):
        return self._runner.run(asyncio.wait_for(self._inbox.get(), _PATIENCE_SECONDS))

    def close(self):
        self._runner.close()


class AdapterInProcess:
    """A debug adapter whose program runs whenever the test waits for a message."""

    def __init__(self):
        self._inbox = deque()
        self.adapter = Adapter(lambda message: self._inbox.append(json.loads(message)))

    def send(self, body):
        self.adapter.receive(body)

    def receive(self):
        while not self._inbox:
            assert self.adapter.is_busy, "the adapter has nothing more to say"
            self.adapter.advance()
        return self._inbox.popleft()

    def close(self):
        """There is nothing to stop, since the program runs only within `receive`."""

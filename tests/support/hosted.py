"""A server in this process, hosted as a web worker would host it: no stream, no thread, no exit."""

import json
import logging

from fickle.lsp.factory import create_server

# pygls formats a traceback even for a proper refusal. The real server turns that off too.
logging.getLogger("pygls").setLevel(logging.CRITICAL)


class Hosted:
    def __init__(self):
        self.received, self.statuses = [], []
        self.server = create_server(self.statuses.append)
        self.server.protocol.set_writer(self, include_headers=False)

    def write(self, data):
        self.received.append(json.loads(data))

    def tell(self, method, params=None, **more):
        self.server.protocol.receive(json.dumps({"method": method, "params": params, **more}))

    async def ask(self, method, params=None):
        self.received.clear()
        self.tell(method, params, id=method)
        await self.server.protocol.caught_up()
        return next(message for message in self.received if message.get("id") == method)

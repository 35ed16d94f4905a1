/** No known input overflows the engine's stack, so these tests put in a debugger that does. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Worker } from 'node:worker_threads';
import { HOME } from './support';

const ADAPTER = `
class Adapter:
    is_serving = is_busy = True
    def __init__(self, send): pass
    def receive(self, message):
        if message == "at once": self.advance()
    def advance(self):
        import c_stack._binding
        c_stack._binding.limit(10**8)
        nested = []
        for _ in range(100_000): nested = [nested]
        repr(nested)
`;

const HOST = `
const { parentPort, workerData: { home, adapter, when } } = require('node:worker_threads');
import(home + 'engine.mjs').then(async ({ startEngine }) => {
  const engine = await startEngine({ home, onCrash: (reason) => parentPort.postMessage(reason) });
  engine.writeProject('/lib/python3.13/site-packages/fickle/dap/adapter', { '__init__.py': adapter });
  engine.debugAdapter(() => {}, () => {}).receive(when);
});
`;

for (const when of ['at once', 'in the event loop'])
  test(`the host hears of a crash ${when}`, { timeout: 120_000 }, async (t) => {
    const workerData = { home: HOME, adapter: ADAPTER, when };
    const worker = new Worker(HOST, { eval: true, workerData, stdout: true, stderr: true });
    t.after(() => worker.terminate());
    const reason = await new Promise((resolve) => {
      worker.on('message', resolve).on('exit', resolve);
      // In the event loop the error also ends the worker.
      worker.on('error', () => {});
    });
    assert.match(String(reason), /call stack/);
  });

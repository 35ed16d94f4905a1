/** The time of a small command in the portable build's waiting runner, against that of a process started for it. */
import { spawn } from 'node:child_process';
import * as path from 'node:path';

import { type Finished, run } from '../src/process';
import { Standby } from '../src/standby';
import { debugClient } from '../test/debugging';
import { EXTENSION, temporaryFolder, writeFiles } from '../test/files';

const ROUNDS = Number(process.argv[2] ?? 3);
const MOST = 0.25;

const script = path.join(EXTENSION, '../build/portable/fickle.mjs');
const portable = { program: process.execPath, script };
const file = path.join(writeFiles(temporaryFolder(), { 'a.fickle': 'print(1); //~ prints 1\n' }), 'a.fickle');
const standby = new Standby();

function succeeded({ status, stdout, stderr }: Finished): void {
  if (status !== 0) throw new Error(stdout + stderr);
}

async function firstStop(child: Parameters<typeof debugClient>[0]): Promise<void> {
  const client = debugClient(child);
  await client.firstStop(file);
  client.dispose();
}

const command = (...args: string[]) => ({
  cold: () => run(process.execPath, [script, ...args, file]).then(succeeded),
  warm: () => standby.run(portable, [...args, file]).then(succeeded),
});

const WORK = {
  Run: command('run'),
  Explore: command('explore', '--format', 'json', '--progress'),
  'a test': command('test', '--format', 'json'),
  "the debugger's first stop": {
    cold: () => firstStop(spawn(process.execPath, [script, 'dap'])),
    warm: () => firstStop(standby.start(portable, ['dap'])),
  },
};

async function timed(work: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

async function main(): Promise<void> {
  for (const [name, work] of Object.entries(WORK)) {
    const times = { cold: [] as number[], warm: [] as number[] };
    for (let round = 0; round < ROUNDS; round++) {
      times.cold.push(await timed(work.cold));
      standby.prepare(portable);
      await standby.waiting?.started;
      times.warm.push(await timed(work.warm));
      // Or the next runner's start would slow the next cold one.
      standby.release();
    }
    const [cold, warm] = [median(times.cold), median(times.warm)];
    const verdict = `at most ${MOST}${warm / cold > MOST ? ': missed' : ''}`;
    console.log(
      `portable, ${name}: cold ${cold.toFixed(0)} ms, warm ${warm.toFixed(0)} ms, ` +
        `ratio ${(warm / cold).toFixed(2)} (${verdict})`,
    );
  }
}

void main().finally(() => standby.release());

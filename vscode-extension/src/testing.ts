/** Runs and debugs tests from the Test Explorer, with `fickle test` in child processes. */
import * as os from 'node:os';
import * as path from 'node:path';
import * as vscode from 'vscode';

import { type CaseResult, launchArguments, trialOf } from './cases';
import { LAUNCH } from './debugger';
import type { Programs } from './programs';
import type { Server } from './server';
import { onSourceFound, SOURCE_FILES, saveProgramParts, unsavedProgramParts } from './sources';
import { DEBUGGABLE, itemsOf, TestTree } from './test-tree';
import type { Toolchain } from './toolchain';

const MOST_PROCESSES = 4;
/** package.json puts a button on the messages that have this value. */
const HAS_SCHEDULE = 'fickle.schedule';

interface Judged {
  item: vscode.TestItem;
  result: CaseResult;
}

/** The Test Explorer comes only to a window that has sources, although the extension is active in all. */
export function registerTesting(toolchain: Toolchain, server: Server, programs: Programs): vscode.Disposable {
  let testing: Testing | undefined;
  const begin = () => (testing ??= new Testing(toolchain, server, programs));
  void vscode.workspace.findFiles(SOURCE_FILES, undefined, 1).then(([one]) => one && begin());
  return vscode.Disposable.from(
    onSourceFound(begin),
    vscode.commands.registerCommand('fickle.showTestSchedule', ({ test }) => testing?.showSchedule(test)),
    { dispose: () => testing?.dispose() },
  );
}

class Testing implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController('fickle', 'Fickle');
  private readonly tree: TestTree;

  constructor(
    private readonly toolchain: Toolchain,
    server: Server,
    private readonly programs: Programs,
  ) {
    this.tree = new TestTree(this.controller, server);
    const { Run, Debug } = vscode.TestRunProfileKind;
    this.controller.createRunProfile('Run', Run, (request, token) => this.run(request, token), true);
    const debug = (request: vscode.TestRunRequest, token: vscode.CancellationToken) =>
      this.debug(request, token);
    this.controller.createRunProfile('Debug', Debug, debug, true, DEBUGGABLE);
  }

  /** Opens the trace view for a case. It searches again, so that the view fits the text as it is. */
  async showSchedule(item: vscode.TestItem): Promise<void> {
    await this.programs.explore(item.uri, trialOf(item.label)?.settings);
  }

  dispose(): void {
    vscode.Disposable.from(this.tree, this.controller).dispose();
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const judged = await this.judgeAll(request, token);
    const [only, another] = judged.filter(({ result }) => !result.passed && result.schedule);
    // The search would save what the user has typed while the tests ran.
    if (only && !another && !unsavedProgramParts().length) void this.showSchedule(only.item);
  }

  /** Debugs the first of the chosen cases that fails, or else the first. Judging them finds its schedule. */
  private async debug(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const judged = await this.judgeAll(request, token);
    if (token.isCancellationRequested) return;
    const trials = judged.filter(({ item }) => item.tags.length);
    const chosen = trials.find(({ result }) => !result.passed) ?? trials[0];
    if (!chosen?.item.uri) return void vscode.window.showWarningMessage('This test has no run to debug.');
    const { uri, label } = chosen.item;
    await vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(uri), {
      ...LAUNCH,
      ...launchArguments(trialOf(label)?.settings ?? {}),
      name: label,
      program: uri.fsPath,
      schedule: chosen.result.schedule,
    });
  }

  /** Carries out the chosen tests, a few at a time, and reports each. If it is cancelled, it gives nothing. */
  private async judgeAll(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<Judged[]> {
    const run = this.controller.createTestRun(request);
    const abort = new AbortController();
    for (const one of [token, run.token]) one.onCancellationRequested(() => abort.abort());
    try {
      if (!(await saveProgramParts())) throw new Error('An edited file could not be saved.');
      if (!request.include) await this.tree.listTests();
      const chosen = without(request.exclude ?? [], request.include ?? this.tree.files);
      for (const item of chosen.flatMap(leavesOf)) run.enqueued(item);
      const judged: Judged[][] = [];
      const waiting = chosen.entries();
      const work = async () => {
        for (const [index, item] of waiting)
          if (!abort.signal.aborted) judged[index] = await this.judge(item, run, abort.signal);
      };
      await Promise.all(Array.from({ length: Math.min(os.availableParallelism(), MOST_PROCESSES) }, work));
      return abort.signal.aborted ? [] : judged.flat();
    } catch (error) {
      void vscode.window.showErrorMessage(`The tests were not run. ${(error as Error).message}`);
      return [];
    } finally {
      run.end();
    }
  }

  /** Carries out one file or one case. */
  private async judge(chosen: vscode.TestItem, run: vscode.TestRun, signal: AbortSignal): Promise<Judged[]> {
    const file = chosen.uri?.fsPath ?? '';
    for (const item of leavesOf(chosen)) run.started(item);
    try {
      const only = chosen.parent ? ['--case', chosen.label] : [];
      const where = { cwd: path.dirname(file), signal };
      const { stdout, stderr } = await this.toolchain.run(['test', '--format', 'json', ...only, file], where);
      const results: CaseResult[] = stdout ? JSON.parse(stdout).tests : [];
      if (!results.length) throw new Error(stderr.trim() || 'The process of the test has died.');
      const cases = results.map((result) => ({ name: result.case, line: result.line }));
      const items = chosen.parent ? [chosen] : this.tree.setCases(chosen, cases);
      const judged = results.flatMap((result, at) => (items[at] ? [{ item: items[at], result }] : []));
      for (const one of judged) report(run, one);
      return judged;
    } catch (error) {
      const message = new vscode.TestMessage((error as Error).message);
      if (!signal.aborted) for (const item of leavesOf(chosen)) run.errored(item, message);
      return [];
    }
  }
}

const leavesOf = (item: vscode.TestItem) => (item.children.size ? itemsOf(item.children) : [item]);

/** The items that are not excluded. A file with an excluded case gives way to its other cases. */
function without(excluded: readonly vscode.TestItem[], items: readonly vscode.TestItem[]): vscode.TestItem[] {
  return items
    .filter((item) => !excluded.includes(item))
    .flatMap((item) =>
      excluded.some(({ parent }) => parent === item) ? without(excluded, itemsOf(item.children)) : [item],
    );
}

function report(run: vscode.TestRun, { item, result }: Judged): void {
  const whole = [result.message, result.details].filter(Boolean).join('\n');
  const heading = `${result.passed ? 'PASS' : 'FAIL'} ${item.parent?.label}:${result.line}: ${result.case}`;
  run.appendOutput(`${[heading, whole].join('\n').trimEnd()}\n`.replaceAll('\n', '\r\n'), undefined, item);
  if (result.passed) run.passed(item);
  else run.failed(item, failureMessage(item, result, whole));
}

/** Sets the two outputs side by side if they are what differs, and otherwise shows the `whole` account. */
function failureMessage({ uri }: vscode.TestItem, result: CaseResult, whole: string): vscode.TestMessage {
  const [expected, actual] = [result.expectedOutput, result.actualOutput].map((lines) =>
    lines?.map((line) => `${line.trimEnd()}\n`).join(''),
  );
  const message =
    result.verdict === 'ok' && expected !== undefined && actual !== undefined && expected !== actual
      ? vscode.TestMessage.diff(result.message, expected, actual)
      : new vscode.TestMessage(whole);
  const own = result.diagnostics?.find((one) => uri && one.path === path.basename(uri.fsPath));
  message.location = uri && new vscode.Location(uri, new vscode.Position((own?.line ?? result.line) - 1, 0));
  if (result.schedule) message.contextValue = HAS_SCHEDULE;
  return message;
}

import * as path from 'node:path';
import * as vscode from 'vscode';

import { type Command, invocation } from './command';
import { DebugRelay } from './debug-relay';
import { programFor } from './entries';
import type { Server } from './server';
import { currentSource } from './sources';
import { showStarting, type Toolchain } from './toolchain';

export const LAUNCH = { type: 'fickle', request: 'launch' };

/** `fickle dap` as the debugger, on the open file unless a `launch.json` says otherwise. */
export function registerDebugger(toolchain: Toolchain, server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider(LAUNCH.type, {
      resolveDebugConfiguration: (folder, selected) => resolveDebugConfiguration(server, folder, selected),
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(LAUNCH.type, {
      createDebugAdapterDescriptor() {
        const found = toolchain.find();
        if (found.script) return onWaitingRunner(toolchain, found);
        const { command, args, options } = invocation(found, ['dap']);
        return new vscode.DebugAdapterExecutable(command, args, options);
      },
    }),
  );
}

/** VS Code can only start a process of its own, so the messages for one that is already there are relayed. */
function onWaitingRunner({ standby }: Toolchain, command: Command): vscode.DebugAdapterDescriptor {
  const sent = new vscode.EventEmitter<vscode.DebugProtocolMessage>();
  const child = standby.start(command, ['dap'], { onStarting: showStarting });
  const relay = new DebugRelay(child, (message) => sent.fire(message));
  return new vscode.DebugAdapterInlineImplementation({
    onDidSendMessage: sent.event,
    handleMessage: (message) => relay.handleMessage(message),
    dispose: () => relay.dispose(),
  });
}

async function resolveDebugConfiguration(
  server: Server,
  folder: vscode.WorkspaceFolder | undefined,
  selected: vscode.DebugConfiguration,
): Promise<vscode.DebugConfiguration | undefined> {
  const given = await meant(folder, selected);
  if (!given) return undefined;
  // VS Code's own `${file}` is whatever has the focus, be it `launch.json` or a panel.
  const program = isForOpenFile(given) ? await programFor(server, currentSource()) : given.program;
  if (!program) return undefined;
  const name = given.name || path.basename(program);
  return { cwd: folder?.uri.fsPath, ...given, ...LAUNCH, name, program };
}

/** F5 in `launch.json` starts the configuration that was selected before, so this asks if there are others. */
async function meant(folder: vscode.WorkspaceFolder | undefined, selected: vscode.DebugConfiguration) {
  const isInLaunchFile = vscode.window.activeTextEditor?.document.uri.path.endsWith('/launch.json');
  const ours = vscode.workspace
    .getConfiguration('launch', folder)
    .get<vscode.DebugConfiguration[]>('configurations', [])
    .filter(({ type }) => type === LAUNCH.type);
  if (!isInLaunchFile || !isForOpenFile(selected) || ours.length < 2) return selected;
  const items = ours.map((one) => ({ label: one.name, description: one.program, one }));
  return (await vscode.window.showQuickPick(items, { placeHolder: 'Which configuration should start?' }))
    ?.one;
}

function isForOpenFile({ program }: vscode.DebugConfiguration): boolean {
  return !program || /^\$\{(file|relativeFile)\}$/.test(program);
}

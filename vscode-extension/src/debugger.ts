import * as path from 'node:path';
import * as vscode from 'vscode';

import { invocation } from './command';
import type { Toolchain } from './toolchain';

export const LAUNCH = { type: 'fickle', request: 'launch' };

/** `fickle dap` as the debugger, on the open file unless a `launch.json` says otherwise. */
export function registerDebugger(toolchain: Toolchain): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider(LAUNCH.type, {
      resolveDebugConfiguration(folder, given) {
        if (given.program) return { cwd: folder?.uri.fsPath, ...given };
        const uri = vscode.window.activeTextEditor?.document.uri;
        if (uri?.scheme !== 'file')
          return void vscode.window.showErrorMessage('Save the program to a file first.');
        return { ...given, ...LAUNCH, name: given.name || path.basename(uri.fsPath), program: uri.fsPath };
      },
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory(LAUNCH.type, {
      createDebugAdapterDescriptor() {
        const { command, args, options } = invocation(toolchain.find(), ['dap']);
        return new vscode.DebugAdapterExecutable(command, args, options);
      },
    }),
  );
}

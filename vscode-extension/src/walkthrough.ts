/** What the walkthrough's buttons do. Each works whichever were pressed before it. The words are in package.json. */
import * as vscode from 'vscode';

import { WITHOUT_GAMMA } from '../../web/views/options';
import type { Examples } from './examples';
import { EXPLANATIONS } from './explanations';
import type { Programs } from './programs';

export function registerWalkthrough(
  { extension, extensionUri }: vscode.ExtensionContext,
  examples: Examples,
  programs: Programs,
): vscode.Disposable {
  const { executeCommand, registerCommand } = vscode.commands;
  const open = async (title: string) => {
    const uri = examples.unedited(title);
    // The last step's output would leave the walkthrough too little room.
    await executeCommand('workbench.action.closePanel');
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Two, preview: false });
    return uri;
  };
  const tick = (step: string) => executeCommand('setContext', `fickle.walkthrough.${step}`, true);
  const race = async () => programs.explore(await open('game'), { [WITHOUT_GAMMA]: true });
  const steps = {
    open: () => open('game'),
    run: async () => programs.run(await open('game')),
    error: () => open('protocol: a wrong client'),
    explore: async () => programs.explore(await open('game')),
    race,
    async debug() {
      await race();
      // The debugger's side bar needs the room.
      programs.exploration.close();
      await programs.exploration.debug();
    },
  };
  return vscode.Disposable.from(
    registerCommand('fickle.walkthroughStep', async (step: keyof typeof steps) => {
      await steps[step]();
      if (step !== 'error') await tick(step);
    }),
    vscode.workspace.onDidOpenTextDocument(({ uri }) => uri.scheme === EXPLANATIONS && tick('error')),
    registerCommand('fickle.getStarted', () =>
      executeCommand('workbench.action.openWalkthrough', `${extension.id}#start`),
    ),
    registerCommand('fickle.showTour', () =>
      executeCommand('markdown.showPreview', vscode.Uri.joinPath(extensionUri, 'bundled/tour.md')),
    ),
  );
}

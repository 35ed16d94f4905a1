import * as vscode from 'vscode';

import { type Command, WITHOUT_GAMMA } from '../../web/views/options';
import { settingsOf, TRY_WITH_OPTIONS } from './cases';
import { sendSettings } from './client';
import { registerDebugger } from './debugger';
import { Examples } from './examples';
import { registerExplanations } from './explanations';
import { InfoPanel } from './info';
import { registerLatex } from './latex';
import { showLocations } from './locations';
import { registerManifestHelp } from './manifest';
import { extendMarkdownIt } from './markdown';
import { Programs } from './programs';
import { RECORD_MARKS, recordMarks } from './recording';
import { Server } from './server';
import { showServerStatus } from './server-status';
import { followSources, onEdit, onSourceFound } from './sources';
import { Status } from './status';
import { registerSymbolInput } from './symbols';
import { registerTesting } from './testing';
import { Toolchain } from './toolchain';
import { registerWalkthrough } from './walkthrough';

let active: Server | undefined;

export function activate(context: vscode.ExtensionContext) {
  const log = vscode.window.createOutputChannel('Fickle', { log: true });
  const toolchain = new Toolchain(context, log);
  const server = (active = new Server(toolchain, log));
  const programs = new Programs(toolchain, server, context.extensionUri);
  const info = new InfoPanel(server, context.extensionUri);
  const examples = new Examples(context.extensionUri);
  const { registerCommand } = vscode.commands;
  toolchain.updateTerminal();
  // Not before the server is up, which should not have to share the processor as it starts.
  const prepareRunner = () => server.client && toolchain.standby.prepare(server.client.command);

  context.subscriptions.push(
    log,
    new Status(server),
    showServerStatus(server),
    registerSymbolInput(),
    registerManifestHelp(),
    programs,
    info,
    followSources(),
    onSourceFound(() => server.need()),
    server.onDidChange(prepareRunner),
    onEdit(prepareRunner),
    { dispose: () => toolchain.standby.release() },
    registerExplanations(server),
    registerLatex(server),
    registerDebugger(toolchain, server),
    registerTesting(toolchain, server, programs),
    registerWalkthrough(context, examples, programs),
    registerCommand('fickle.openExample', () => examples.choose()),
    registerCommand('fickle.showInfo', () => info.show('cursor')),
    registerCommand('fickle.showReduction', () => info.show('reduction')),
    registerCommand('fickle.showDiagram', () => info.show('diagram')),
    registerCommand('fickle.showDerivation', () => info.show('derivation')),
    registerCommand('fickle.debugSchedule', () => programs.exploration.debug()),
    registerCommand('fickle.showViews', () => info.show('views')),
    registerCommand('fickle.run', (uri) => programs.run(uri)),
    registerCommand('fickle.explore', (uri) => programs.explore(uri)),
    registerCommand('fickle.exploreWithoutGamma', (uri) => programs.explore(uri, { [WITHOUT_GAMMA]: true })),
    registerCommand('fickle.runWithOptions', (uri) => programs.withOptions('run', uri)),
    registerCommand('fickle.exploreWithOptions', (uri) => programs.withOptions('explore', uri)),
    registerCommand(TRY_WITH_OPTIONS, (uri, command: Command, words) =>
      programs[command](uri, settingsOf(command, words)),
    ),
    registerCommand(RECORD_MARKS, (uri) => recordMarks(toolchain, uri)),
    // Users' key bindings may name this command, so it keeps its odd name.
    registerCommand('fickle.counterexample.focus', () => programs.exploration.reopen()),
    registerCommand('fickle.stop', () => programs.stop()),
    registerCommand('fickle.restartServer', () => server.restart()),
    registerCommand('fickle.installServer', () => server.install()),
    registerCommand('fickle.showLog', () => log.show()),
    registerCommand(
      'fickle.showLocations',
      (uri, position, locations) => server.client && showLocations(server.client, uri, position, locations),
    ),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.chooseAgain()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration('fickle.server.path')) await server.chooseAgain();
      else if (change.affectsConfiguration('fickle') && server.client) await sendSettings(server.client);
    }),
  );
  return { extendMarkdownIt };
}

export async function deactivate(): Promise<void> {
  await active?.stop();
}

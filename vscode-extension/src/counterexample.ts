import * as path from 'node:path';
import * as vscode from 'vscode';

interface Step {
  thread: number;
  text: string;
  path?: string;
  line?: number;
  column?: number;
  source?: string;
}

export interface Schedule {
  message: string;
  steps: Step[];
  /** Where each thread is in the end. */
  threads: Step[];
}

const VIEW = 'fickle.counterexample';

/** A failing schedule as a list of steps, each of which opens its source. */
export class Counterexample implements vscode.TreeDataProvider<vscode.TreeItem>, vscode.Disposable {
  private items: vscode.TreeItem[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly registration = vscode.window.registerTreeDataProvider(VIEW, this);

  async show(schedule: Schedule | null, folder: string): Promise<void> {
    this.items = [
      ...(schedule?.steps ?? []).map((step) => itemOf(step, folder, 'debug-step-over')),
      ...(schedule?.threads ?? []).map((step) => itemOf(step, folder, 'error')),
    ];
    this.changed.fire();
    await vscode.commands.executeCommand('setContext', 'fickle.hasCounterexample', schedule !== null);
    if (schedule) await vscode.commands.executeCommand(`${VIEW}.focus`);
  }

  getTreeItem(item: vscode.TreeItem): vscode.TreeItem {
    return item;
  }

  getChildren(parent?: vscode.TreeItem): vscode.TreeItem[] {
    return parent ? [] : this.items;
  }

  dispose(): void {
    this.registration.dispose();
    this.changed.dispose();
  }
}

function itemOf(step: Step, folder: string, icon: string): vscode.TreeItem {
  const item = new vscode.TreeItem(`thread ${step.thread}: ${step.text}`);
  item.iconPath = new vscode.ThemeIcon(icon);
  if (step.path && step.line && step.column) {
    const at = new vscode.Position(step.line - 1, step.column - 1);
    const uri = vscode.Uri.file(path.resolve(folder, step.path));
    item.description = `${step.path}:${step.line}`;
    item.tooltip = `${step.text}\n${step.source}`;
    item.command = {
      title: 'Open',
      command: 'vscode.open',
      arguments: [uri, { selection: new vscode.Range(at, at) }],
    };
  }
  return item;
}

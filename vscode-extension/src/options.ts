import * as vscode from 'vscode';

import { type Command, optionsOf, type Settings } from '../../web/views/options';

/** Asks which options to use, starting from those of last time. Undefined if the user cancels. */
export async function askForSettings(command: Command, last: Settings = {}): Promise<Settings | undefined> {
  const items = optionsOf(command).map((option) => ({
    ...option,
    description: option.flag,
    detail: option.help,
    picked: Boolean(last[option.flag]),
  }));
  const title = `Options of fickle ${command}`;
  const chosen = await vscode.window.showQuickPick(items, {
    title,
    canPickMany: true,
    matchOnDescription: true,
  });
  if (!chosen) return undefined;
  const settings: Settings = {};
  for (const { flag, type, label, help, placeholder } of chosen) {
    const given =
      type === 'switch' ||
      (await vscode.window.showInputBox({
        title: label,
        prompt: help,
        placeHolder: placeholder,
        value: String(last[flag] ?? ''),
        validateInput: (text) =>
          type === 'number' && !/^\d*$/.test(text) ? 'Give a whole number.' : undefined,
      }));
    if (given === undefined) return undefined;
    settings[flag] = given;
  }
  return settings;
}

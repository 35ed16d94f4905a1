import * as vscode from 'vscode';

import { appliesTo, type Command, faultOfValue, optionsOf, type Settings } from '../../web/views/options';
import { type Trial, trialsIn } from '../../web/views/trials';

/** The `run` and `explore` marks of a program. The command itself says so if the file cannot be read. */
export const trialsOf = (program: string): Thenable<Trial[]> =>
  vscode.workspace.fs.readFile(vscode.Uri.file(program)).then(
    (bytes) => trialsIn(new TextDecoder().decode(bytes)),
    () => [],
  );

/** Asks which options to use, and gives `last` with the answers in it. Undefined if the user cancels. */
export async function askForSettings(
  command: Command,
  program: string,
  last: Settings,
): Promise<Settings | undefined> {
  const items = optionsOf(command)
    .filter((option) => appliesTo(option, [program]))
    .map((option) => ({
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
  const settings = { ...last };
  for (const { flag } of items) settings[flag] = '';
  for (const option of chosen) {
    const { flag, type, label, help, placeholder } = option;
    const given =
      type === 'switch' ||
      (await vscode.window.showInputBox({
        title: label,
        prompt: help,
        placeHolder: placeholder,
        value: String(last[flag] ?? ''),
        validateInput: (text) => faultOfValue(option, text),
      }));
    if (given === undefined) return undefined;
    settings[flag] = given;
  }
  return settings;
}

/** The cases of `fickle test`, and the options that their marks give. Nothing here depends on VS Code. */
import type { Located, Schedule } from '../../web/views/findings';
import { type Command, optionsOf, type Settings } from '../../web/views/options';

/** The command of the lens above a mark that has options. */
export const TRY_WITH_OPTIONS = 'fickle.tryWithOptions';

export interface Case {
  /** `check`, or the words of a mark, such as `explore ok --no-sync`. */
  name: string;
  /** Lines count from one. */
  line: number;
}

/** An entry of what `fickle test --format json` prints. */
export interface CaseResult {
  case: string;
  line: number;
  passed: boolean;
  message: string;
  details?: string;
  verdict?: string;
  expectedOutput?: string[];
  actualOutput?: string[];
  diagnostics?: (Located & { message: string })[];
  schedule?: Schedule;
}

/** How a case tries its program. The case `check` does not. */
export function trialOf(name: string): { command: Command; settings: Settings } | undefined {
  const [command, , ...words] = name.split(' ');
  if (command !== 'run' && command !== 'explore') return undefined;
  return { command, settings: settingsOf(command, words) };
}

/** Reads a mark's options. A value follows `=`, or is the next word. */
export function settingsOf(command: Command, words: string[]): Settings {
  const settings: Settings = {};
  const rest = words.flatMap((word) => word.split('='));
  while (rest.length) {
    const given = rest.shift();
    const option = optionsOf(command).find(({ flag }) => flag === given);
    if (!option) continue;
    const value = option.type === 'switch' || (rest.shift() ?? '');
    const earlier = option.type === 'list' && settings[option.flag];
    settings[option.flag] = earlier ? `${earlier},${value}` : value;
  }
  return settings;
}

/** The same options as the debugger's launch arguments. */
export function launchArguments(settings: Settings) {
  return {
    seed: Number(String(settings['--seed'] ?? 0).replaceAll('_', '')),
    noSync: Boolean(settings['--no-sync']),
    unchecked: Boolean(settings['--unchecked']),
    mayWait: settings['--may-wait'] ? String(settings['--may-wait']).split(',') : [],
  };
}

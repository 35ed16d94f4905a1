/** Reads the options in a program's `//~ run` and `//~ explore` marks, which a form needs before any server has loaded. */
import { type Command, OPTIONS, optionNamed, type Settings } from './options';

/** One such mark: a way to try the program, with the verdict that it should give. */
export interface Trial {
  command: Command;
  verdict: string;
  settings: Settings;
}

const COMMENT_OR_STRING = /\/\*[\s\S]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|\/\/.*/g;

/** The trials of a text, in order. One that has an unknown option is left out. */
export function trialsIn(text: string): Trial[] {
  const comments = (text.match(COMMENT_OR_STRING) ?? []).filter((token) => token.startsWith('//~'));
  return comments
    .flatMap((comment) => comment.slice('//~'.length).split(/\s\/\/~/))
    .flatMap((mark) => {
      const [command, verdict = '', ...words] = mark.replace(/\/\/.*/, '').match(/[^\s=]+/g) ?? [];
      if ((command !== 'run' && command !== 'explore') || !/^[a-z]+$/.test(verdict)) return [];
      const settings = settingsIn(words);
      return settings ? { command, verdict, settings } : [];
    });
}

function settingsIn(words: string[]): Settings | undefined {
  const settings: Settings = {};
  for (let at = 0; at < words.length; at++) {
    const option = optionNamed(words[at] ?? '');
    const value = option?.type === 'switch' || words[++at];
    if (!option || !value) return undefined;
    const earlier = option.type === 'list' && settings[option.flag];
    settings[option.flag] = earlier ? `${earlier}, ${value}` : value;
  }
  return settings;
}

/**
 * The settings with which a program starts: those of its first trial that expects `ok`, or else of its first.
 * An option that only one command has is taken from that command's trials.
 */
export function startingSettings(trials: Trial[]): Settings {
  const settings: Settings = {};
  for (const { flag, only } of OPTIONS) {
    const fitting = trials.filter(({ command }) => (only ?? command) === command);
    const given = (fitting.find(({ verdict }) => verdict === 'ok') ?? fitting[0])?.settings[flag];
    if (given) settings[flag] = given;
  }
  return settings;
}

/** The options and endings of `fickle run` and `fickle explore`, for every host. To offer another flag, add it here. */

export type Command = 'run' | 'explore';

/** What was given for each flag: `true` for a switch, or else the text. */
export type Settings = Record<string, string | boolean>;

export interface Option {
  flag: string;
  label: string;
  help: string;
  /** The flag is repeated for each name in a `list`. */
  type: 'switch' | 'number' | 'list';
  placeholder?: string;
  only?: Command;
  /** The dialects in which it can make a difference, if that is not all of them. */
  dialects?: string[];
}

export const WITHOUT_GAMMA = '--no-sync';
export const STARVATION = '--starvation';
export const MAX_STEPS = '--max-steps';
const SEED = '--seed';

const WITH_THREADS = ['fickle', 'statej'];

export const OPTIONS: Option[] = [
  {
    flag: WITHOUT_GAMMA,
    label: 'Without γ',
    help: 'γ makes a call wait while another thread could re-classify its objects. Switch it off to see the race.',
    type: 'switch',
    dialects: ['fickle'],
  },
  {
    flag: STARVATION,
    label: 'Starvation',
    help: 'Also look for a fair run in which one thread waits or loops for ever, as in a livelock.',
    type: 'switch',
    only: 'explore',
    dialects: WITH_THREADS,
  },
  {
    flag: '--all',
    label: 'All failures',
    help: 'Go on after a failure, and show one for each verdict and place.',
    type: 'switch',
    only: 'explore',
    dialects: WITH_THREADS,
  },
  {
    flag: '--no-reduce',
    label: 'No short cuts',
    help: 'Search even the schedules that cannot change the result. This is slower, and finds no more.',
    type: 'switch',
    only: 'explore',
    dialects: WITH_THREADS,
  },
  {
    flag: '--unchecked',
    label: 'Despite errors',
    help: 'Go ahead although the program has type errors.',
    type: 'switch',
  },
  {
    flag: '--may-wait',
    label: 'May wait',
    help: 'A thread that waits for one of these methods is an idle server. Put commas between them. The comment //~ may-wait on the line that waits is safer.',
    type: 'list',
    placeholder: 'Class.method',
    dialects: WITH_THREADS,
  },
  {
    flag: '--max-states',
    label: 'States',
    help: 'Give up after so many states.',
    type: 'number',
    placeholder: '1000000',
    only: 'explore',
  },
  {
    flag: SEED,
    label: 'Seed',
    help: 'Each seed gives its own schedule of the threads, and always the same one.',
    type: 'number',
    placeholder: '0',
    only: 'run',
    dialects: WITH_THREADS,
  },
  { flag: MAX_STEPS, label: 'Steps', help: 'Stop after so many steps.', type: 'number', only: 'run' },
  { flag: '--trace', label: 'Trace', help: 'Show each step.', type: 'switch', only: 'run' },
];

const ENDINGS: Record<number, string> = {
  0: 'The program finished.',
  1: 'The program has errors, so it was not run.',
  3: 'The program failed.',
  4: 'The program reached a limit.',
};

/** What the exit status of `fickle run` means. */
export const endingOf = (status: number | null) => ENDINGS[status ?? -1] ?? 'The program could not be run.';

export const optionNamed = (flag: string) => OPTIONS.find((option) => option.flag === flag);

export const optionsOf = (command: Command) => OPTIONS.filter(({ only }) => (only ?? command) === command);

/** Whether an option can make a difference to a program that is made of the files with these names. */
export const appliesTo = ({ dialects }: Option, paths: string[]) =>
  !dialects || paths.some((path) => dialects.includes(path.toLowerCase().replace(/.*\./, '')));

export function flagsOf(command: Command, settings: Settings): string[] {
  return optionsOf(command).flatMap(({ flag, type }) => {
    const given = settings[flag];
    if (!given) return [];
    if (type === 'switch') return [flag];
    const values = type === 'list' ? namesIn(given) : [given];
    return values.map((value) => `${flag}=${value}`);
  });
}

/** Takes settings from data that came from outside. What is no option, or has the wrong type, is left out. */
export function asSettings(data: unknown): Settings {
  const settings: Settings = {};
  for (const { flag, type } of OPTIONS) {
    const given = (data as Record<string, unknown> | null | undefined)?.[flag];
    if (type === 'switch' && typeof given === 'boolean') settings[flag] = given;
    if (type !== 'switch' && ['string', 'number'].includes(typeof given)) settings[flag] = String(given);
  }
  return settings;
}

/** Why an option cannot have this value, if it cannot. */
export function faultOfValue(
  { flag, type, label }: Option,
  given: Settings[string] = '',
): string | undefined {
  if (type !== 'number' || !given) return undefined;
  if (flag === SEED) return /^-?\d+$/.test(`${given}`) ? undefined : `“${label}” needs a whole number.`;
  return /^0*[1-9]\d*$/.test(`${given}`) ? undefined : `“${label}” needs a whole number above zero.`;
}

/** The options that are set, each in a few words such as "Seed 3". */
export const describeSettings = (options: Option[], settings: Settings) =>
  options
    .filter(({ flag }) => settings[flag])
    .map(({ flag, type, label }) => (type === 'switch' ? label : `${label} ${settings[flag]}`));

/** A message that was written for a terminal, with its flags and commands named as the controls are. */
export const withControlNames = (message: string) =>
  message
    .replace(/`(--[a-z-]+)`/g, (whole, flag) => (optionNamed(flag) ? `“${optionNamed(flag)?.label}”` : whole))
    .replaceAll('`fickle run`', 'Run')
    .replaceAll('`fickle explore`', 'Explore');

const namesIn = (list: string | boolean | undefined) => String(list || '').match(/[^\s,]+/g) ?? [];

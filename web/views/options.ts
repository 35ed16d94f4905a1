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
}

export const WITHOUT_GAMMA = '--no-sync';
export const STARVATION = '--starvation';

const OPTIONS: Option[] = [
  {
    flag: WITHOUT_GAMMA,
    label: 'Without γ',
    help: 'γ makes a call wait while another thread could re-classify its objects. Switch it off to see the race.',
    type: 'switch',
  },
  {
    flag: STARVATION,
    label: 'Starvation',
    help: 'Also look for a fair run in which one thread waits or loops for ever, as in a livelock.',
    type: 'switch',
    only: 'explore',
  },
  {
    flag: '--all',
    label: 'All failures',
    help: 'Go on after a failure, and show one for each verdict and place.',
    type: 'switch',
    only: 'explore',
  },
  {
    flag: '--no-reduce',
    label: 'Every interleaving',
    help: 'Search even the schedules that cannot change the result. This is slower.',
    type: 'switch',
    only: 'explore',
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
  },
  {
    flag: '--max-states',
    label: 'States',
    help: 'Give up after so many states.',
    type: 'number',
    placeholder: '1000000',
    only: 'explore',
  },
  { flag: '--seed', label: 'Seed', help: 'The same seed gives the same run.', type: 'number', only: 'run' },
  { flag: '--max-steps', label: 'Steps', help: 'Stop after so many steps.', type: 'number', only: 'run' },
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

export const optionsOf = (command: Command) => OPTIONS.filter(({ only }) => (only ?? command) === command);

export function flagsOf(command: Command, settings: Settings): string[] {
  return optionsOf(command).flatMap(({ flag, type }) => {
    const given = settings[flag];
    if (!given) return [];
    if (type === 'switch') return [flag];
    const values = type === 'list' ? namesIn(given) : [given];
    return values.map((value) => `${flag}=${value}`);
  });
}

const namesIn = (list: string | boolean | undefined) => String(list || '').match(/[^\s,]+/g) ?? [];

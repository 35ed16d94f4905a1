/** Short addresses such as `#example/game?panel=exploration&no-sync`, which name a project that the site holds. */
import { optionNamed, type Settings } from '../views/options';
import { asView, type Project, type View } from './project';

/** A project that the site holds. */
export interface Entry extends Project {
  /** Such as `example/game`. People cite it, so it never changes. */
  address: string;
  title: string;
  /** The heading under which the menu lists it. */
  group: string;
  /** Whether the address opens the user's edited version, if there is one, in place of the original. */
  resumes?: boolean;
}

export interface Address extends View {
  address: string;
  open?: string;
  options?: Settings;
}

/** The fragment, with its `#`. */
export function encodeAddress({ address, open, panel, line, options = {} }: Address): string {
  const values = Object.entries({ open, panel, line }).filter(([, value]) => value);
  const flags = Object.entries(options).map(([flag, given]) => [flag.slice('--'.length), given]);
  const parts = [...values, ...flags].map(([key, value]) =>
    value === true ? key : `${key}=${encodeURIComponent(String(value))}`,
  );
  return `#${address}${parts.length ? `?${parts.join('&')}` : ''}`;
}

/** Gives nothing for a fragment that is not a short address. */
export function decodeAddress(fragment: string): Address | undefined {
  // An address that is copied from a sentence may bring its full stop or bracket along.
  const [, address, query] = /^#(tour|[a-z]+(?:\/[\w-]+)+)\/?(?:\?(.*?))?[.,;)]*$/.exec(fragment) ?? [];
  if (!address) return undefined;
  const values = Object.fromEntries(new URLSearchParams(query));
  const options: Settings = {};
  for (const [key, value] of Object.entries(values)) {
    const option = optionNamed(`--${key}`);
    if (option) options[option.flag] = option.type === 'switch' ? value !== 'false' : value;
  }
  return { address, open: values.open, options, ...asView({ ...values, line: Number(values.line) }) };
}

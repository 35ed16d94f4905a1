/**
 * What a backslash and a name stand for, in every editor. `#{}` is where the cursor stops.
 * A word converts when the next character is typed, which is dropped if it is a space; `\<` and `\>` convert at once.
 * Neovim has a copy, which a test holds equal to this.
 */
export const SYMBOLS = new Map([
  ['down', '⇓'],
  ['effect', '⟨{#{}}, {#{}}⟩'],
  ['langle', '⟨#{}⟩'],
  ['rangle', '⟩'],
  ['<', '⟨#{}⟩'],
  ['>', '⟩'],
]);

/** The letters after the backslash that a line so far ends in. In a string, a backslash starts an escape instead. */
export function abbreviationBefore(line: string): string | undefined {
  return line.replace(/"(\\.|[^"\\])*"/g, '').includes('"') ? undefined : /\\([a-z]*)$/.exec(line)?.[1];
}

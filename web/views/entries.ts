export const ENTRIES = 'fickle/entries';

/** What the server offers to run in place of a file that has no top-level statements. */
export interface Entries {
  /** The URIs of the programs that are checked together with the file. */
  programs: string[];
  /** A sentence on making the file itself a program. It is empty if another file is probably meant. */
  advice: string;
}

/** The program that can be started without a question, if there is one. */
export function soleProgram({ programs, advice }: Entries): string | undefined {
  return programs.length === 1 && !advice ? programs[0] : undefined;
}

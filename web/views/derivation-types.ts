/** What `fickle derive --format json` prints, and the key `derivation` in the answer to `fickle/derivation`. */

import type { Located } from './findings';

export interface Formula {
  /** In Unicode, on one line. It may be broken at any space. */
  text: string;
  /** For math mode, with amsmath and amssymb. */
  latex: string;
}

export interface Condition extends Formula {
  /** If false, `text` is the error's code and message. */
  holds: boolean;
}

/** One use of a rule. Its `path` is absolute. Columns count characters, or from the server the client's units. */
export interface DerivationStep extends Omit<Located, 'source'> {
  endLine: number;
  endColumn: number;
  /** Without parentheses, such as `meth`. */
  rule: string;
  /** The paper has no rule of this name, or the step has a departure. */
  ours: boolean;
  /** Why no printed rule allows this step, or null if one does. */
  departure: string | null;
  /** False if one of its conditions fails, or any step among its premises. */
  holds: boolean;
  conclusion: Formula;
  premises: DerivationStep[];
  conditions: Condition[];
}

/** Reads `name = value`. */
export interface Definition {
  name: Formula;
  value: Formula;
}

export interface Derivation {
  holds: boolean;
  /** No step has a departure. */
  onlyPapersRules: boolean;
  /** The closing sentence. It ends in a colon if `departures` follow. */
  verdict: string;
  /** Lines such as "cond, meth: reason.", with code between backquotes. */
  departures: string[];
  /** Several for a StateJ method with a body in several states, or for a file that several loaders read. */
  roots: DerivationStep[];
  /** The program, the environments and the long terms that the steps name. */
  definitions: Definition[];
  /** A whole document for `pdflatex`. */
  latex: string;
}

/** Of `fickle/derivation`, which answers null outside any body. */
export interface DerivationAnswer {
  /** The derivation in the format that was asked for, or why there is none. */
  text: string;
  name?: string;
  /** Absent too if its steps are nested more than 60 deep. */
  derivation?: Derivation;
}

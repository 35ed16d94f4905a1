/** What `fickle reduce --format json` prints, and what the request `fickle/reduction` answers. */

import type { Located } from './findings';

/** It reads as its pieces joined, and the line may be broken at any space. */
export interface Term extends Omit<Located, 'source'> {
  pieces: (Term | string)[];
  kind?: 'keyword' | 'class' | 'value';
  /** The thread whose next step rewrites this term. Each thread that can move has one such term. */
  redexOf?: number;
}

export interface Entry {
  /** Such as `ι₁`, or a thread's number. Empty if the part is a single term. */
  key: string;
  term: Term;
}

export interface Part {
  /** Such as `heap`, `γ`, `locks`, `cache`, `threads` or `output`. */
  label: string;
  entries: Entry[];
}

export interface Configuration {
  parts: Part[];
  /** The threads that can take the next step. They count from 1. */
  movable: number[];
}

/** Its place is that of the redex. */
export interface Step extends Located {
  rule: string;
  /** The paper has no such rule. */
  ours: boolean;
  thread: number;
  /** The rules that lift `rule` to the whole configuration, innermost first. */
  via?: string[];
  /** What the rule found above its line or beside it, such as `(App, C) ∉ dom(L)`. */
  premises?: string[];
  /** The line that the program prints in this step. */
  printed?: string;
  after: Configuration;
}

export interface Ending extends Located {
  /** `incomplete` if a bound was reached. */
  verdict: 'ok' | 'deadlock' | 'exception' | 'assertion' | 'stuck' | 'incomplete';
  message: string;
}

export interface Reduction {
  /** Such as `Fickle_MT` or `FSJ`. */
  calculus: string;
  start: Configuration;
  steps: Step[];
  ending: Ending;
}

/** Of `fickle/reduction`. To take another thread at step n, send the first n − 1 steps' threads and that one. */
export interface ReductionParams {
  textDocument: { uri: string };
  /** Who takes each of the first steps. After them a thread goes on while it can, unless there is a `seed`. */
  threads?: number[];
  seed?: number;
  /** 200 if absent. The server may stop sooner, and then the ending says so. */
  maxSteps?: number;
  /** False switches off γ. */
  sync?: boolean;
  /** For MCL, as the options of `fickle reduce`. */
  engine?: 'cms';
  request?: string;
}

/** A program with errors, or a thread that cannot move, gives `refused` with the reason. */
export type ReductionAnswer = Reduction | { refused: string };

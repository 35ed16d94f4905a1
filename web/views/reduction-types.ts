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
  /** What a thread that cannot move is waiting for, in words that go on from "waits for". */
  waitsFor?: string;
}

export interface Part {
  /** Such as `heap`, `γ`, `locks`, `cache`, `threads` or `output`. */
  label: string;
  entries: Entry[];
}

/** Whether a configuration has the invariant that its paper's theorems promise. */
export interface Typing {
  /** Null if no premise fails, but the paper's rules do not cover a construct of ours. */
  holds: boolean | null;
  /** The judgements that were derived. A line that begins with `✗` is a further premise that fails. */
  lines: string[];
  /** The premise that fails or, if `holds` is null, what is not covered. It has no full stop. */
  reason?: string;
}

export interface Configuration {
  parts: Part[];
  /** The threads that can take the next step. They count from 1. */
  movable: number[];
  /** Present if `types` is asked for. */
  typing?: Typing;
}

/** Its place is that of the redex. */
export interface Step extends Located {
  rule: string;
  /** The paper has no such rule, or the rule as printed does not allow the step. */
  ours: boolean;
  /** Why a step of ours is not allowed by the paper's rule whose name it borrows. */
  departure?: string;
  thread: number;
  /** The rules that lift `rule` to the whole configuration, innermost first. */
  via?: string[];
  /** What the rule found above its line or beside it, such as `(App, C) ∉ dom(L)`. */
  premises?: string[];
  /** The line that the program prints in this step. */
  printed?: string;
  /** With `besideCms`, the steps of CMS that simulate a step of MCL's user level. */
  inCms?: { lines: string[]; match: 'exact' | 'loose' | 'none' };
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
  onlyPapersRules: boolean;
  /** Closing sentences, such as where the invariant held or broke, and whose rules were used. */
  summary: string[];
  /** With `types`, the first step, from 1, after which `holds` is false: 0 for the start, and null for none. */
  firstBreak?: number | null;
  /** In the answer to a request with a `schedule`, whether that has γ on. */
  sync?: boolean;
}

/** Of `fickle/reduction`. To take another thread at step n, send the first n − 1 steps' threads and that one. */
export interface ReductionParams {
  textDocument: { uri: string };
  /** Who takes each of the first steps. After them a thread goes on while it can, unless there is a `seed`. */
  threads?: number[];
  seed?: number;
  /** The text of a saved schedule, which overrides `threads`, `seed` and `sync`. */
  schedule?: string;
  /** Gives each configuration its `typing`. */
  types?: boolean;
  /** Goes ahead despite type errors. */
  unchecked?: boolean;
  /** 200 if absent. The server may stop sooner, and then the ending says so. */
  maxSteps?: number;
  /** False switches off γ. */
  sync?: boolean;
  /** For MCL, as the options of `fickle reduce`. */
  engine?: 'cms';
  request?: string;
  /** For an MCL program that has a translation, gives the steps their `inCms`. */
  besideCms?: boolean;
}

/** A program with errors, or a thread that cannot move, gives `refused` with the reason. The second also has `soFar`. */
export type ReductionAnswer = Reduction | { refused: string; soFar?: Reduction };

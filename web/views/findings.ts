/** What `fickle explore --format json` prints. A saved schedule has no `changes`. */

export interface Located {
  /** Relative to the folder that the command ran in. */
  path?: string;
  /** Lines and columns count from one. */
  line?: number;
  column?: number;
  source?: string;
}

export interface ObjectState {
  /** It keeps its number when its class changes. Texts call it `Class#id`, such as `Fork#2`. */
  id: number;
  /** Or an array's type. */
  class: string;
  /** In StateJ. */
  state?: string;
  /** Each value as texts show it. An array has `length` and its first elements, `[0]`, `[1]` and so on. */
  fields: Record<string, string>;
  /** The thread that holds its lock. */
  lockedBy?: number;
}

/** To be applied in order, from no objects and γ = 0. They include those of steps that are left out. */
export interface Changes {
  /** Each new or changed object, whole. Only so many objects are followed: see `objectsLeftOut`. */
  objects?: ObjectState[];
  /** The new count of each root whose count has changed. */
  gamma?: Record<string, number>;
}

export interface Step extends Located {
  thread: number;
  /** Goes on from "thread 2 ", as in "calls Fork.lift() on Fork#1", or states a change. */
  text: string;
  rule?: string;
  /** The thread that a `spawn` starts. */
  started?: number;
  /** A write that the failure depends on. It is in no fold but the set-up. */
  matters?: boolean;
  /** It bears on no other thread, so a short account passes over it. Each turn has a fold or another step. */
  minor?: boolean;
  changes?: Changes;
}

/** A part of the explanation. */
export interface Cause extends Located {
  /** A thread `fails`, `waits` or `loops` here for good, is an `idle` server, or `wrote` what the failure read. */
  kind: 'fails' | 'waits' | 'loops' | 'idle' | 'wrote';
  thread: number;
  /** Goes on from "thread 2 ". */
  text: string;
  /** An index into `steps`: the write, or else the thread's last step. */
  step?: number;
}

/** One line that stands for `steps.slice(from, to)`, which may be empty. Folds are in order and do not overlap. */
export interface Fold {
  /** What comes before the first `spawn`, repeated turns of a loop, or the middle of a long turn of a thread. */
  kind: 'setup' | 'loop' | 'long';
  thread: number;
  text: string;
  from: number;
  to: number;
  /** How many of its steps are not in `steps`. */
  leftOut: number;
}

export interface Schedule {
  message: string;
  /** To be shown first, after `message`. */
  causes?: Cause[];
  steps: Step[];
  folds?: Fold[];
  /** The steps from this index on can repeat for ever. */
  cycleStart?: number;
  /** How many steps of a long schedule are not in `steps`. */
  stepsLeftOut: number;
  /** How many objects `changes` says nothing about. */
  objectsLeftOut?: number;
  /** Where each thread is in the end. */
  threads: Step[];
  /** What each thread runs, such as `Customer.run`. It is empty if there is only one. */
  threadNames?: { thread: number; name: string; hasEnded: boolean }[];
  /** The variable or field that has held an object all along, such as `shop.mutex`. */
  objectNames?: { id: number; name: string }[];
}

export interface Failure {
  verdict: string;
  message: string;
  schedule: Schedule;
}

/** A stretch of statements that no run reaches. */
export interface Unreached extends Located {
  endLine: number;
  endColumn: number;
  isAssertion: boolean;
}

/** The call at which servers seem to wait for more work, with the edit that puts `//~ may-wait` on its line. */
export interface SuggestedMark extends Located {
  insert: { line: number; column: number; text: string };
  warning: string;
}

export interface Findings {
  /** `ok`, `incomplete`, `invalid`, or the kind of failure. */
  verdict: string;
  states: number;
  /** The lines of each distinct output. */
  outputs: string[][];
  /** If false there are more outputs, and `outputs` has the shortest. */
  outputsComplete?: boolean;
  schedule: Schedule | null;
  /** With `--all`, one for each verdict and place. */
  failures?: Failure[];
  /** Remarks, such as that there is no main program. They put `mayStarve` and `excused` into words too. */
  notes?: (Located & { text: string })[];
  /** With `ok`, assertions first. */
  unreached?: Unreached[];
  /** The verdict is `ok`, but some run is endless and starvation was not looked for. */
  mayStarve?: boolean;
  /** The calls at which only `--may-wait` lets a thread wait for ever. */
  excused?: Located[];
  suggestedMark?: SuggestedMark;
  /** The methods in which those threads wait. Editors offer the mark instead. */
  suggestedMayWait?: string[];
  /** With `invalid`, the program's errors. */
  diagnostics?: (Located & { code: string; message: string })[];
  limit?: string;
  /** The files that make the program, relative to the folder of the explored one, which comes first. */
  files?: string[];
}

/** Reads the command's output. For `invalid` that has only `diagnostics`, so an empty search is filled in. */
export const findingsIn = (json: string): Findings => ({
  states: 0,
  outputs: [],
  schedule: null,
  ...JSON.parse(json),
});

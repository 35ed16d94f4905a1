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
}

export interface Failure {
  verdict: string;
  message: string;
  schedule: Schedule;
}

export interface Findings {
  /** `ok`, `incomplete`, or the kind of failure. */
  verdict: string;
  states: number;
  /** The lines of each distinct output. */
  outputs: string[][];
  /** If false there are more outputs, and `outputs` has the shortest. */
  outputsComplete?: boolean;
  schedule: Schedule | null;
  /** With `--all`, one for each verdict and place. */
  failures?: Failure[];
  /** Whole sentences, such as that no run leaves a loop, or that there is no main program. */
  notes?: (Located & { text: string })[];
  /** Each `Class.method` to offer for `--may-wait`, if the failure looks like an idle server. */
  suggestedMayWait?: string[];
  limit?: string;
  /** The files that make the program, relative to the folder of the explored one, which comes first. */
  files?: string[];
}

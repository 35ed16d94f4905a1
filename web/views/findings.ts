/** What `fickle explore --format json` prints. */

export interface Step {
  thread: number;
  text: string;
  /** Relative to the folder that the command ran in. */
  path?: string;
  /** Lines and columns count from one. */
  line?: number;
  column?: number;
  source?: string;
}

export interface Schedule {
  message: string;
  steps: Step[];
  /** How many steps of a long schedule are not in `steps`. */
  stepsLeftOut: number;
  /** Where each thread is in the end. */
  threads: Step[];
}

export interface Findings {
  /** `ok`, `incomplete`, or the kind of failure. */
  verdict: string;
  states: number;
  /** The lines of each distinct output. */
  outputs: string[][];
  schedule: Schedule | null;
  limit?: string;
}

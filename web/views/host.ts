/** What a view asks of the page that shows it: a VS Code webview or the playground. */
import type { Cause } from './findings';
import type { Settings } from './options';

interface Position {
  line: number;
  character: number;
}

/** A `Location` of the Language Server Protocol, so both numbers count from zero. */
export interface Place {
  uri: string;
  range: { start: Position; end: Position };
}

/** A line to highlight in the editor, with a remark after it, or else an `unreached` range to dim. */
export interface Mark {
  place: Place;
  kind: Cause['kind'] | 'step' | 'unreached';
  text: string;
}

/** A comment to put into a line whose text is `source`, after which the program is explored again. */
export interface Insertion {
  kind: 'insert';
  place: Place;
  source: string;
  text: string;
}

/**
 * `mark` replaces all earlier marks. `failure` is an index into the failures that are shown.
 * These places count code points, as the commands do: see `unitsBefore`.
 */
export type Wish =
  | Insertion
  | { kind: 'mark'; marks: Mark[] }
  | { kind: 'explore'; settings: Settings }
  | { kind: 'debug'; failure: number };

export interface Host {
  reveal(place: Place, keepFocus?: boolean): void;
  grant?(wish: Wish): void;
}

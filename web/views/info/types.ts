/** The answers to `fickle/info` and `fickle/views`, and what the panel's tabs have in common. */
import type { Host, Place } from '../host';

/** Some code, and words with backquotes about it. Either may be empty. */
export interface Remark {
  code: string;
  text: string;
  reasons: Remark[];
  location?: Place;
  tone?: 'ok' | 'warning' | 'error';
}

export interface Info {
  /** Of the body around the cursor, if it has a derivation. */
  name?: string;
  sections: { kind: 'classes' | 'expression' | 'effect' | 'errors'; title: string; remarks: Remark[] }[];
}

export interface MemberRow {
  member: string;
  owner: string;
  state?: string;
  shared: boolean;
  note: string;
  location?: Place;
}

export interface Views {
  name: string;
  summary: string;
  views: { title: string; tables: { caption: string; rows: MemberRow[] }[] }[];
}

export interface Cursor {
  uri: string;
  position: Place['range']['start'];
  /** It differs after any edit, in any file. */
  revision: number;
}

/** An option of the host's own, which the stepper then shows and changes. */
export interface SharedSwitch {
  isOff(): boolean;
  setOff(isOff: boolean): void;
}

export interface InfoHost extends Host {
  /** A request to the language server. */
  ask<Answer>(method: string, params: object): Promise<Answer>;
  copy(text: string): Promise<void>;
  gamma?: SharedSwitch;
  /** Off means that a program runs despite its type errors. */
  checks?: SharedSwitch;
}

export interface Tab {
  root: HTMLElement;
  /** Called only while the tab is in view, and never before the last call has ended. */
  show(cursor: Cursor): Promise<void>;
}

export const about = ({ uri, position }: Cursor) => ({ textDocument: { uri }, position });

/** Equal for two cursors in the same text. */
export const textOf = ({ uri, revision }: Cursor) => `${revision} ${uri}`;

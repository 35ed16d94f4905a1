/** What a view asks of the page that shows it: a VS Code webview or the playground. */

interface Position {
  line: number;
  character: number;
}

/** A `Location` of the Language Server Protocol, so both numbers count from zero. */
export interface Place {
  uri: string;
  range: { start: Position; end: Position };
}

export interface Host {
  reveal(place: Place): void;
}

/** Replaces the children of `root`, which must be in the document. */
export type View<Data> = (root: HTMLElement, data: Data, host: Host) => void;

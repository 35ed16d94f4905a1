/** A panel is a tab beside the editor. To add one, write a function of this type and list it in `main.ts`. */
import type { Command } from '../../views/options';
import type { Editor } from '../editor/editor';
import type { Change } from '../editor/workspace';
import type { Runner } from '../engine/runner';
import type { ProjectOptions } from '../options';

export interface Context extends Editor {
  runner: Runner;
  options: ProjectOptions;
}

export interface Panel {
  title: string;
  root: HTMLElement;
  /** Called when the panel comes to the front and, while it is there, after each change in `follows`. */
  refresh?(): void;
  follows?: Change[];
  /** A button in the header, which brings the panel to the front and starts its work with the command's options. */
  action?: { command: Command; label: string; key: string; start(): void };
}

export type PanelMaker = (context: Context) => Panel;

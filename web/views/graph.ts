/** What the server's `fickle/diagrams` gives, and what the panel is sent. */
import type { Place } from './host';

export interface Graph {
  kind: 'states' | 'hierarchy' | 'loaders';
  title: string;
  nodes: {
    label: string;
    shape: 'class' | 'root' | 'state' | 'start' | 'fork' | 'loader';
    location?: Place;
  }[];
  /** `from` and `to` are indices of nodes. */
  edges: { from: number; to: number; label: string; dashed: boolean; location?: Place }[];
}

export interface Drawing {
  graphs: Graph[];
  /** Shown if there are no graphs. */
  otherwise: string;
}

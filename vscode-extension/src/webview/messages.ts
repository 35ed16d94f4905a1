/** What the extension and its two panels say to each other. */
import type { Exploration } from '../../../web/views/exploration';
import type { Place, Wish } from '../../../web/views/host';
import type { Destination } from '../../../web/views/info/panel';
import type { Cursor } from '../../../web/views/info/types';
import type { Trial } from '../../../web/views/trials';

/** A page is `ready` each time that it is loaded, which may be whenever it comes into view. */
type FromPage = { kind: 'ready' } | { kind: 'reveal'; place: Place; keepFocus?: boolean };

export type FromExploration = FromPage | Wish;

export type ToExploration = Exploration & { program: string; trials: Trial[]; isOutdated: boolean };

export type Wanted = { kind: 'ask'; method: string; params: object } | { kind: 'copy'; text: string };

export type FromInfo = FromPage | (Wanted & { id: number });

export type ToInfo =
  | { kind: 'cursor'; cursor: Cursor; destination?: Destination }
  | { kind: 'answer'; id: number; result?: unknown; error?: string };

import type { Place } from '../../../web/views/host';
import type { Destination } from '../../../web/views/info/panel';
import type { Cursor } from '../../../web/views/info/types';

export type Wanted = { kind: 'ask'; method: string; params: object } | { kind: 'copy'; text: string };

export type FromInfo =
  { kind: 'ready' } | { kind: 'reveal'; place: Place; keepFocus?: boolean } | (Wanted & { id: number });

export type ToInfo =
  | { kind: 'cursor'; cursor: Cursor; destination?: Destination }
  | { kind: 'answer'; id: number; result?: unknown; error?: string };

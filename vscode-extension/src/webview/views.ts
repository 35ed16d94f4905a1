import type { Place, Wish } from '../../../web/views/host';
import { showExplorationPage } from './exploration';

/** The views of web/views/ that a `Panel` can show. */
export const VIEWS = { exploration: showExplorationPage };

/** The page says that it is ready each time it is loaded, which is whenever it comes into view. */
export type FromPage = Wish | { kind: 'ready' } | { kind: 'reveal'; place: Place; keepFocus?: boolean };

export type ViewName = keyof typeof VIEWS;
export type DataOf<Name extends ViewName> = Parameters<(typeof VIEWS)[Name]>[1];

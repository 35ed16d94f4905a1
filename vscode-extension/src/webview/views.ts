import { showDiagram } from '../../../web/views/diagram';

/** The views of web/views/ that a `Panel` can show. */
export const VIEWS = { diagram: showDiagram };

export type ViewName = keyof typeof VIEWS;
export type DataOf<Name extends ViewName> = Parameters<(typeof VIEWS)[Name]>[1];

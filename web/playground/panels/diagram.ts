import { showDiagram } from '../../views/diagram';
import type { Graph } from '../../views/graph';
import { h, note } from '../dom';
import type { PanelMaker } from './panel';
import { working } from './result';

export const diagramPanel: PanelMaker = ({ files }) => {
  const root = h('div', {}, working('Waiting for the checker…'));

  async function refresh(): Promise<void> {
    try {
      const graphs = (await files.ask<Graph[] | null>('fickle/diagrams')) ?? [];
      showDiagram(root, { graphs, otherwise: 'This file has nothing to draw.' }, files);
    } catch (error) {
      root.replaceChildren(note((error as Error).message));
    }
  }

  return { title: 'Diagram', root, refresh, follows: ['text', 'front', 'problems'] };
};

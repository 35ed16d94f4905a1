/** State, hierarchy and loader diagrams, which dagre lays out. */
import * as dagre from '@dagrejs/dagre';

import { html, linked, prose, svg } from './dom';
import type { Drawing, Graph } from './graph';
import type { Host } from './host';

type Edge = Graph['edges'][number];

interface Point {
  x: number;
  y: number;
}

const LINE = 18;
const MOST_PARTS = 600;

export function showDiagram(root: HTMLElement, { graphs, otherwise }: Drawing, host: Host): void {
  const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  const { fontSize, fontFamily } = getComputedStyle(root);
  ruler.font = `${fontSize} ${fontFamily}`;
  const widthOf = (text: string) => ruler.measureText(text).width;
  const parts = graphs.flatMap((graph) => [html('h2', {}, graph.title), draw(graph, widthOf, host)]);
  if (!parts.length) parts.push(html('p', {}, otherwise));
  root.replaceChildren(html('div', { class: 'fickle-view fickle-diagram' }, ...parts));
}

/** Rounds the corners of dagre's polyline. */
function curve(points: Point[]): string {
  const at = ({ x, y }: Point) => `${x},${y}`;
  const last = points.length - 1;
  const parts = points.map((point, index) => {
    const next = points[index + 1];
    if (index === 0) return `M${at(point)}`;
    if (!next) return last === 1 ? `L${at(point)}` : '';
    const middle = { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 };
    return `Q${at(point)} ${at(index === last - 1 ? next : middle)}`;
  });
  return parts.join(' ');
}

/** All the edges between two nodes share one arrow, with a label for each. */
function bundles(graph: Graph): [Edge, ...Edge[]][] {
  const byEnds = new Map<string, [Edge, ...Edge[]]>();
  for (const edge of graph.edges) {
    const key = `${edge.from} ${edge.to} ${edge.dashed}`;
    const bundle = byEnds.get(key);
    if (bundle) bundle.push(edge);
    else byEnds.set(key, [edge]);
  }
  return [...byEnds.values()];
}

function draw(graph: Graph, widthOf: (text: string) => number, host: Host): Element {
  if (graph.nodes.length + graph.edges.length > MOST_PARTS)
    return html(
      'p',
      {},
      ...prose('This is too large to draw here. `fickle diagram --format dot` gives it for Graphviz.'),
    );
  const layout = new dagre.graphlib.Graph({ multigraph: true });
  layout.setGraph({ rankdir: graph.kind === 'states' ? 'TB' : 'BT', marginx: 12, marginy: 12, ranksep: 44 });
  for (const [index, { label }] of graph.nodes.entries())
    layout.setNode(
      String(index),
      label ? { width: widthOf(label) + 28, height: 32 } : { width: 14, height: 14 },
    );
  const arrows = bundles(graph).map((edges, index) => {
    const ends = { v: String(edges[0].from), w: String(edges[0].to), name: String(index) };
    const width = Math.max(...edges.map(({ label }) => widthOf(label))) + 8;
    layout.setEdge(ends, { width, height: LINE * edges.length, labelpos: 'c' });
    return { edges, ends };
  });
  dagre.layout(layout);

  const lines = arrows.map(({ edges, ends }) =>
    svg('path', {
      d: curve(layout.edge(ends).points),
      class: `edge ${edges[0].dashed ? 'dashed' : ''}`,
      'marker-end': 'url(#head)',
    }),
  );
  const labels = arrows.flatMap(({ edges, ends }) => {
    const { x, y } = layout.edge(ends);
    return edges.map(({ label, location }, row) =>
      linked(
        svg('text', { x, y: y + LINE * (row - (edges.length - 1) / 2), class: 'label' }, label),
        location,
        host,
      ),
    );
  });
  const nodes = graph.nodes.map((node, index) => {
    const { x, y, width, height } = layout.node(String(index));
    const rx = node.shape === 'state' || node.shape === 'start' ? height / 2 : 3;
    const box = svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx });
    return linked(
      svg('g', { class: `node ${node.shape}` }, box, svg('text', { x, y }, node.label)),
      node.location,
      host,
    );
  });
  const head = svg(
    'marker',
    {
      id: 'head',
      refX: 9,
      refY: 4,
      markerWidth: 9,
      markerHeight: 8,
      orient: 'auto',
      markerUnits: 'userSpaceOnUse',
    },
    svg('path', { d: 'M0,0 L9,4 L0,8 z' }),
  );
  const { width, height } = layout.graph();
  return svg('svg', { width, height, 'aria-label': graph.title }, head, ...lines, ...labels, ...nodes);
}

/** Runs in the panel. dagre lays each graph out, and every name goes in as a text node, never as markup. */
import * as dagre from '@dagrejs/dagre';
import type { Location } from 'vscode-languageclient';

import type { Drawing, Graph } from './graph';

declare function acquireVsCodeApi(): { postMessage(message: Location | 'ready'): void };

interface Point {
  x: number;
  y: number;
}

const host = acquireVsCodeApi();
const LINE = 18;
const MOST_PARTS = 600;
const ruler = document.createElement('canvas').getContext('2d')!;

function shape(
  name: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

function html(name: string, text: string): HTMLElement {
  return Object.assign(document.createElement(name), { textContent: text });
}

function linked(element: SVGElement, location: Location | undefined): SVGElement {
  if (!location) return element;
  element.setAttribute('role', 'link');
  element.setAttribute('tabindex', '0');
  element.addEventListener('click', () => host.postMessage(location));
  element.addEventListener('keydown', ({ key }) => key === 'Enter' && host.postMessage(location));
  return element;
}

/** Rounds the corners of dagre's polyline. */
function curve(points: Point[]): string {
  const at = ({ x, y }: Point) => `${x},${y}`;
  const bends = points.slice(1, -1).map((point, index, all) => {
    const next = points[index + 2]!;
    const middle = { x: (point.x + next.x) / 2, y: (point.y + next.y) / 2 };
    return `Q${at(point)} ${at(index === all.length - 1 ? next : middle)}`;
  });
  return `M${at(points[0]!)} ${bends.join(' ') || `L${at(points.at(-1)!)}`}`;
}

/** All the edges between two nodes share one arrow, with a label for each. */
function bundles(graph: Graph): Graph['edges'][] {
  const byEnds = new Map<string, Graph['edges']>();
  for (const edge of graph.edges) {
    const key = `${edge.from} ${edge.to} ${edge.dashed}`;
    byEnds.set(key, [...(byEnds.get(key) ?? []), edge]);
  }
  return [...byEnds.values()];
}

function draw(graph: Graph): Element {
  if (graph.nodes.length + graph.edges.length > MOST_PARTS)
    return html('p', 'This is too large to draw here. `fickle diagram --format dot` gives it for Graphviz.');
  const widthOf = (text: string) => ruler.measureText(text).width;
  const layout = new dagre.graphlib.Graph({ multigraph: true });
  layout.setGraph({ rankdir: graph.kind === 'states' ? 'TB' : 'BT', marginx: 12, marginy: 12, ranksep: 44 });
  graph.nodes.forEach(({ label }, index) =>
    layout.setNode(
      String(index),
      label ? { width: widthOf(label) + 28, height: 32 } : { width: 14, height: 14 },
    ),
  );
  const arrows = bundles(graph).map((edges, index) => {
    const ends = { v: String(edges[0]!.from), w: String(edges[0]!.to), name: String(index) };
    const width = Math.max(...edges.map(({ label }) => widthOf(label))) + 8;
    layout.setEdge(ends, { width, height: LINE * edges.length, labelpos: 'c' });
    return { edges, ends };
  });
  dagre.layout(layout);

  const lines = arrows.map(({ edges, ends }) =>
    shape('path', {
      d: curve(layout.edge(ends).points),
      class: `edge ${edges[0]!.dashed ? 'dashed' : ''}`,
      'marker-end': 'url(#head)',
    }),
  );
  const labels = arrows.flatMap(({ edges, ends }) => {
    const { x, y } = layout.edge(ends);
    return edges.map(({ label, location }, row) =>
      linked(
        shape('text', { x, y: y + LINE * (row - (edges.length - 1) / 2), class: 'label' }, label),
        location,
      ),
    );
  });
  const nodes = graph.nodes.map((node, index) => {
    const { x, y, width, height } = layout.node(String(index));
    const rx = node.shape === 'state' || node.shape === 'start' ? height / 2 : 3;
    const box = shape('rect', { x: x - width / 2, y: y - height / 2, width, height, rx });
    return linked(
      shape('g', { class: `node ${node.shape}` }, box, shape('text', { x, y }, node.label)),
      node.location,
    );
  });
  const head = shape(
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
    shape('path', { d: 'M0,0 L9,4 L0,8 z' }),
  );
  const { width, height } = layout.graph();
  return shape('svg', { width, height, 'aria-label': graph.title }, head, ...lines, ...labels, ...nodes);
}

window.addEventListener('message', ({ data }: MessageEvent<Drawing>) => {
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  ruler.font = `${fontSize} ${fontFamily}`;
  const parts = data.graphs.flatMap((graph) => [html('h2', graph.title), draw(graph)]);
  document.querySelector('main')!.replaceChildren(...(parts.length ? parts : [html('p', data.otherwise)]));
});
host.postMessage('ready');

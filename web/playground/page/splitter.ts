/** A line between two panes, which can be dragged or moved with the arrow keys. A double click puts it back. */
import { recall, remember } from '../saved';

const LEAST = 15;
const MOST = 85;
const STEPS: Record<string, number> = { ArrowLeft: -5, ArrowUp: -5, ArrowRight: 5, ArrowDown: 5 };

/**
 * Lets `handle` size the pane before it, in a parent that is a flex row or column. The pane gets the class
 * `resized`, and its percentage in `--share`. With a `key`, that is remembered for each of the two directions.
 */
export function setUpSplitter(handle: HTMLElement, key?: string): void {
  const pane = handle.previousElementSibling as HTMLElement;
  const parent = handle.parentElement as HTMLElement;
  const direction = () => getComputedStyle(parent).flexDirection;
  const keyNow = () => `fickle-playground/${key}/${direction()}`;
  let shownDirection = '';

  /** The percentage of the parent that lies before a point. */
  function shareAt(x: number, y: number): number {
    const { left, top, width, height } = parent.getBoundingClientRect();
    return Math.round(100 * (direction() === 'column' ? (y - top) / height : (x - left) / width)) || 0;
  }

  function shareNow(): number {
    const { right, bottom } = pane.getBoundingClientRect();
    return shareAt(right, bottom);
  }

  /** Zero leaves the size to the stylesheet. */
  function resize(share: number): void {
    pane.classList.toggle('resized', share > 0);
    pane.style.setProperty('--share', `${share}%`);
  }

  function choose(share: number): void {
    resize(share);
    if (key) remember(keyNow(), String(share));
  }

  const moveTo = (share: number) => choose(Math.min(Math.max(share, LEAST), MOST));

  function describe(): void {
    if (shownDirection !== direction()) resize(Number(key && recall(keyNow())) || 0);
    shownDirection = direction();
    handle.ariaOrientation = shownDirection === 'column' ? 'horizontal' : 'vertical';
    handle.ariaValueNow = String(shareNow());
  }

  handle.onpointerdown = ({ pointerId }) => handle.setPointerCapture(pointerId);
  handle.onpointermove = ({ pointerId, clientX, clientY }) => {
    if (handle.hasPointerCapture(pointerId)) moveTo(shareAt(clientX, clientY));
  };
  handle.ondblclick = () => choose(0);
  handle.onkeydown = (event) => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    moveTo(shareNow() + step);
  };
  describe();
  new ResizeObserver(() => requestAnimationFrame(describe)).observe(pane);
}

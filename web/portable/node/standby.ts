/** `fickle.mjs --stand-by` starts Python first, and learns its one command later, over Node's IPC channel. */

export const STAND_BY = '--stand-by';

export interface Order {
  args: string[];
  folder: string;
}

export const isStandingBy = () => process.argv[2] === STAND_BY && Boolean(process.send);

/** The process ends with its parent, whether or not the order has come. */
export function nextOrder(): Promise<Order> {
  process.on('disconnect', () => process.exit(1));
  if (!process.connected) process.exit(1);
  return new Promise((resolve) => process.once('message', (order) => resolve(order as Order)));
}

/** Tells the parent, if there is one, that Python has started. */
export function sayReady(): void {
  if (isStandingBy()) process.send?.('ready', () => {});
}

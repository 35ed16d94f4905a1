import * as path from 'node:path';
import { after, before, test } from 'node:test';

import { EXTENSION } from '../files';
import { launch, type Setup } from './launch';
import type { Window } from './window';

/** Opens one window for a test file, and gives the function that declares the scenarios to play in it, in order. */
export function scenariosIn(setup: Setup) {
  let window: Window;
  before(async () => void (window = await launch(setup)));
  after(() => window?.close());
  return (name: string, play: (window: Window) => Promise<void>) =>
    void test(name, async (context) => {
      try {
        await play(window);
      } catch (error) {
        const picture = path.join(EXTENSION, '.cache/failures', `${name.replace(/\W+/g, '-')}.png`);
        await window.page.screenshot({ path: picture });
        context.diagnostic(`The window at the failure: ${picture}`);
        throw error;
      } finally {
        await window.press('Escape', 'Escape');
      }
    });
}

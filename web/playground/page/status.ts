/** The strip under the editor: symbols and commands for fingers, and what the server has to say. */
import { button, byId, debounced, tell } from '../dom';
import type { Editor } from '../editor/editor';
import { symbolButtons } from '../editor/symbols';
import type { ServerState } from '../engine/server';

export function setUpStatus({ files, problems, commands }: Editor): (state: ServerState) => void {
  const progress = byId<HTMLProgressElement>('loading');
  let server: ServerState | undefined;

  const commandButtons = commands.map(({ label, key, run }) => {
    const press = () => {
      files.view.focus();
      run(files.view);
    };
    return button(label, press, {
      className: 'quiet',
      title: key.replace('Mod', 'Ctrl').replaceAll('-', '+'),
    });
  });
  byId('keys').append(...symbolButtons(files), ...commandButtons);
  // The editor keeps the focus, and a phone its keyboard.
  byId('keys').onmousedown = (event) => event.preventDefault();

  function summary(): string {
    if (server?.kind === 'crash') return 'The checker has stopped. An edit starts it again.';
    if (server?.kind !== 'ready') return 'Loading the checker…';
    if (!problems.isKnown) return 'Checking…';
    const count = [...files.views.keys()].flatMap((path) => problems.of(path)).length;
    return `${count || 'No'} problem${count === 1 ? '' : 's'}`;
  }

  function draw(): void {
    byId('status').textContent = summary();
  }

  async function showThis(): Promise<void> {
    const answer = await files.ask<{ text: string } | null>('fickle/thisClass').catch(() => null);
    byId('this').textContent = answer?.text ?? '';
  }

  files.on(['problems', 'files'], () => server && draw());
  files.on(['cursor', 'front'], debounced(showThis, 200));
  return (state) => {
    server = state;
    progress.hidden = state.kind !== 'loading';
    if (state.kind === 'loading') progress.value = state.fraction;
    if (state.kind === 'crash') tell(`The checker stopped (${state.reason}). Your text is safe.`);
    draw();
  };
}

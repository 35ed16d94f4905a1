import { html } from './dom';
import { type Command, optionsOf, type Settings } from './options';

/** A control for each option of a command, and a button that starts it. */
export function optionsForm(command: Command, start: (settings: Settings) => void) {
  const controls = optionsOf(command).map(({ flag, type, label, help, placeholder = '' }) => {
    const kind = { switch: 'checkbox', number: 'number', list: 'text' }[type];
    const attributes = { type: kind, min: 0, placeholder, spellcheck: 'false', autocapitalize: 'off' };
    const input = html('input', attributes);
    const parts = type === 'switch' ? [input, label] : [label, input];
    return { flag, type, input, label: html('label', { title: `${help} (${flag})` }, ...parts) };
  });
  const read = (): Settings =>
    Object.fromEntries(
      controls.map(({ flag, type, input }) => [flag, type === 'switch' ? input.checked : input.value]),
    );
  const write = (settings: Settings) => {
    for (const { flag, type, input } of controls) {
      if (type === 'switch') input.checked = Boolean(settings[flag]);
      else input.value = String(settings[flag] ?? '');
    }
  };
  const labels = controls.map(({ label }) => label);
  const form = html('form', { class: 'fickle-options' }, ...labels, html('button', {}, 'Start'));
  form.onsubmit = (event) => {
    event.preventDefault();
    start(read());
  };
  return { form, read, write };
}

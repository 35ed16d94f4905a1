/** The options of Run and Explore. All but the switch for γ fold away behind a button that names those that are set. */
import { button, html } from './dom';
import {
  appliesTo,
  type Command,
  describeSettings,
  faultOfValue,
  OPTIONS,
  type Option,
  optionsOf,
  type Settings,
  WITHOUT_GAMMA,
} from './options';
import type { Trial } from './trials';

export interface FormState {
  command: Command;
  settings: Settings;
  /** The names of the program's files, which tell its dialects. */
  paths: string[];
  trials: Trial[];
}

/** The form keeps no settings: it reports the flags that the user changes, and its owner calls `show` again. */
export function optionsForm(
  change: (changed: Settings) => void,
  start: () => void,
  placeholders: Record<string, string> = {},
) {
  const controls = OPTIONS.map((option) => control(option, placeholders[option.flag], change));
  const isFolded = ({ option }: { option: Option }) => option.flag !== WITHOUT_GAMMA;
  const marks = html('div', { class: 'trials' });
  const fold = html('div', { class: 'fold' }, ...controls.filter(isFolded).map(({ label }) => label), marks);
  const toggle = button(() => setOpen(toggle.ariaExpanded === 'false'));
  const form = html(
    'form',
    { class: 'fickle-options' },
    ...controls.filter((one) => !isFolded(one)).map(({ label }) => label),
    toggle,
    html('button', {}, 'Start'),
    fold,
  );
  let drawnTrials = '';

  function setOpen(isOpen: boolean): void {
    toggle.ariaExpanded = String(isOpen);
    fold.hidden = !isOpen;
  }

  /** A button that sets the options of a mark, and clears the others of its command. */
  function trialButton({ command, verdict, settings }: Trial): HTMLElement {
    const options = optionsOf(command);
    const all = options.map(({ flag, type }) => [flag, settings[flag] ?? (type === 'switch' ? false : '')]);
    const how = describeSettings(options, settings).join(', ') || 'No options';
    return button(() => change(Object.fromEntries(all)), `${how} → ${verdict}`);
  }

  function show({ command, settings, paths, trials }: FormState): void {
    const offered = optionsOf(command).filter((option) => appliesTo(option, paths));
    for (const { option, input, label } of controls) {
      const given = settings[option.flag];
      label.hidden = !offered.includes(option);
      if (option.type === 'switch') input.checked = Boolean(given);
      else if (input.value.trim() !== (given ?? '')) input.value = String(given ?? '');
      input.setCustomValidity((!label.hidden && faultOfValue(option, given)) || '');
    }
    const folded = offered.filter((option) => isFolded({ option }));
    const set = describeSettings(folded, settings).join(', ');
    toggle.textContent = set ? `Options: ${set}` : 'Options';
    const own = trials.filter((trial) => trial.command === command);
    // A button that is drawn again loses the focus.
    if (drawnTrials === JSON.stringify(own)) return;
    drawnTrials = JSON.stringify(own);
    marks.replaceChildren(...(own.length ? ['The file’s marks expect:', ...own.map(trialButton)] : []));
  }

  form.addEventListener('invalid', () => setOpen(true), { capture: true });
  form.onsubmit = (event) => {
    event.preventDefault();
    start();
  };
  setOpen(false);
  return { form, show };
}

function control(option: Option, placeholder: string | undefined, change: (changed: Settings) => void) {
  const { flag, type, label, help } = option;
  const input =
    type === 'switch'
      ? html('input', { type: 'checkbox' })
      : html('input', {
          inputmode: type === 'number' ? 'numeric' : 'text',
          placeholder: placeholder ?? option.placeholder ?? '',
          spellcheck: 'false',
          autocapitalize: 'off',
        });
  input.oninput = () => change({ [flag]: type === 'switch' ? input.checked : input.value.trim() });
  const parts = type === 'switch' ? [input, label] : [label, input];
  return { option, input, label: html('label', { title: `${help} (${flag})` }, ...parts) };
}

/** Controls for a command's flags. To offer another flag, add a line to the panel's list. */
import { h } from '../dom';

export interface Option {
  flag: string;
  label: string;
  help: string;
  type: 'checkbox' | 'number' | 'text';
  placeholder?: string;
}

export const WITHOUT_GAMMA: Option = {
  flag: '--no-sync',
  label: 'Without γ',
  help: 'γ makes a call wait while another thread could re-classify its objects. Switch it off to see the race.',
  type: 'checkbox',
};

export const UNCHECKED: Option = {
  flag: '--unchecked',
  label: 'Despite errors',
  help: 'Go ahead although the program has type errors.',
  type: 'checkbox',
};

export function optionsForm(options: Option[], start: () => void) {
  const inputs = options.map((option) => {
    const input = h('input', { type: option.type, min: '0', placeholder: option.placeholder ?? '' });
    return { ...option, input };
  });
  const labels = inputs.map(({ type, label, help, input }) =>
    h('label', { title: help }, ...(type === 'checkbox' ? [input, label] : [label, input])),
  );
  const form = h('form', { className: 'options' }, ...labels, h('button', {}, 'Start'));
  form.onsubmit = (event) => {
    event.preventDefault();
    start();
  };
  const flags = () =>
    inputs.flatMap(({ type, flag, input }) => {
      if (type === 'checkbox') return input.checked ? [flag] : [];
      return input.value ? [`${flag}=${input.value}`] : [];
    });
  return { form, flags };
}

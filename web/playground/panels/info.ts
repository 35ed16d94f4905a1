import { LSPPlugin } from '@codemirror/lsp-client';
import { html } from '../../views/dom';
import { infoPanel as show } from '../../views/info/panel';
import { WITHOUT_GAMMA } from '../../views/options';
import { uriOf } from '../project';
import type { PanelMaker } from './panel';

export const infoPanel: PanelMaker = ({ files, options }) => {
  const root = html('div');
  const panel = show(root, {
    reveal: (place, keepFocus) => files.reveal(place, keepFocus),
    ask: (method, params) => files.ask(method, params),
    copy: async (text) => navigator.clipboard.writeText(text),
    gamma: {
      isOff: () => Boolean(options.settingsOf()[WITHOUT_GAMMA]),
      setOff: (isOff) => options.change({ [WITHOUT_GAMMA]: isOff }),
    },
    checks: {
      isOff: () => Boolean(options.settingsOf()['--unchecked']),
      setOff: (isOff) => options.change({ '--unchecked': isOff }),
    },
  });
  let revision = 0;
  files.on(['text', 'files'], () => revision++);

  function refresh(): void {
    const position = LSPPlugin.get(files.view)?.toPosition(files.view.state.selection.main.head);
    if (position) panel.follow({ uri: uriOf(files.front), position, revision });
  }

  return { title: 'Info', root, refresh, follows: ['cursor', 'front', 'problems'] };
};

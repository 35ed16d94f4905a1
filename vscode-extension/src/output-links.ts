import * as vscode from 'vscode';

import { placesIn } from '../../web/views/places';

/** Makes links of the places in an output channel. VS Code itself only knows absolute paths in the workspace. */
export function linkPlaces(channel: vscode.OutputChannel, folder: () => string): vscode.Disposable {
  return vscode.languages.registerDocumentLinkProvider(
    { scheme: 'output' },
    {
      provideDocumentLinks(document) {
        if (!document.uri.path.includes(channel.name)) return [];
        return placesIn(document.getText(), vscode.Uri.file(folder()).toString()).map(
          ({ from, to, place }) => {
            const { line, character } = place.range.start;
            const target = vscode.Uri.parse(place.uri).with({ fragment: `L${line + 1},${character + 1}` });
            return new vscode.DocumentLink(
              new vscode.Range(document.positionAt(from), document.positionAt(to)),
              target,
            );
          },
        );
      },
    },
  );
}

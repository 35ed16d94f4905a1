import * as vscode from 'vscode';
import type { LanguageClient, Location, Position } from 'vscode-languageclient/node';

/** What a code lens does. VS Code's own command does not take the protocol's JSON. */
export async function showLocations(
  client: LanguageClient,
  uri: string,
  position: Position,
  locations: Location[],
) {
  const convert = client.protocol2CodeConverter;
  await vscode.commands.executeCommand(
    'editor.action.showReferences',
    convert.asUri(uri),
    convert.asPosition(position),
    locations.map((location) => convert.asLocation(location)),
  );
}

/** The places that the commands name, as the editors want them. */
import type { Located } from './findings';
import type { Place } from './host';

/** `folder` is the URI of the folder that the command ran in. */
export function placeOf({ path, line, column = 1 }: Located, folder: string): Place | undefined {
  if (!path || !line) return undefined;
  const encoded = path
    .replace(/^(?=[a-z]:)/i, '/')
    .split(/[\\/]/)
    .map(encodeURIComponent)
    .join('/');
  const start = { line: line - 1, character: column - 1 };
  return { uri: new URL(encoded, folder.replace(/\/?$/, '/')).href, range: { start, end: start } };
}

/** How many UTF-16 units, which the editors count, the first `codePoints` of a line take up. */
export const unitsBefore = (line: string, codePoints: number) =>
  [...line].slice(0, codePoints).join('').length;

/** A place that the server names in an answer about the document `uri`, which may be an untitled one. */
export function placeNear(located: Located, uri: string): Place | undefined {
  if (uri.startsWith('file:')) return placeOf(located, new URL('.', uri).href);
  const place = placeOf(located, 'file:///');
  return place && { ...place, uri };
}

// Only after a parenthesis or the corner of a report is it clear where a path with spaces starts.
const PLACE =
  /((?<=─ ).+?|(?<=\()[^()\n]+?|(?<![^\s(])[^\s(]+)(\.(?:fickle|statej|mcl|sharing)):(\d+)(?::(\d+))?/g;

/** Each `path:line:column` in a command's messages. */
export function placesIn(text: string, folder: string): { from: number; to: number; place: Place }[] {
  return [...text.matchAll(PLACE)].flatMap((match) => {
    const [whole, stem, ending, line, column = 1] = match;
    const place = placeOf({ path: `${stem}${ending}`, line: Number(line), column: Number(column) }, folder);
    return place ? { from: match.index, to: match.index + whole.length, place } : [];
  });
}

/** Whether a line is still the `source` of a place, which is trimmed and, if it is long, cut short. */
export const isSourceOf = (line: string, source: string) =>
  source.endsWith('…') ? line.includes(source.slice(0, -1)) : line.trim() === source;

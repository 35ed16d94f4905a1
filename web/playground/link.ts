/** A whole project in a URL's fragment, for browsers and Node. Links are stored data: see docs/tool-writers.md. */
import { deflateSync, Inflate, strFromU8, strToU8 } from 'fflate';
import { asProject, asView, type Project, type View } from './project';

const MAX_BYTES = 1 << 20;
const TOO_LARGE = 'It holds more than 1 MiB of text.';
const DAMAGED = 'It is damaged, or was cut short when it was copied.';
/** Deflate expands a thousandfold at most, so a piece of this size cannot go far past the limit. */
const PIECE = 1024;

/** The fragment, with its `#`. */
export function encodeLink({ files, open, title, options, panel, line }: Project & View): string {
  const json = strToU8(JSON.stringify({ files, open, title, options, panel, line }));
  if (json.length > MAX_BYTES) throw new Error(TOO_LARGE);
  const base64 = btoa(strFromU8(deflateSync(json, { level: 9 }), true));
  return `#v1=${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Gives nothing for a fragment that is not a link, and throws a reason for a link that cannot be opened. */
export function decodeLink(fragment: string): (Project & View) | undefined {
  // A link that is copied from a sentence may bring its full stop or bracket along.
  const [, version, payload = ''] = /^#v(\d+)=([^.,;)]*)/.exec(fragment) ?? [];
  if (!version) return undefined;
  if (version !== '1') throw new Error('It was made by a newer playground.');
  let data: unknown;
  try {
    data = JSON.parse(unpack(strToU8(atob(payload.replaceAll('-', '+').replaceAll('_', '/')), true)));
  } catch (error) {
    throw new Error((error as Error).message === TOO_LARGE ? TOO_LARGE : DAMAGED);
  }
  return { ...asProject(data), ...asView(data) };
}

function unpack(packed: Uint8Array): string {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let text = '';
  let size = 0;
  const inflate = new Inflate((bytes, isLast) => {
    size += bytes.length;
    if (size > MAX_BYTES) throw new Error(TOO_LARGE);
    text += decoder.decode(bytes, { stream: !isLast });
  });
  for (let at = 0; at < packed.length; at += PIECE)
    inflate.push(packed.subarray(at, at + PIECE), at + PIECE >= packed.length);
  return text;
}

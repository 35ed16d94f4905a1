/**
 * Python in WebAssembly has POSIX paths. On Windows it sees `C:\a` as `/c:/a`, and `\\host\share\a` as
 * `/unc:/host/share/a`. This module translates what goes in and comes out, and touches no file.
 */

import { win32 } from 'node:path';

export interface Mount {
  guest: string;
  host: string;
}

export interface Paths {
  /** An absolute path as Python sees it. */
  toGuest(path: string): string;
  argument(word: string): string;
  /** Whole lines of a command's output. */
  output(text: string): string;
  /** A message of either protocol, as JSON text. */
  incoming(message: string): string;
  outgoing(message: string): string;
}

const same = (text: string) => text;
export const posixPaths: Paths = {
  toGuest: same,
  argument: same,
  output: same,
  incoming: same,
  outgoing: same,
};

/** Members that hold a user's text, which may look like anything. */
const TEXTS = new Set(['text', 'newText', 'insertText', 'newName', 'expression', 'condition', 'query']);
/** Members that hold a path, which may be relative. */
const PATHS = new Set(['path', 'program', 'cwd', 'rootPath', 'schedule']);
const PROSE = new Set(['message', 'value', 'output']);

const ABSOLUTE = /^([a-z]:[\\/]|\\\\[^\\])/i;
const GUEST = /^\/([a-z]|unc):(?:\/|$)/;
/** In prose a path ends at a quote, at the next path, or where its line and column begin. */
const GUEST_IN_TEXT =
  /file:\/\/\/(?:[a-z]|unc)%3A[^\s"'`)]*|(?<![\w/.:])\/(?:[a-z]|unc):\/(?:(?! \/(?:[a-z]|unc):\/)[^\n"`:*?<>|])*/g;

export class WindowsPaths implements Paths {
  private readonly roots = new Set<string>();
  /** Clients compare URIs as text, so each goes back as it came. */
  private readonly spellings = new Map<string, string>();

  /** `onMount` hears of each drive or share once, before Python needs it. */
  constructor(
    private readonly folder: string,
    private readonly onMount: (mount: Mount) => void,
  ) {}

  toGuest(path: string): string {
    const plain = path.replace(/^\\\\\?\\UNC\\/i, '\\\\').replace(/^\\\\\?\\/, '');
    const full = win32.resolve(this.folder, plain);
    const { root } = win32.parse(full);
    const [server = '', share] = root.split('\\').filter(Boolean);
    const guest = share ? `/unc:/${server.toLowerCase()}/${share}` : `/${server.toLowerCase()}`;
    if (!this.roots.has(guest)) this.onMount({ guest, host: root });
    this.roots.add(guest);
    return [guest, ...full.slice(root.length).split('\\').filter(Boolean)].join('/');
  }

  toHost(path: string): string {
    const [head, drive] = GUEST.exec(path) ?? [];
    if (!head || !drive) return path;
    const rest = path.slice(head.length).replaceAll('/', '\\');
    return drive === 'unc' ? `\\\\${rest}` : `${drive.toUpperCase()}:\\${rest}`;
  }

  argument(word: string): string {
    // An expression with an escape in it has quotes. A path has one only at its end, where PowerShell left it.
    if (GUEST.test(word) || word.slice(0, -1).includes('"')) return word;
    const [, option = '', value = word] = /^(--[\w-]+=)(.*)$/s.exec(word) ?? [];
    return option + (/^([a-z]:[\\/]|[\\/])/i.test(value) ? this.toGuest(value) : value.replaceAll('\\', '/'));
  }

  output(text: string): string {
    return text.replace(GUEST_IN_TEXT, (found: string, at: number) => {
      if (found.startsWith('file:'))
        return this.uriToHost(found).replace(/^(file:\/\/\/)(\w)%3A/, upperDrive);
      // In JSON a backslash needs its escape.
      const line = text.slice(text.lastIndexOf('\n', at) + 1, at);
      const isInJson = /^\s*[[{]*\s*"/.test(line);
      return isInJson ? this.toHostInJson(found) : this.toHost(found);
    });
  }

  incoming(message: string): string {
    return mapStrings(message, (text, key) => {
      if (/^file:\/\//i.test(text)) return this.uriToGuest(text);
      return PATHS.has(key) || ABSOLUTE.test(text) ? this.argument(text) : text;
    });
  }

  outgoing(message: string): string {
    return mapStrings(message, (text, key) => {
      if (PROSE.has(key)) return this.output(text);
      return text.startsWith('file:///') ? this.uriToHost(text) : this.toHost(text);
    });
  }

  private toHostInJson(escaped: string): string {
    return this.toHost(escaped.replaceAll('\\', '\0')).replaceAll('\\', '\\\\').replaceAll('\0', '\\');
  }

  private uriToGuest(uri: string): string {
    const [, drive, onDrive = ''] = /^file:\/\/(?:localhost)?\/([a-z])(?::|%3A)(.*)$/is.exec(uri) ?? [];
    const [, server, share, onShare = ''] = /^file:\/\/(?:\/\/)?([^/]+)\/([^/]+)(.*)$/is.exec(uri) ?? [];
    let guest: string;
    if (drive) {
      this.toGuest(`${drive}:\\`);
      guest = `file:///${drive.toLowerCase()}%3A${onDrive}`;
    } else if (server && share) {
      this.toGuest(`\\\\${decoded(server)}\\${decoded(share)}`);
      guest = `file:///unc%3A/${server.toLowerCase()}/${share}${onShare}`;
    } else return uri;
    this.spellings.set(guest, uri);
    return guest;
  }

  private uriToHost(uri: string): string {
    return this.spellings.get(uri) ?? uri.replace(/^file:\/\/\/unc%3A\//, 'file://');
  }
}

const upperDrive = (_: string, scheme: string, drive: string) => `${scheme}${drive.toUpperCase()}:`;

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** Names of members are mapped too, since a workspace edit is keyed by URI. */
function mapStrings(message: string, map: (text: string, key: string) => string): string {
  const walk = (value: unknown, key: string): unknown => {
    if (typeof value === 'string') return TEXTS.has(key) ? value : map(value, key);
    if (Array.isArray(value)) return value.map((item) => walk(item, key));
    if (value === null || typeof value !== 'object') return value;
    return Object.fromEntries(Object.entries(value).map(([name, part]) => [map(name, ''), walk(part, name)]));
  };
  try {
    return JSON.stringify(walk(JSON.parse(message), ''));
  } catch {
    return message; // The server says what is wrong with it.
  }
}

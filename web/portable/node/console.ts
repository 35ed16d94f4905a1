/** The streams that the command writes to. */

import fs from 'node:fs';
import { Socket } from 'node:net';
import { WriteStream } from 'node:tty';

/** What `fstat` gives as the device number of `NUL` on Windows. */
const NUL = 0x15 << 16;

/**
 * Whether a stream is a Windows console that Node has taken for a file. Electron opens its console for writing
 * only, and asking whether a handle is a console takes the right to read. Bytes then arrive in the wrong code page.
 */
function isHiddenConsole(descriptor: number, stream: object): boolean {
  // Pipes and recognised terminals are sockets.
  if (process.platform !== 'win32' || stream instanceof Socket) return false;
  try {
    const status = fs.fstatSync(descriptor);
    return status.isCharacterDevice() && status.rdev !== NUL;
  } catch {
    return true; // A console cannot answer what is asked of a file.
  }
}

/** Standard output or error. A console is opened anew if that is needed for Node to see it as one. */
export function standardStream(descriptor: 1 | 2): NodeJS.WriteStream {
  const stream = descriptor === 1 ? process.stdout : process.stderr;
  try {
    return isHiddenConsole(descriptor, stream)
      ? new WriteStream(fs.openSync('\\\\.\\CONOUT$', 'r+'))
      : stream;
  } catch {
    return stream; // The process has no console.
  }
}

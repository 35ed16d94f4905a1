/** Messages behind a Content-Length header, as both protocols send them. */

export const framed = (message: string) => `Content-Length: ${Buffer.byteLength(message)}\r\n\r\n${message}`;

/** Gives a function to feed a stream's chunks to. Lines that are no header are passed over. */
export function unframer(onMessage: (message: string) => void): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let size = 0;
  let length: number | undefined;
  let isInBody = false;
  return (chunk) => {
    chunks.push(chunk);
    size += chunk.length;
    if (isInBody && size < (length ?? 0)) return;
    let rest = Buffer.concat(chunks);
    for (;;) {
      const end = isInBody ? (length ?? 0) : rest.indexOf('\n') + 1 || Number.POSITIVE_INFINITY;
      if (end > rest.length) break;
      const text = rest.toString('utf8', 0, end);
      rest = rest.subarray(end);
      if (isInBody) {
        [isInBody, length] = [false, undefined];
        onMessage(text);
      } else {
        const header = /content-length:\s*(\d{1,10})/i.exec(text);
        if (header) length = Number(header[1]);
        else isInBody = length !== undefined && !text.trim();
      }
    }
    [chunks, size] = [[rest], rest.length];
  };
}

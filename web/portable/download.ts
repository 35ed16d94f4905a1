/** The bundle's own `fetch`, which Pyodide's loader gets too: it counts bytes and unpacks the interpreter. */

export const downloads = { onBytes(_count: number): void {}, onFailure(_error: Error): void {} };

async function download(address: string | URL): Promise<Response> {
  // Few hosts compress WebAssembly. The ending is not `.gz`, which some would unpack on the way.
  const isPacked = String(address).endsWith('.wasm');
  const url = isPacked ? `${address}.gzip` : address;
  const failed = (cause: unknown) => {
    const error = new Error(`could not load ${url}: ${cause}`);
    // Pyodide only logs a failure, and waits for ever.
    downloads.onFailure(error);
    return error;
  };
  try {
    const response = await globalThis.fetch(url);
    if (!response.ok || !response.body) throw `status ${response.status}`;
    const counted = response.body.pipeThrough(
      new TransformStream({
        transform(chunk, next) {
          downloads.onBytes(chunk.length);
          next.enqueue(chunk);
        },
      }),
    );
    const whole = await new Response(
      isPacked ? counted.pipeThrough(new DecompressionStream('gzip')) : counted,
    ).arrayBuffer();
    return new Response(whole, { headers: isPacked ? { 'Content-Type': 'application/wasm' } : {} });
  } catch (cause) {
    throw failed(cause);
  }
}

export { download as fetch };

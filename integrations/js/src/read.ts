/** A file's content, or where it is. In Node, a string that is no URL is a path. */
export type Source = ArrayBufferLike | ArrayBufferView | Blob | Response | URL | string;

type Bytes = Uint8Array<ArrayBuffer>;

/** Bundlers leave an import alone if they can't see its name. */
const FILE_SYSTEM = "node:fs/promises";

/** Electron's windows have a `process` too, but their paths start from the page. */
function isNode(): boolean {
  return typeof process === "object" && process.release?.name === "node" && process.type !== "renderer";
}

declare const process: { release?: { name: string }; type?: string } | undefined;

async function readFile(place: URL | string): Promise<Bytes> {
  const files = (await import(/* @vite-ignore */ /* webpackIgnore: true */ FILE_SYSTEM)) as {
    readFile(place: URL | string): Promise<Bytes>;
  };
  return files.readFile(place);
}

async function readPlace(place: URL | string): Promise<Bytes> {
  const address = String(place);
  if (isNode() && !/^(https?|data|blob):/i.test(address)) {
    return readFile(/^file:/i.test(address) ? new URL(address) : address);
  }
  return readResponse(await fetch(place));
}

async function readResponse(response: Response): Promise<Bytes> {
  if (!response.ok) {
    throw new Error(`cannot read ${response.url}: the status is ${String(response.status)}`);
  }
  return new Uint8Array(await response.arrayBuffer());
}

/** A buffer from another frame, or from outside a test's sandbox, fails `instanceof`. */
function isBuffer(source: unknown): source is ArrayBuffer {
  return Object.prototype.toString.call(source).endsWith("ArrayBuffer]");
}

/** What a message calls `source`, unless it is bytes alone. */
export function nameOf(source: Source): string | undefined {
  const isPlace = typeof source === "string" || source instanceof URL;
  const { name, url } = (isPlace ? { url: String(source) } : Object(source)) as { name?: string; url?: string };
  // A `data:` URL is the whole file.
  return [name, url].find((text) => text && !/^data:/i.test(text));
}

export async function read(source: Source): Promise<Bytes> {
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer as ArrayBuffer, source.byteOffset, source.byteLength);
  }
  if (isBuffer(source)) return new Uint8Array(source);
  if (typeof source === "string" || source instanceof URL) return readPlace(source);
  if (source instanceof Blob) return new Uint8Array(await source.arrayBuffer());
  if (source instanceof Response) return readResponse(source);
  throw new TypeError("expected the bytes of a file, its URL, a Blob or a Response");
}

import { bindings } from "../dist/runtime.js";
import { Morphology } from "./morphology.js";
import { nameOf, read, type Source } from "./read.js";

export type { Morphology, OwnWord, ParadigmOptions } from "./morphology.js";
export type { Source } from "./read.js";
export type * from "./results.js";

export interface LoadOptions {
  /** The package's `runtime.wasm`, for a site that doesn't serve it beside the script. */
  runtime?: Source | WebAssembly.Module;
}

/** The module is compiled once, and each grammar gets an instance of it. */
let shared: Promise<WebAssembly.Module> | undefined;

async function compile(source: Source | WebAssembly.Module): Promise<WebAssembly.Module> {
  if (source instanceof WebAssembly.Module) return source;
  return read(source).then((bytes) => WebAssembly.compile(bytes)).catch(naming(source));
}

function sharedModule(): Promise<WebAssembly.Module> {
  shared ??= compile(new URL("./runtime.wasm", import.meta.url)).catch((error: unknown) => {
    // The network may be back by the next call.
    shared = undefined;
    throw error;
  });
  return shared;
}

/** Throws an error again, with the name of `source` if its message lacks that. */
function naming(source: Source): (error: unknown) => never {
  return (error) => {
    const name = nameOf(source);
    if (name === undefined || !(error instanceof Error) || error.message.includes(name)) throw error;
    throw new Error(`cannot load ${name}: ${error.message}`, { cause: error });
  };
}

/**
 * Opens a `.tables` file, which `fstc compile` makes. There is nothing to close.
 *
 * It rejects with an `Error` that names the file if that can't be read, or is not a whole, sound one.
 */
export async function load(tables: Source, options: LoadOptions = {}): Promise<Morphology> {
  const compiling = options.runtime ? compile(options.runtime) : sharedModule();
  const [bytes, module] = await Promise.all([read(tables).catch(naming(tables)), compiling]);
  const runtime = bindings();
  // The asynchronous way looks for `Response`, and Node takes longer to load that than a grammar.
  runtime.initSync({ module });
  try {
    return new Morphology(new runtime.Grammar(bytes));
  } catch (error) {
    return naming(tables)(error);
  }
}

import { isAllocationFailure, MemoryError } from "../base/errors.js";
import { compileWasm, readWasm, reservingLittle } from "../platform/wasm-file.js";

/** What every module of wasm/ exports, from wasm/memory.h and Emscripten. */
interface Basics {
  memory: WebAssembly.Memory;
  _initialize(): void;
  allocate(bytes: number): number;
  release(address: number): void;
}

const PAGE_BYTES = 2 ** 16;
/** One short of 4 GB, which the allocator would take for a size of 0. */
const MOST_PAGES = 2 ** 16 - 1;

const modules = new Map<string, WebAssembly.Module>();

function compiled(name: string): WebAssembly.Module {
  if (!modules.has(name)) modules.set(name, compileWasm(readWasm(name)));
  return modules.get(name) as WebAssembly.Module;
}

function instantiated(module: WebAssembly.Module, imports: WebAssembly.Imports): WebAssembly.Instance {
  try {
    return reservingLittle(() => new WebAssembly.Instance(module, imports));
  } catch (error) {
    if (!isAllocationFailure(error)) throw error;
    const hint = "raise 'ulimit -v', or start Node with --disable-wasm-trap-handler, which needs less";
    throw new MemoryError(`there is no address space for the solver's memory; ${hint}`);
  }
}

/** A module of wasm/ with a memory of its own, so that nothing is left behind when it fails or is dropped. */
export class WasmInstance<Exports> {
  readonly exports: Exports & Basics;

  constructor(
    name: string,
    readonly module = compiled(name),
    /** The functions that the module imports, beyond those that all do. */
    host: Record<string, (...values: number[]) => void> = {},
  ) {
    const imports: Record<string, Record<string, (...values: number[]) => void>> = {};
    for (const entry of WebAssembly.Module.imports(module)) {
      (imports[entry.module] ??= {})[entry.name] = (...values) => {
        if (entry.name in host) return host[entry.name](...values);
        if (entry.name === "emscripten_notify_memory_growth") return this.growAhead();
        if (entry.name === "outOfMemory")
          throw new MemoryError("the solver needs more memory than WebAssembly's 4 GB, or than the system grants");
        throw new Error(`${name}.wasm failed in ${entry.name}`);
      };
    }
    this.exports = instantiated(module, imports).exports as unknown as Exports & Basics;
    this.exports._initialize();
  }

  /** The allocator asks for just what it needs, and each request is slow. Pages cost nothing until they are used. */
  private growAhead(): void {
    const { memory } = this.exports;
    const pages = memory.buffer.byteLength / PAGE_BYTES;
    try {
      memory.grow(Math.min(pages, MOST_PAGES - pages));
    } catch {
      // The allocator has what it asked for, and reports the failure if it comes to need more.
    }
  }

  /** Takes over the memory of another instance of the module. */
  restore(snapshot: Uint8Array): void {
    const { memory } = this.exports;
    memory.grow(Math.max(0, Math.ceil((snapshot.length - memory.buffer.byteLength) / PAGE_BYTES)));
    this.bytes(0, snapshot.length).set(snapshot);
  }

  /** Copies the arrays into the module's memory for the time of a call. */
  withArrays<T>(arrays: (Int32Array | Float64Array | Uint8Array)[], call: (...addresses: number[]) => T): T {
    const addresses = arrays.map(({ buffer, byteOffset, byteLength }) => {
      const address = this.exports.allocate(byteLength);
      this.bytes(address, byteLength).set(new Uint8Array(buffer, byteOffset, byteLength));
      return address;
    });
    const result = call(...addresses);
    for (const address of addresses) this.exports.release(address);
    return result;
  }

  /** Views last until the next call into the module, which may grow its memory. Addresses above 2 GB come negative. */
  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.exports.memory.buffer, address >>> 0, length);
  }

  integers(address: number, length: number): Int32Array {
    return new Int32Array(this.exports.memory.buffer, address >>> 0, length);
  }
}

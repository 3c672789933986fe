/**
 * Instantiates wasmoon's build of Lua without wasmoon's JavaScript, which would give it a file system and a shell, and
 * can only start asynchronously. Every system call is missing here, so nothing that a script does can make one.
 */
import type { Control } from "../../base/control.js";
import { MemoryError } from "../../base/errors.js";
import { reservingLittle } from "../../platform/wasm-file.js";

export type State = number;

type CFunction = (...args: (number | bigint)[]) => number;
export type LuaExports = Record<`lua${string}` | "malloc" | "free", CFunction> & { memory: WebAssembly.Memory };
type Emscripten = Record<
  "stackSave" | "stackRestore" | "setThrew" | "emscripten_stack_init" | "__wasm_call_ctors",
  CFunction
> & {
  __indirect_function_table: WebAssembly.Table;
};

const PAGE = 2 ** 16;
const MOST_BYTES = 2 ** 31;
const LONG_JUMP = Symbol("longjmp");

/** `(module (func (export "f") (import "e" "f") (param i32) (result i32)))`, since a table takes no JavaScript function. */
const WRAPPER = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 6, 1, 96, 1, 127, 1, 127, 2, 7, 1, 1, 101, 1, 102, 0, 0, 7, 5, 1, 1, 102, 0, 0,
];

/** `hostFunction` is `host` as a C function. */
export function instantiate(
  wasm: Uint8Array<ArrayBuffer>,
  control: Control,
  host: (state: State) => number,
): { api: LuaExports; hostFunction: number } {
  const provided: Record<string, (...args: number[]) => unknown> = {
    invoke_vii(index, a, b) {
      const stack = api.stackSave();
      try {
        table.get(index)(a, b);
      } catch (error) {
        if (error !== LONG_JUMP) throw error;
        api.stackRestore(stack);
        api.setThrew(1, 0);
      }
    },
    _emscripten_throw_longjmp() {
      throw LONG_JUMP;
    },
    emscripten_resize_heap(bytes) {
      const [needed, held] = [bytes >>> 0, api.memory.buffer.byteLength];
      if (needed > MOST_BYTES) return 0;
      api.memory.grow(Math.ceil((Math.min(MOST_BYTES, Math.max(needed, 1.25 * held)) - held) / PAGE));
      control.checkpoint();
      return 1;
    },
    environ_sizes_get(count, bytes) {
      for (const pointer of [count, bytes]) new DataView(api.memory.buffer).setUint32(pointer, 0);
      return 0;
    },
    environ_get: () => 0,
    emscripten_date_now: Date.now,
    _emscripten_get_now_is_monotonic: () => 1,
    abort() {
      throw new MemoryError("the Lua script needs more memory than it can have");
    },
  };
  const module = new WebAssembly.Module(wasm);
  const imports: Record<string, WebAssembly.ModuleImports> = {};
  for (const { module: space, name } of WebAssembly.Module.imports(module)) {
    (imports[space] ??= {})[name] = provided[name] ?? (() => missing(name));
  }
  const api = reservingLittle(() => new WebAssembly.Instance(module, imports)).exports as LuaExports & Emscripten;
  const table = api.__indirect_function_table;
  control.meter?.("script", () => api.memory.buffer.byteLength);
  api.emscripten_stack_init();
  api.__wasm_call_ctors();
  const wrapper = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(WRAPPER)), { e: { f: host } });
  const hostFunction = table.grow(1);
  table.set(hostFunction, wrapper.exports.f);
  return { api, hostFunction };
}

function missing(name: string): never {
  throw new Error(`Lua has tried to call ${name}`);
}

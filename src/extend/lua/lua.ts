import type { Control } from "../../base/control.js";
import { MemoryError } from "../../base/errors.js";
import { Misuse, type Interpreter, type Order, type Report, type Request, type Serve } from "../interpreter.js";
import { instantiate, type LuaExports, type State } from "./machine.js";

/** wasmoon's build of Lua, and the text of our Lua files, which are its prelude. */
export interface LuaFiles {
  wasm: Uint8Array<ArrayBuffer>;
  chunks: string[];
}

enum Type {
  Boolean = 1,
  Number = 3,
  String = 4,
  Table = 5,
}
const REGISTRY = -1_001_000;
const LIBRARIES = {
  _G: "base",
  coroutine: "coroutine",
  table: "table",
  string: "string",
  utf8: "utf8",
  math: "math",
  os: "os",
  debug: "debug",
} as const;
/** Only a table that contains itself is deeper than JavaScript's stack allows. */
const DEEPEST = 2000;

const describe = (): string => "running the script";
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];

/** Lua's whole world is one function, to which it hands plain data. */
export class Lua implements Interpreter {
  private readonly api: LuaExports;
  /** The coroutine that is running. */
  private state: State;
  private readonly obeyer: bigint;

  constructor({ wasm, chunks }: LuaFiles, control: Control, serve: Serve) {
    const requests: Serve = (request) => (request[0] === "count" ? control.checkpoint(describe) : serve(request));
    const { api, hostFunction } = instantiate(wasm, control, (state) => this.answer(state, requests));
    this.api = api;
    const state = (this.state = api.luaL_newstate());
    for (const [name, library] of Object.entries(LIBRARIES)) {
      api[`luaopen_${library}`](state);
      this.withText(name, (text) => api.lua_setglobal(state, text));
    }
    // Each chunk takes what the one before it returns: the first the host's function, and the last gives the obeyer.
    for (const chunk of chunks.toReversed()) {
      this.withText("=clingo", (name) =>
        this.withText(chunk, (text, size) => api.luaL_loadbufferx(state, text, size, name, 0)),
      );
    }
    api.lua_pushcclosure(state, hostFunction, 0);
    chunks.forEach(() => this.call());
    this.obeyer = BigInt(api.luaL_ref(state, REGISTRY));
  }

  obey(order: Order): Report {
    const { api, state } = this;
    api.lua_checkstack(state, 2);
    api.lua_rawgeti(state, REGISTRY, this.obeyer);
    this.push(order);
    this.call();
    const report = this.pop() as Report;
    if (report[0] === "failed" && report[1] === "not enough memory") throw outOfMemory();
    return report;
  }

  /** The prelude catches the errors of scripts. */
  private call(): void {
    if (this.api.lua_pcallk(this.state, 1, 1, 0, 0, 0) === 0) return;
    const message = String(this.pop());
    throw message === "not enough memory" ? outOfMemory() : new Error(`Lua's prelude has failed: ${message}`);
  }

  private answer(state: State, serve: Serve): number {
    const outer = this.state;
    this.state = state;
    try {
      const request = Array.from({ length: this.api.lua_gettop(state) }, () => this.pop()).reverse();
      this.push(serve(request as Request));
      return 1;
    } finally {
      this.state = outer;
    }
  }

  private withText(text: string, use: (pointer: number, size: number) => unknown): void {
    const { api } = this;
    const pointer = api.malloc(3 * text.length + 1) >>> 0;
    if (pointer === 0) throw outOfMemory();
    const bytes = new Uint8Array(api.memory.buffer, pointer, 3 * text.length + 1);
    const { written } = encoder.encodeInto(text, bytes);
    bytes[written] = 0;
    use(pointer, written);
    api.free(pointer);
  }

  private push(value: unknown): void {
    const { api, state } = this;
    api.lua_checkstack(state, 3);
    if (value === undefined || value === null) api.lua_pushnil(state);
    else if (typeof value === "boolean") api.lua_pushboolean(state, +value);
    else if (Number.isInteger(value)) api.lua_pushinteger(state, BigInt(value as number));
    else if (typeof value === "number") api.lua_pushnumber(state, value);
    else if (typeof value === "string") this.withText(value, (text, size) => api.lua_pushlstring(state, text, size));
    else {
      const entries = Array.isArray(value) ? value.map((item, i) => [i + 1, item]) : Object.entries(value);
      api.lua_createtable(state, Array.isArray(value) ? value.length : 0, 0);
      for (const [key, item] of entries) {
        this.push(key);
        this.push(item);
        api.lua_rawset(state, -3);
      }
    }
  }

  private pop(depth = 0): unknown {
    const value = this.top(depth);
    this.api.lua_settop(this.state, -2);
    return value;
  }

  /** A table is a list, or else a symbol. */
  private top(depth: number): unknown {
    const { api, state } = this;
    const type = api.lua_type(state, -1);
    if (type === Type.Boolean) return api.lua_toboolean(state, -1) !== 0;
    if (type === Type.Number) return api.lua_tonumberx(state, -1, 0);
    if (type !== Type.String && type !== Type.Table) return undefined;
    const length = Number(api.lua_rawlen(state, -1));
    if (type === Type.String) {
      const pointer = api.lua_tolstring(state, -1, 0) >>> 0;
      return decoder.decode(new Uint8Array(api.memory.buffer, pointer, length));
    }
    if (depth > DEEPEST) throw new Misuse("a term is nested too deeply to leave Lua", "give it in parts");
    const field = (key: string | number): unknown => (this.push(key), api.lua_rawget(state, -2), this.pop(depth + 1));
    const name = length === 0 ? field("name") : undefined;
    return name === undefined ? Array.from({ length }, (_, i) => field(i + 1)) : { name, args: field("args") };
  }
}

function outOfMemory(): MemoryError {
  return new MemoryError("the Lua script needs more memory than it can have");
}

/** The worker's side of functions and scripts. */
import { inputError } from "../../base/errors.js";
import { Misuse, type Report } from "../../extend/interpreter.js";
import { functionsOnly } from "../../extend/javascript.js";
import { Lua } from "../../extend/lua/lua.js";
import type { Surroundings } from "../../extend/scripts.js";
import type { Term } from "../../extend/terms.js";
import { bytesOf } from "../../platform/wasm-inline.js";
import type { LuaEngine, SourceFile } from "../types.js";
import type { Channel } from "./channel.js";

const POLL_MILLISECONDS = 50;
const LUA_SCRIPT = /#script\s*\(\s*lua/;

/** The thread keeps it for later calls. */
let engine: LuaEngine | undefined;
let spareBoard: SharedArrayBuffer | undefined;

/** Loading cannot wait for the caller, so this comes first. */
export async function fetchLua(files: readonly SourceFile[], channel: Channel): Promise<void> {
  if (!engine && files.some(({ text }) => LUA_SCRIPT.test(text)))
    engine = await channel.ask<LuaEngine>({ kind: "lua" });
}

/** The function is the caller's, and so runs on the caller's thread. */
function callBack(name: string, args: Term[], channel: Channel): Report {
  let board = spareBoard ?? new SharedArrayBuffer(1 << 16);
  // If a limit ends the wait, the late reply must not reach another call.
  spareBoard = undefined;
  for (;;) {
    const size = new Int32Array(board, 0, 1).fill(0);
    channel.send({ kind: "call", name, args, board });
    while (Atomics.load(size, 0) === 0) {
      if (Atomics.wait(size, 0, 0, POLL_MILLISECONDS) === "timed-out") channel.checkpoint();
    }
    if (4 + size[0] > board.byteLength) board = new SharedArrayBuffer(4 + size[0]);
    else
      return JSON.parse(new TextDecoder().decode(new Uint8Array((spareBoard = board), 4, size[0]).slice())) as Report;
  }
}

export function surroundingsOf(channel: Channel, hasFunctions: boolean): Surroundings {
  return {
    start: (language, serve) => {
      if (language === "python")
        throw new Misuse(
          "the library and the playground do not run Python",
          "use Lua, or the command with --allow-scripts",
        );
      if (engine) return new Lua({ wasm: bytesOf(engine.wasm), chunks: engine.chunks }, channel, serve);
      throw new Misuse(
        "Lua is not in this bundle",
        'import { lua } from "wasmodels/lua", and give it as the option lua',
      );
    },
    functions: hasFunctions ? functionsOnly((name, args) => callBack(name, args, channel)) : undefined,
    print: (text) => channel.print(text),
  };
}

/** The calls that have made a session. Making it again must give the same values. */
export class Transcript {
  private kept: number;
  private position = 0;

  constructor(private readonly calls: string[]) {
    this.kept = calls.length;
  }

  note(call: string): void {
    const earlier = this.calls[this.position];
    if (this.position++ >= this.kept) return void (this.calls[this.position - 1] = call);
    if (call === earlier) return;
    const message = `the session was ground again after a failure, and got ${call} in place of ${earlier}`;
    throw inputError("script-failed", message, "make a new session");
  }

  /** Call after each change that has succeeded. Gives the calls that it has made. */
  keep(): string[] {
    return this.calls.slice(this.kept, (this.kept = this.position));
  }

  rewind(): void {
    this.position = 0;
  }
}

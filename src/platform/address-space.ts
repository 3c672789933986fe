/** Living within `ulimit -v`. V8 reserves 10 GB of addresses for each WebAssembly memory, and 4 GB without its trap handler. */
import { inputError } from "../base/errors.js";
import { ulimit } from "./ulimit.js";
import { withV8Flag } from "./v8-flag.js";

const NO_TRAP_HANDLER = "--disable-wasm-trap-handler";
const KILOBYTES = { node: 2_000_000, thread: 5_000_000 };
/** Of 64 KB. */
const PAGES = { atFirst: 2 ** 11, most: 2 ** 16 };

let hasThreads = false;

const limitKilobytes = (): number => ulimit("address space") / 1024;

/** Whether memory that is reserved and never written costs nothing. */
export function hasFreeAddresses(): boolean {
  return process.platform === "linux" && limitKilobytes() === Infinity;
}

/** What a new Node process needs under this one's limit. */
export function addressSpaceFlags(): string[] {
  return limitKilobytes() < Infinity ? [NO_TRAP_HANDLER] : [];
}

/** Refuses threads that the limit has no room for, since V8 would abort. */
export function makeRoomForThreads(threads: number): void {
  if (threads === 1) return;
  const needed = KILOBYTES.node + threads * KILOBYTES.thread;
  if (limitKilobytes() < needed) {
    throw inputError(
      "out-of-memory",
      `${threads} threads need more address space than 'ulimit -v ${limitKilobytes()}' allows`,
      `leave --threads out, or raise the limit to ${needed}; --memory-limit bounds the memory that is really used`,
    );
  }
  hasThreads = true;
}

/**
 * Under a limit, has the memory that `instantiate` makes reserve little, and move when it outgrows that. A few would
 * otherwise leave no addresses for anything else. The flag holds for the whole process, so threads must do without.
 */
export function reservingLittle<T>(instantiate: () => T): T {
  if (limitKilobytes() === Infinity || hasThreads || !process.getBuiltinModule("node:worker_threads").isMainThread) {
    return instantiate();
  }
  return withV8Flag("wasm-max-mem-pages", PAGES.atFirst, PAGES.most, instantiate);
}

import { readFileSync } from "node:fs";

let table: string | undefined;

/** This process's soft limit, in seconds or bytes. Only Linux tells it without starting a program to ask. */
export function ulimit(resource: "cpu time" | "address space"): number {
  try {
    table ??= readFileSync("/proc/self/limits", "latin1");
  } catch {
    table = "";
  }
  return Number(new RegExp(`^Max ${resource} +(\\d+)`, "m").exec(table)?.[1] ?? Infinity);
}

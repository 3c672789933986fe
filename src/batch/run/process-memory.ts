import { existsSync, readFileSync } from "node:fs";

/** Only Linux tells the memory of another process without starting a program to ask. */
export const canWatchMemory = (): boolean => existsSync("/proc/self/status");

function procFile(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "latin1");
  } catch {
    return "";
  }
}

/** What a process and its descendants hold now (VmRSS) or have held (VmHWM). 0 if that cannot be seen. */
export function treeMegabytes(pid: number, field: "VmRSS" | "VmHWM"): number {
  const kilobytes = new RegExp(`^${field}:\\s*(\\d+)`, "m").exec(procFile(`${pid}/status`))?.[1] ?? 0;
  const children = procFile(`${pid}/task/${pid}/children`).split(" ").filter(Boolean);
  return children.reduce((sum, child) => sum + treeMegabytes(Number(child), field), Number(kilobytes) / 1024);
}

/** False too if that cannot be seen. */
export const isSuspended = (pid: number): boolean => /^State:\s*T/m.test(procFile(`${pid}/status`));

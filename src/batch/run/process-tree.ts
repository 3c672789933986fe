/** What Linux tells of a process and its descendants. Elsewhere all is 0. */
import { existsSync, readdirSync, readFileSync } from "node:fs";

/** USER_HZ, on every architecture that Node runs on. */
const TICKS_PER_SECOND = 100;

/** Other systems tell of another process only by starting a program to ask. */
export const canWatchProcesses = (): boolean => existsSync("/proc/self/status");

function procFile(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "latin1");
  } catch {
    return "";
  }
}

function threadsOf(pid: number): string[] {
  try {
    return readdirSync(`/proc/${pid}/task`);
  } catch {
    return [];
  }
}

function childrenOf(pid: number, threads = threadsOf(pid)): number[] {
  return threads.flatMap((thread) => procFile(`${pid}/task/${thread}/children`).split(" ").filter(Boolean).map(Number));
}

/** The process first, and each other after its parent. */
export const treeOf = (pid: number): number[] => [pid, ...childrenOf(pid).flatMap(treeOf)];

/** What the processes hold now (VmRSS) or have held (VmHWM). */
export function megabytesOf(pids: readonly number[], field: "VmRSS" | "VmHWM"): number {
  const pattern = new RegExp(`^${field}:\\s*(\\d+)`, "m");
  return pids.reduce((sum, pid) => sum + Number(pattern.exec(procFile(`${pid}/status`))?.[1] ?? 0) / 1024, 0);
}

/** User and system time of the process itself, and of the descendants that it has waited for. */
function cpuOf(pid: number): { own: number; reaped: number } {
  const stat = procFile(`${pid}/stat`);
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  const seconds = (at: number): number => (Number(fields[at]) + Number(fields[at + 1]) || 0) / TICKS_PER_SECOND;
  return { own: seconds(11), reaped: seconds(13) };
}

/** The CPU time of the processes that this one starts from now on. */
export class ChildrenCpu {
  private readonly reapedBefore = cpuOf(process.pid).reaped;
  /** Nobody is told the time of a process that is orphaned, so the last reading of each is kept. */
  private readonly lastSeen = new Map<number, number>();
  seconds = 0;

  /** `living` has parents before their children, so that one which is reaped meanwhile does not count twice. */
  read(living = childrenOf(process.pid, [String(process.pid)]).flatMap(treeOf)): number {
    let accounted = cpuOf(process.pid).reaped - this.reapedBefore;
    for (const pid of living) {
      const { own, reaped } = cpuOf(pid);
      accounted += own + reaped;
      this.lastSeen.set(pid, Math.max(own, this.lastSeen.get(pid) ?? 0));
    }
    const seen = [...this.lastSeen.values()].reduce((sum, seconds) => sum + seconds, 0);
    return (this.seconds = Math.max(this.seconds, accounted, seen));
  }
}

/** False too if that cannot be seen. */
export const isSuspended = (pid: number): boolean => /^State:\s*T/m.test(procFile(`${pid}/status`));

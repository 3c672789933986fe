import type { ChildProcess } from "node:child_process";

/** Ends the whole process group, since the command may be a script that has started the real program. */
export function killGroup(child: ChildProcess, signal: NodeJS.Signals = "SIGKILL"): void {
  if (child.pid === undefined) return;
  try {
    process.kill(-child.pid, signal);
  } catch {
    // The group has ended already, or the platform has no groups.
    child.kill(signal);
  }
}

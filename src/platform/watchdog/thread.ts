/** The entry point of a watchdog's thread. */
import { createRequire } from "node:module";
import { constants } from "node:os";
import { workerData } from "node:worker_threads";
import { OTHER_STOP_SIGNALS } from "../signals.js";
import { Alarm, awakeSeconds, cpuSeconds, Slot, suspendedPart, type Orders } from "./board.js";

const ROUND_MS = 5;
/** Lets the main thread, if it is free, first end a solver that it has started. */
const ORPHAN_GRACE_MS = 500;

const { board, parent } = workerData as Orders;

/** Node tells only the main thread of signals, and only when that is idle. Its own binding has neither restriction. */
function hearSignals(): void {
  try {
    const { Signal } = createRequire(import.meta.url)("internal/test/binding").internalBinding("signal_wrap");
    const onsignal = (): void => void (board[Slot.Alarm] ||= Alarm.Signal);
    for (const name of OTHER_STOP_SIGNALS.filter((each) => each in constants.signals)) {
      Object.assign(new Signal(), { onsignal }).start(constants.signals[name]);
    }
  } catch {
    // On a Node without the binding, these signals end the process without a summary, or wait for its event loop.
  }
}

function round(): void {
  const now = process.uptime();
  board[Slot.SuspendedSeconds] += board[Slot.LastRound] && suspendedPart(now - board[Slot.LastRound]);
  board[Slot.LastRound] = now;
  if (process.memoryUsage.rss() > board[Slot.MostBytes]) board[Slot.Alarm] ||= Alarm.Memory;
  if (awakeSeconds(board) > board[Slot.Deadline]) board[Slot.Alarm] ||= Alarm.Time;
  if (board[Slot.CpuDeadline] < Infinity && cpuSeconds() > board[Slot.CpuDeadline]) board[Slot.Alarm] ||= Alarm.Time;
  if (board[Slot.Alarm] && board[Slot.IsBreakable]) {
    board[Slot.IsBreakable] = 0;
    process.kill(process.pid, "SIGINT");
  }
  if (parent && process.ppid !== parent) setTimeout(() => process.kill(process.pid, "SIGKILL"), ORPHAN_GRACE_MS);
}

hearSignals();
round();
setInterval(round, ROUND_MS);

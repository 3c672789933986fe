/** The entry point of a watchdog's thread. */
import { createRequire } from "node:module";
import { constants } from "node:os";
import { workerData } from "node:worker_threads";
import { STOP_SIGNALS } from "../signals.js";
import { Alarm, awakeSeconds, Slot, suspendedPart, type Orders } from "./board.js";

const ROUND_MS = 5;
/** Lets the main thread, if it is free, first end a solver that it has started. */
const ORPHAN_GRACE_MS = 500;

const { board, parent } = workerData as Orders;

/** Node tells only the main thread of signals, and only when that is idle. Its own binding has neither restriction. */
function hearSignals(): void {
  try {
    const { Signal } = createRequire(import.meta.url)("internal/test/binding").internalBinding("signal_wrap");
    const onsignal = (): void => void (board[Slot.Alarm] ||= Alarm.Signal);
    // SIGINT is vm's, which does not hand it back properly while another thread listens.
    for (const name of STOP_SIGNALS.filter((each) => each !== "SIGINT" && each in constants.signals)) {
      Object.assign(new Signal(), { onsignal }).start(constants.signals[name]);
    }
    board[Slot.HearsSignals] = 1;
  } catch {
    // On a Node without the binding, these signals end a busy process without a summary.
  }
}

function round(): void {
  const now = process.uptime();
  board[Slot.SuspendedSeconds] += board[Slot.LastRound] && suspendedPart(now - board[Slot.LastRound]);
  board[Slot.LastRound] = now;
  if (process.memoryUsage.rss() > board[Slot.MostBytes]) board[Slot.Alarm] ||= Alarm.Memory;
  if (awakeSeconds(board) > board[Slot.Deadline]) board[Slot.Alarm] ||= Alarm.Time;
  if (board[Slot.Alarm] && board[Slot.IsBreakable]) {
    board[Slot.IsBreakable] = 0;
    process.kill(process.pid, "SIGINT");
  }
  if (parent && process.ppid !== parent) setTimeout(() => process.kill(process.pid, "SIGKILL"), ORPHAN_GRACE_MS);
}

hearSignals();
setInterval(round, ROUND_MS);

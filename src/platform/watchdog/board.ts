/** The numbers that a watchdog's thread shares with the thread that it watches. */
export enum Slot {
  /** The process's age at the thread's last round; 0 until it hears signals. */
  LastRound,
  SuspendedSeconds,
  /** On the clock of `awakeSeconds`. */
  Deadline,
  /** On the clock of `cpuSeconds`. */
  CpuDeadline,
  MostBytes,
  /** Whether SIGINT would end the code that is running. */
  IsBreakable,
  Alarm,
}

export enum Alarm {
  None,
  Signal,
  Time,
  Memory,
}

export interface Orders {
  board: Float64Array;
  /** The process that this one must not outlive. */
  parent: number | undefined;
}

/** Of all the threads of this process. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const LONGEST_PAUSE_SECONDS = 0.5;

/** A watch that is due every few milliseconds and stays away this long has been suspended with its process. */
export const suspendedPart = (seconds: number): number => (seconds > LONGEST_PAUSE_SECONDS ? seconds : 0);

/** The process's age without the times when it was suspended. It is right even if the thread has yet to wake. */
export function awakeSeconds(board: Float64Array): number {
  const [now, lastRound] = [process.uptime(), board[Slot.LastRound]];
  return now - board[Slot.SuspendedSeconds] - (lastRound && suspendedPart(now - lastRound));
}

import { closeDebugger, onStopSignal } from "../../platform/signals.js";

/** Aborted by Ctrl-C, a shutdown or a scheduler. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  onStopSignal(() => controller.abort());
  if (closeDebugger()) controller.abort();
  return controller.signal;
}

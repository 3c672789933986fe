import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { packageFile } from "./package-file.js";

/** One end of a line to another thread. Neither call waits. */
export interface ThreadLine<Sent, Received> {
  /** `given` passes to the other thread without a copy. */
  send(message: Sent, given?: ArrayBuffer): void;
  poll(): Received | undefined;
  close(): void;
}

export function startSearchThread<Sent, Received>(): ThreadLine<Sent, Received> {
  const { port1, port2 } = new MessageChannel();
  const script = packageFile("dist/cli/search-worker.cjs");
  const worker = new Worker(script, { workerData: port2, transferList: [port2], execArgv: [] });
  let failure: Error | undefined;
  worker.on("error", (error) => (failure = error)).unref();
  return {
    send: (message, given) => port1.postMessage(message, given ? [given] : []),
    poll() {
      if (failure) throw failure;
      return receiveMessageOnPort(port1)?.message as Received | undefined;
    },
    close() {
      port1.close();
      void worker.terminate();
    },
  };
}

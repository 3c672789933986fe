import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Line, Report } from "../backends/portfolio-member.js";

export function startSearchThread(): Line {
  const { port1, port2 } = new MessageChannel();
  const script = new URL("../../dist/cli/search-worker.cjs", import.meta.url);
  const worker = new Worker(script, { workerData: port2, transferList: [port2], execArgv: [] });
  let failure: Error | undefined;
  worker.on("error", (error) => (failure = error)).unref();
  return {
    send: (order) => port1.postMessage(order, order.kind === "begin" ? [order.snapshot.buffer] : []),
    poll() {
      if (failure) throw failure;
      return receiveMessageOnPort(port1)?.message as Report | undefined;
    },
    close() {
      port1.close();
      void worker.terminate();
    },
  };
}

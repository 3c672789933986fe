/** The entry point of a portfolio's worker thread. */
import { receiveMessageOnPort, workerData, type MessagePort } from "node:worker_threads";
import { Member, type Order } from "../backends/core/portfolio-member.js";
import { MemoryError } from "../base/errors.js";

const port = workerData as MessagePort;
const member = new Member((report) => port.postMessage(report));

port.on("message", (first: Order) => {
  try {
    for (let order: Order | undefined = first; order || member.isBusy; order = receiveMessageOnPort(port)?.message) {
      if (order) member.obey(order);
      else member.work();
    }
  } catch (error) {
    // The leader needs no member to finish.
    if (error instanceof MemoryError) port.close();
    else throw error;
  }
});

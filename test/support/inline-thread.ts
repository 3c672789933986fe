import { Member, type Line, type Order, type Report } from "../../src/backends/core/portfolio-member.js";

/** Stands in for a worker thread, and repeats exactly. It races ahead of the leader and lags behind it by turns. */
export function startSearchThread(): Line {
  const orders: Order[] = [];
  const reports: Report[] = [];
  const member = new Member((report) => reports.push(report));
  let turn = 0;
  let isReporting = false;
  return {
    send: (order) => orders.push(order),
    poll() {
      if (!isReporting) {
        turn++;
        if (turn % 5 !== 0) for (const order of orders.splice(0)) member.obey(order);
        for (let slices = turn % 3 === 0 ? 1 : 100; slices > 0 && member.isBusy; slices--) member.work();
      }
      isReporting = reports.length > 0 && turn % 4 !== 0;
      return isReporting ? reports.shift() : undefined;
    },
    close: () => undefined,
  };
}

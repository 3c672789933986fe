/** A solver that does what its last file says, and says it as clasp would. */
import { Buffer } from "node:buffer";
import { existsSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import process from "node:process";
import { setTimeout } from "node:timers/promises";

const file = process.argv.at(-1);
const order = readFileSync(file, "utf8");
const held = [];

if (order.includes("%crash")) process.kill(process.pid, "SIGKILL");
if (order.includes("%kill worker")) process.kill(process.ppid, "SIGKILL");
if (order.includes("%nonsense")) process.exit(0);
if (order.includes("%hoard")) held.push(Buffer.alloc(400 << 20, 1));
if (order.includes("%deaf")) process.on("SIGTERM", () => undefined);
if (order.includes("%wait")) {
  writeFileSync("waiting", `${process.pid} ${process.ppid}\n`);
  while (existsSync(file) && !existsSync("open")) await setTimeout(20);
}
writeSync(1, "SATISFIABLE\n\nModels : 1+\n");
process.exit(10);

import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { solve } from "../../dist/index.js";
import { netFormatOf } from "../../src/formats/net-format.js";
import { workspace } from "../support/processes/batch-cli.js";

const NETS = { "n.pnml": readFileSync("examples/nets/office.pnml", "utf8"), "n.ll_net": "PEP\nPTNet\nFORMAT_N\nPL\n" };

it.each(['a("<pnml>").', "% <pnml>\na.", "PEP\n= 1 :- a(PEP)."])("takes %j for no net", (text) =>
  expect(netFormatOf(text)).toBeUndefined(),
);

it.each(Object.keys(NETS))("refuses %s by name in solving, a batch and the library", async (name) => {
  const { run, batch, rows } = workspace(NETS);
  expect(await run(name)).toMatchObject({ code: 65, stderr: expect.stringMatching(/Petri net[^]*wasmodels mc/) });
  await batch(name);
  expect(JSON.stringify(rows())).toContain("is a Petri net");
  await expect(solve(NETS[name])).rejects.toThrow("is a Petri net");
});

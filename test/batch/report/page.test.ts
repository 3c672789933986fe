import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { AWKWARD_NAMES, MARKUP_NAME, workspace } from "../../support/processes/batch-cli.js";
import { newPage } from "../../support/processes/browser.js";

const HOSTILE_ENTRY = "</script><script>alert(1)</script><!--";

it("shows plots, sortable tables and users' names as text, without a network", async (context) => {
  const page = await newPage(context, { offline: true });
  const { run, path } = workspace(Object.fromEntries(AWKWARD_NAMES.map((name) => [name, "{ p(1..n) }."])));
  const entries = [`--config=${HOSTILE_ENTRY}=-c n=1`, "--config=two=-c n=2"];
  await run("compare", ...entries, "-n0", "--out=out", "--", ...AWKWARD_NAMES);

  const address = pathToFileURL(path("out/report.html")).href;
  const incidents: string[] = [];
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on("console", (message) => incidents.push(message.text()));
  page.on("dialog", (dialog) => (incidents.push("dialog"), dialog.dismiss()));
  page.on("request", (request) => request.url() === address || incidents.push(request.url()));
  await page.goto(address);

  const names = () => page.locator("#cases tbody td:first-child").allTextContents();
  expect(await names()).toEqual(AWKWARD_NAMES);
  expect(await page.locator("#across option").allTextContents()).toContain(HOSTILE_ENTRY);
  expect(await page.getByRole("alert").textContent()).toContain(
    `${HOSTILE_ENTRY} counts 2 answer sets, but two counts 4`,
  );

  const sorted = AWKWARD_NAMES.toSorted((a, b) => a.localeCompare(b, "en"));
  for (const expected of [sorted, sorted.toReversed()]) {
    await page.getByRole("button", { name: "Instance" }).click();
    expect(await names()).toEqual(expected);
  }

  for (const id of ["#cactus", "#distributions"])
    expect(await page.locator(`${id} svg g title`).allTextContents()).toContain(HOSTILE_ENTRY);
  const picture = () => page.locator("#scatter").innerHTML();
  const before = await picture();
  await page.locator("#across").selectOption({ index: 1 });
  expect(await picture()).not.toBe(before);
  expect(incidents).toEqual([]);
});

it("fits a phone, with costs over time, families, and plot files that a browser reads", async (context) => {
  const page = await newPage(context, { viewport: { width: 360, height: 700 } });
  const programs = { [`in/${MARKUP_NAME}/1.lp`]: "1 { p(1..3) }. #minimize { X : p(X) }.", "in/plain/1.lp": "a." };
  const { run, path } = workspace(programs);
  await run("compare", "in", `--config=${MARKUP_NAME}=`, "--config=cores=--opt-strategy=usc", "--out=out");
  await page.goto(pathToFileURL(path("out/report.html")).href);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(await page.locator("#course svg > title").textContent()).toBe(`in/${MARKUP_NAME}/1.lp`);
  expect(await page.locator("summary").allTextContents()).toEqual([
    `${MARKUP_NAME} (1 instance)`,
    "plain (1 instance)",
  ]);
  expect(await page.locator("#costs tbody td").allTextContents()).toEqual(expect.arrayContaining(["1*", "0%"]));
  const marks = page.locator("#scatter path title");
  await page.locator("#family").selectOption("plain");
  expect(await marks.allTextContents()).toEqual([expect.stringContaining("in/plain/1.lp")]);
  for (const name of ["cactus", "distributions", "scatter", "gaps", "costs"]) {
    await page.goto(pathToFileURL(path(`out/${name}.svg`)).href);
    expect(await page.evaluate(() => document.documentElement.textContent), name).toContain(MARKUP_NAME);
    expect(await page.locator("parsererror").count()).toBe(0);
  }
});

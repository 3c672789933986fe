import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { AWKWARD_NAMES, workspace } from "../support/processes/batch-cli.js";
import { newPage } from "../support/processes/browser.js";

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

  const hasData = (canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height * 0.85);
    return data.some((red, i) => i % 4 === 0 && data[i + 2] > red + 100);
  };
  for (const id of ["#cactus", "#distributions", "#scatter"])
    expect(await page.locator(id).evaluate(hasData)).toBe(true);
  const picture = () => page.locator("#scatter").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  const before = await picture();
  await page.locator("#across").selectOption({ index: 1 });
  expect(await picture()).not.toBe(before);
  expect(incidents).toEqual([]);
});

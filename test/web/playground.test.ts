import { expect, it } from "vitest";
import { newPage, serve } from "../support/processes/browser.js";

const SERVER = ["--no-warnings", "--loader", "ts-node/esm/transpile-only", "scripts/web.ts", "--port=0"];

it("solves, shows errors, stops, explains and shares", async (context) => {
  const page = await newPage(context);
  const incidents: string[] = [];
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on("dialog", (dialog) => (incidents.push("dialog"), dialog.dismiss()));
  await page.goto(await serve(SERVER));
  const sees = (selector: string, text: string | RegExp) =>
    page.locator(selector).filter({ hasText: text }).first().waitFor();
  const solve = async (program: string) => {
    await page.getByRole("textbox", { name: "Program" }).fill(program);
    await page.keyboard.press("Control+Enter");
  };

  await page.getByRole("button", { name: "Solve" }).click();
  await sees("#status", "is optimal");
  expect(await page.locator("#answers h2").first().textContent()).toMatch(/cost 18$/);

  await page.locator(".atom").first().press("Enter");
  await sees("#why", "it is chosen");
  await sees(".cited", "1 { go(X, Y)");
  await page.getByLabel("Another atom").fill("reached(f)");
  await page.keyboard.press("Enter");
  await sees("#why", "reached(f) is false");

  await page.getByRole("button", { name: "Inspect" }).click();
  await sees("#status", "Not tight");
  await sees(".finding", /Positive loops.*reached\(Y\) :- reached\(X\)/);

  await page.getByLabel("Example").selectOption("colouring");
  await page.getByRole("button", { name: "Solve" }).click();
  await sees(".conflict", "border(france, luxembourg).");
  expect((await page.locator(".conflict").allTextContents()).join()).not.toMatch(/spain|poland/);
  await sees("#why", "18 instances");

  await page.getByLabel("Example").selectOption("steps");
  await page.getByRole("button", { name: "Solve" }).click();
  await sees("#printed", "No plan has length 5");
  await sees(".atom", "do(6,pour(5,3))");
  await solve('#script (lua) function main() print("<img src=x onerror=alert(1)>") end #end. a.');
  await sees("#status", "The script has given 0 answer sets.");
  await sees("#printed", /^<img src=x/);

  await solve("{ a }.\n:- not a.");
  await page.locator(".atom").click();
  await sees("#why", "forced by line 2");

  await solve("a.\np(X) :- not q(X).");
  await sees("#why", "nothing gives the variable X a value");
  await sees(".cm-lintRange-error", "X");

  await solve("q(1). a :- q(1;2).");
  await sees("#reading", "lparse's language");
  await sees("#warnings", /the dialects differ here.* in the Dialect menu/);
  await sees("#answers", /^Answer 1q\(1\)$/);
  await page.getByLabel("Dialect").selectOption("gringo");
  await page.getByRole("button", { name: "Solve" }).click();
  await sees("#reading", "gringo's language");
  await page.locator(".atom").filter({ hasText: /^a$/ }).click();
  await sees("#why", "a is true");
  expect(await page.locator("#warnings").textContent()).toBe("");

  await page.getByLabel("Minimise").fill("t");
  await solve("{ p }. &diff { t } >= 2. &diff { t } >= 5 :- not p.");
  await sees("#answers li", /cost 2pdl\(t,2\)$/);
  await page.locator(".atom").filter({ hasText: /^p$/ }).first().click();
  await sees("#why", "p is true");
  await page.getByLabel("Minimise").fill("");

  await page.getByLabel("Find").selectOption("all");
  for (const endless of [
    "{ p(1..60) }.",
    "n(1). n(X+Y) :- n(X), n(Y).",
    "#script (lua) while true do print(1) end #end.",
  ]) {
    await solve(endless);
    await sees("#status", /after \d+ s/);
    await page.getByRole("button", { name: "Stop" }).click();
    await sees("#status", "Stopped after");
  }

  const hostile = 'p("<img src=x onerror=alert(1)> é").';
  await solve(hostile);
  await sees(".atom", "<img src=x");
  await page.getByRole("button", { name: "Copy link" }).click();
  await sees("#status", "carries the program");
  await page.reload();
  await sees(".cm-content", hostile);
  expect(await page.getByLabel("Dialect").inputValue()).toBe("gringo");
  await page.goto(page.url().slice(0, -9));
  await sees("#status", "damaged");

  await page.getByRole("textbox", { name: "Program" }).press("Tab");
  expect(await page.evaluate("document.activeElement.className")).not.toContain("cm-content");
  await page.setViewportSize({ width: 360, height: 640 });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(360);
  expect(incidents).toEqual([]);
});

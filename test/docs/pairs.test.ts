import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { asFlag, worded } from "../../src/base/advice.js";
import { FEATURE_NAMES, type Feature } from "../../src/base/features/names.js";
import { CLASHES, NEEDS } from "../../src/base/features/table.js";

const nameOf = (feature: Feature, name = FEATURE_NAMES[feature]) => (typeof name === "string" ? name : asFlag(name));
const namesOf = (features: Feature[]) => features.map((feature) => nameOf(feature)).join("; ");

it("the manual has the table of what goes with what", () => {
  const page = readFileSync(new URL("../../docs/limits.md", import.meta.url), "utf8");
  const [, section] = /^## What goes with what\n([^]*?)^## /m.exec(page)!;
  const tables = section.match(/(?:^\|.*\n)+/gm)!.map((table) =>
    table
      .replaceAll("`", "")
      .trim()
      .split("\n")
      .slice(2)
      .map((row) =>
        row
          .split("|")
          .slice(1, -1)
          .map((cell) => cell.trim()),
      ),
  );
  expect(tables).toEqual([
    // No user can ask for an abridged program.
    CLASHES.filter(([[first]]) => first !== "abridged").map(([these, those, reason]) => [
      namesOf(these),
      namesOf(those),
      worded(reason),
    ]),
    NEEDS.map(([feature, needed]) => [nameOf(feature), nameOf(needed)]),
  ]);
});

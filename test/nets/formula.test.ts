import { expect, it } from "vitest";
import { parseFormula } from "../../src/nets/formula.js";
import { netOf, refusal } from "../support/nets.js";

const { places } = netOf("", {}, 'a b c waiting p-1.x 007 G FG say"\\ größe n1 n2 n3');
Object.assign(places.at(-3), { label: "in use" });
for (const place of places.slice(-2)) place.label = "twin";
const parse = (text: string, isTemporal = true) => parseFormula({ name: "--ltl", text }, places, isTemporal);

it.each([
  ["!a & b | c", "((!a) & b) | c"],
  ["a -> b -> c", "a -> (b -> c)"],
  ["a | b -> c", "(a | b) -> c"],
  ["a U b R c", "a U (b R c)"],
  ["G a U b & c", "((G a) U b) & c"],
  ["a && b || c", "a & b | c"],
  ["GF a", "false R (true U a)"],
  ["p-1.x->007", '"p-1.x" -> "007"'],
  ["FG", '"FG"'],
  ["größe", '"größe"'],
  ['"in use"', "n1"],
])("reads %s as %s", (text, same) => expect(parse(text)).toEqual(parse(same)));

it("reads escapes in a name", () => expect(parse('"say\\"\\\\"')).toEqual({ operator: "place", place: 8 }));

it.each([
  ["G wating", /1:3: .*no place wating[^]*did you mean waiting\?/],
  ["WAITING", /did you mean waiting\?/],
  ["Fwaiting", /did you mean F waiting\?/],
  ["nowhere", /its places are a, b, c, waiting, p-1.x, 007, "G", FG and 5 more/],
  ["twin", /several places[^]*n2, n3/],
  ["G (a -> X b)", /1:9: .*X \(next\) is not supported: independent transitions/],
  ["a & G", /expected a place, not the end[^]*as "G"/],
  ["(a", /expected an operator or '\)', not the end/],
  ["a W b", /not 'W'[^]*G F U R/],
  ['"a', /not closed/],
  ["", /expected a place/],
  ["(".repeat(5000), /nested more than/],
])("refuses formula %#", async (text, message) => expect(await refusal(() => parse(text))).toMatch(message));

it("keeps temporal operators out of a condition", async () =>
  expect(await refusal(() => parse("a U b", false))).toMatch(/1:3: .*U speaks of a whole run[^]*use --ltl/));

import { describe, expect, it } from "vitest";
import { UNLIMITED } from "../../src/base/control.js";
import { readNet } from "../../src/nets/read/read.js";
import { refusal } from "../support/nets.js";

const read = (text: string) => readNet({ name: "net", text }, UNLIMITED);

/** Each place with its tokens, and each transition with its arcs. */
async function outline(text: string): Promise<string> {
  const { places, transitions } = await read(text);
  const side = (arcs: Map<number, number>) => [...arcs].map(([i, weight]) => places[i].name.repeat(weight)).join(" ");
  return [
    ...places.map(({ name, tokens }) => `${name}=${tokens}`),
    ...transitions.map(({ name, takes, gives }) => `${name}: ${side(takes)} > ${side(gives)}`),
  ].join(", ");
}

describe("PNML", () => {
  const pnml = (body: string) => `<pnml><net id="n">\n${body}\n</net></pnml>`;
  const withArc = (arc: string) => pnml(`<place id="a"/><transition id="t"/>\n${arc}`);

  it("joins pages through chains of references", async () => {
    const body = `<page id="1"><arc source="r2" target="rt"/><place id="a"/>
      <page id="2"><referencePlace id="r1" ref="a"/><transition id="t"/><place id="b"/></page></page>
      <page id="3"><referencePlace id="r2" ref="r1"/><referenceTransition id="rt" ref="t"/><arc source="rt" target="b"/></page>`;
    expect(await outline(pnml(body))).toBe("a=0, b=0, t: a > b");
  });

  it.each([
    "><initialMarking><graphics/><text>\n 1\n</text></initialMarking>",
    "><initialMarking><text><![CDATA[1]]></text></initialMarking>",
    "><initialMarking><value>Default,1</value></initialMarking>",
    "><initialMarking>1</initialMarking>",
    ' initialMarking="1">',
  ])("reads the marking in %j", async (rest) =>
    expect(await outline(pnml(`<place id="a"${rest}</place>`))).toBe("a=1"),
  );

  it("reads a net whose transitions are all timed as a plain one", async () =>
    expect(
      await outline(pnml('<place id="a"/><transition id="t"><timed><value>true</value></timed></transition>')),
    ).toBe("a=0, t:  > "));

  it("takes prefixes, and passes over what tools add", async () => {
    const text = `\n<?xml version="1.0"?><!-- saved --><x:pnml xmlns:x="u"><x:net><x:place id="a&amp;"/>
      <x:toolspecific><x:place id="b"/></x:toolspecific><finalmarkings><place idref="a"/></finalmarkings></x:net></x:pnml>`;
    expect(await outline(text)).toBe("a&=0");
  });

  it("adds up weights and parallel arcs", async () => {
    const arcs =
      '<arc source="t" target="a"><inscription><text>2</text></inscription></arc><arc source="t" target="a"/>';
    expect(await outline(withArc(arcs))).toBe("a=0, t:  > aaa");
  });

  it.each([
    ['<pnml><net type="http://www.pnml.org/version-2009/grammar/symmetricnet"/></pnml>', /1:7: .*coloured/],
    [pnml('<place id="a"><hlinitialMarking/></place>'), /2:1: .*coloured/],
    [pnml('<place id="a"><initialMarking><value>Default,0,Red,1</value></initialMarking></place>'), /coloured/],
    [withArc('<arc source="a" target="t"><type value="inhibitor"/></arc>'), /3:1: .*'inhibitor'/],
    [withArc('<arc source="a" target="t"><arctype><text>reset</text></arctype></arc>'), /'reset'/],
    [withArc('<inhibitorArc source="a" target="t"/>'), /<inhibitorArc> is not supported/],
    [withArc('<transition id="u"><priority><value>2</value></priority></transition>'), /priorities/],
    [withArc('<transition id="u"><timed><value>true</value></timed></transition>'), /3:1: .*immediate and timed/],
    [
      withArc(
        '<transition id="u"><toolspecific><subprocess>true</subprocess></toolspecific></transition><page id="u"><net/></page>',
      ),
      /3:1: .*u is a subprocess/,
    ],
    [withArc('<place id="b"><capacity><value>1</value></capacity></place>'), /capacities/],
    [withArc('<transition id="u"><delay/></transition>'), /time interval/],
    [withArc('<arc source="a" target="a"/>'), /joins two places/],
    [withArc('<arc source="a" target="tt"/>'), /id tt[^]*did you mean t\?/],
    [withArc('<arc source="a"/>'), /has no target/],
    [withArc('<place id="t"/>'), /two nodes have the id t/],
    [withArc('<referencePlace id="r" ref="r"/><arc source="r" target="t"/>'), /circle/],
    [withArc('<referencePlace id="r" ref="t"/><arc source="a" target="r"/>'), /refers to a <transition>/],
    ["<pnml><net/><net/></pnml>", /more than one net/],
    [pnml(""), /no places/],
    [`<!DOCTYPE pnml [<!ENTITY e "a">]>${pnml('<place id="&e;"/>')}`, /2:14: [^]*entities are not expanded/],
    ['<pnml><net>\n<place id="a"/>\n', /2:16: .*malformed: unclosed tag: net/],
    ["a :- b.", /not a net in a known format/],
    ["", /is empty/],
  ])("refuses file %#", async (text, message) => expect(await refusal(() => read(text))).toMatch(message));
});

describe("ll_net", () => {
  const pep = (body: string) => `PEP\nPetriBox\nFORMAT_N2\nDPL s7n10@-9t2\nDPT w1t1\n${body.replaceAll(";", "\n")}\n`;

  it("counts on from a number, and reads no field inside a text", async () =>
    expect(await outline(pep('PL;7"a"30@30eM1m1;"b"b"M1;TR"m1;2 "c" M0;TR;"t";TP;1<8v4;1<2w2;PT;7>1'))).toBe(
      "a=1, b=0, c=0, t: a > b cc",
    ));

  it("passes over comments, blocks and phantom transitions", async () =>
    expect(await outline(pep('BL;1 "B";PL;% 5" wide;;  "a"  ;TR;"t";PTR;"u";TP;PT;1>1;PTP;1<1;TX;N1@1"x"'))).toBe(
      "a=0, t: a > ",
    ));

  it("gives back the token of a read arc", async () =>
    expect(await outline(pep('PL;"a"M1;TR;"t";TP;PT;RA;1<1'))).toBe("a=1, t: a > a"));

  it("tells nodes of one name apart", async () =>
    expect(await outline(pep('PL;"a";"a";"";TR;TP;PT'))).toBe("a#1=0, a#2=0, #3=0"));

  it.each([
    ['PL;"a";TR;"t";TP;1<2;PT', /11:1: .*no place has the number 2/],
    ['PL;"a";TR;"t";TP;1>1;PT', /expected an arc[^]*transition<place/],
    ['PL;"a";1"b"', /two places have the number 1/],
    ["PL;a", /expected a place/],
    ['PL;"a";TR;"t";TP;1<1', /without a section PT/],
    ['PL;"a";TR;"t";TP;PT;RS;1>1', /section RS is not supported/],
    ["MNet", /coloured/],
  ])("refuses %s", async (body, message) => expect(await refusal(() => read(pep(body)))).toMatch(message));
});

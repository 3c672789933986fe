import fc from "fast-check";
import { expect, it } from "vitest";
import { UNLIMITED } from "../../src/base/control.js";
import { InputError, Interrupted } from "../../src/base/errors.js";
import { writeAspif } from "../../src/formats/write/aspif.js";
import { writeSmodels } from "../../src/formats/write/smodels.js";
import { written } from "../support/front-end.js";
import { groundText, load } from "../support/ground.js";
import { randomSource, runs } from "../support/random-source.js";

const LPARSE = `const n = 3. d(1..n). #domain d(Z). weight p(X) = X * 2. external e(X). e(1;2).
  1 { p(X) : d(X) : X != 2, q } 2 :- not r(Z). r(X) :- 2 [ p(Y) : d(Y) = Y, not q = -1 ] 4, d(X), lt(X, abs(-3)).
  s(||d(X)||, weight(p(1))). a | b :- q. hide. show p(_). minimize [ p(X) : d(X) ]. compute 2 { not a }.
  #option -d none --dlp`;
const DIRECTIVES = `#const k = 2. #defined z/0. {p(1..k)}. #external x(X) : p(X). [true] #project p/1. #show p/1.
  #heuristic p(X) : x(X). [X@1, sign] #minimize { X@2,a : p(X) }. %* c *% 0 $<= $v $<= k. a :- 2 $* $v $> 1, "s" < k.
  #program step(t). q(t) :- not q(t-1).`;
const STEPS = "#include <incmode>. #const imax = 3. {a}. #program check(t). :- query(t), not a. #show (a,t) : a.";
const GROUND = [writeAspif, writeSmodels].map((write) => written((to) => write(groundText(DIRECTIVES), to)).text);

const PIECES =
  `. , ; : :- ( ) { } [ ] | .. = != < - * / ** \\ _ X a 0 1 -1 99999999999 2.5 " % %* not #sum #min #show #const
  #inf #true @ $ $<= hide weight mod é \n`.split(" ");

const mutated = fc
  .tuple(
    fc.oneof(randomSource, fc.constantFrom(LPARSE, LPARSE, DIRECTIVES, STEPS, ...GROUND)),
    fc.array(fc.noBias(fc.tuple(fc.nat(), fc.nat(), fc.nat(4), fc.constantFrom(...PIECES))), {
      minLength: 1,
      maxLength: 3,
    }),
  )
  .map(([text, edits]) => {
    const tokens: string[] = text.match(/#?\w+|:-|\.\.|\s+|./g)!;
    for (const [place, other, kind, piece] of edits) {
      const replacements = [[], [piece], [piece, tokens[place % tokens.length]], [tokens[other % tokens.length]]];
      tokens.splice(place % tokens.length, kind < 4 ? 1 : other % 12, ...(replacements[kind] ?? []));
    }
    return tokens.join("");
  });

/** A mutation may make a program endless, which a limit must then be able to stop. */
function impatient() {
  const deadline = performance.now() + 200;
  const checkpoint = () => {
    if (performance.now() > deadline) throw new Interrupted("time limit");
  };
  return { ...UNLIMITED, checkpoint };
}

it("answers a mutated file with a sound program or a located error", () => {
  const property = fc.property(mutated, fc.constantFrom("auto", "auto", "lparse", "gringo"), (text, dialect) => {
    try {
      const { program, incremental } = load(text, { dialect }, { control: impatient() });
      incremental?.groundNextStep();
      expect(program.literals.view().every((literal) => literal !== 0 && Math.abs(literal) <= program.atomCount)).toBe(
        true,
      );
    } catch (error) {
      if (error instanceof Interrupted) return;
      if (!(error instanceof InputError)) throw error;
      for (const { place } of error.diagnostics) expect(place?.line, error.message).toBeGreaterThan(0);
    }
  });
  fc.assert(property, runs(4000));
});

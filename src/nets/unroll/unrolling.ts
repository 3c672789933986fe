import type { Literal } from "../../program/ground-program.js";
import { placesIn } from "../formula.js";
import { canFire, changesOf } from "../net.js";
import type { Question, Run } from "../question.js";
import { goalFor, type Frame, type Goal } from "./goals.js";
import type { Invariants } from "./invariants.js";
import { orderFor, type Order } from "./order.js";
import { FALSE, Rules } from "./rules.js";

export interface Step {
  /** For each transition. */
  fired: Literal[];
  /** Some transition fires. */
  moves: Literal;
  beginsLoop: Literal;
  /** The step leaves more than one token in a place. What follows such a step means nothing. */
  overflows: Literal;
}

/** The transitions around a place. */
interface Neighbours {
  needing: number[];
  emptying: number[];
  filling: number[];
}

/** The runs of a 1-safe net as the answer sets of a program that grows by a step at a time (Heljanko and Niemelä 2003). */
export class Unrolling {
  readonly rules = new Rules();
  readonly steps: Step[] = [];
  frame: Frame;
  /** The run answers the question when it ends after the steps so far. */
  succeeds: Literal;
  private readonly neighbours: Neighbours[];
  /** The transitions that change a place of a temporal formula. */
  private readonly visible = new Set<number>();
  private readonly goal: Goal;
  private readonly order: Order;
  private barred: Literal[];

  /** Pre: no place starts with more than one token. */
  constructor(
    private readonly question: Question,
    private readonly invariants: Invariants,
  ) {
    const { net, property, firing } = question;
    const observed = new Set(property.kind === "ltl" ? placesIn(property.formula) : []);
    this.neighbours = net.places.map(() => ({ needing: [], emptying: [], filling: [] }));
    net.transitions.forEach((transition, index) => {
      const [emptied, filled] = changesOf(transition);
      for (const place of transition.takes.keys()) this.neighbours[place].needing.push(index);
      for (const place of emptied) this.neighbours[place].emptying.push(index);
      for (const place of filled) this.neighbours[place].filling.push(index);
      if ([...emptied, ...filled].some((place) => observed.has(place))) this.visible.add(index);
    });
    this.goal = goalFor(property, this.rules);
    this.order = orderFor(firing, net, this.visible, this.rules);
    this.barred = net.transitions.map(() => FALSE);
    this.frame = this.frameOf(net.places.map(({ tokens }) => this.rules.atom(tokens > 0 ? [[]] : [])));
    this.succeeds = this.goal.endsAt(this.frame);
  }

  addStep(): Step {
    const { rules } = this;
    const beginsLoop = this.goal.beginStep();
    const fired = this.chooseTransitions(beginsLoop);
    const overflows = this.question.net.transitions.flatMap(({ gives }, i) =>
      [...gives.values()].some((weight) => weight > 1) ? fired[i] : [],
    );
    const marked = this.neighbours.map(({ emptying, filling }, place) => {
      const stays = rules.and([this.frame.marked[place], ...emptying.map((i) => -fired[i])]);
      const tokens = [stays, ...filling.map((i) => fired[i])];
      if (!this.invariants.safe.has(place)) overflows.push(rules.atLeastTwo(tokens));
      return rules.atom(tokens.map((token) => [token]));
    });
    for (const { places, isExact } of this.invariants.stated) {
      rules.atMostOne(places.map((place) => marked[place]));
      if (isExact) rules.forbid(places.map((place) => -marked[place]));
    }
    this.frame = this.frameOf(marked);
    this.succeeds = this.goal.endsAt(this.frame);
    const step = { fired, moves: rules.or(fired), beginsLoop, overflows: rules.or(overflows) };
    this.steps.push(step);
    return step;
  }

  runIn(holds: (atom: number) => boolean): Run {
    const isTrue = (atom: Literal): boolean => atom !== FALSE && holds(atom);
    const loop = this.steps.findIndex(({ beginsLoop }) => isTrue(beginsLoop));
    const steps = this.steps.map(({ fired }) => [...fired.keys()].filter((i) => isTrue(fired[i])));
    return { steps, loop: loop < 0 ? undefined : loop };
  }

  private chooseTransitions(beginsLoop: Literal): Literal[] {
    const { rules } = this;
    const { enabled } = this.frame;
    const previous = this.steps.at(-1);
    // A transition cannot move out of the loop.
    if (previous) this.barred = this.order(previous.fired, this.barred).map((bar) => rules.and([bar, -beginsLoop]));
    const fired = enabled.map((literal, i) => rules.choice([literal, -this.barred[i]]));
    if (this.question.firing === "interleaving") rules.atMostOne(fired);
    else {
      // Two visible transitions in one step would hide the marking between them from the formula.
      const rivals = [...this.neighbours.map(({ needing }) => needing), [...this.visible]];
      for (const group of rivals) rules.atMostOne(group.map((i) => fired[i]));
    }
    return fired;
  }

  private frameOf(marked: Literal[]): Frame {
    const enabled = this.question.net.transitions.map((transition) =>
      canFire(transition) ? this.rules.and([...transition.takes.keys()].map((place) => marked[place])) : FALSE,
    );
    return { marked, enabled };
  }
}

/** The options for ordered disjunction and partial models. */
import { inputError } from "../../base/errors.js";
import { LPARSE_PARTIAL_MODES, PREFERENCE_ORDERS, type ExtensionFlags } from "../../syntax/settings.js";
import { choice, flag, type OptionValues } from "./options.js";

export const EXTENSION_OPTIONS = {
  priorities: flag("give the preferred answers under 'a x b'"),
  preference: choice("as --priorities, in this order (default pareto)", PREFERENCE_ORDERS, undefined, { hidden: true }),
  degrees: flag("show how well each answer satisfies each ordered rule", { hidden: true }),
  partial: choice("give partial stable models", ["all", "fewest"], undefined, {
    implicit: "all",
  }),
  regular: choice("lparse: 2 is --partial; 1 omits a' :- a; 3 allows no undefined atom", ["1", "2", "3"], undefined, {
    short: "r",
    implicit: "2",
    detachable: true,
    hidden: true,
  }),
  "pareto-optimal": flag("lparse: --preference=pareto", { hidden: true }),
  "inclusion-optimal": flag("lparse: --preference=inclusion", { hidden: true }),
  "cardinality-optimal": flag("lparse: --preference=cardinality", { hidden: true }),
};

export function extensionFlags(options: OptionValues<typeof EXTENSION_OPTIONS>): ExtensionFlags {
  const { priorities, preference, degrees, partial, regular } = options;
  const [order, another] = PREFERENCE_ORDERS.filter((each) => each === preference || options[`${each}-optimal`]);
  if (another)
    throw inputError("invalid-option", `both the ${order} and the ${another} preference are asked for`, "choose one");
  if (partial && regular) throw inputError("invalid-option", "both --partial and -r are given", "choose one");
  return {
    preference: order ?? (priorities ? "pareto" : undefined),
    degrees,
    partial: regular ? LPARSE_PARTIAL_MODES.get(regular) : partial,
  };
}

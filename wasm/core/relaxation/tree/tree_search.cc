#include "tree_search.h"

#include <cmath>

#include "../cuts/cuts.h"

namespace {
constexpr uint32_t kCompletionConflicts = 20;
constexpr uint32_t kIdleSolves = 20;
// For a fractional point. An integral one is cut off for as long as it violates a loop formula.
constexpr uint32_t kMostTheoryRounds = 3;
}  // namespace

Step TreeSearch::step(Relaxation& relaxation, int64_t gain, uint64_t tickLimit) {
  if (!tree_.select(gain, isDive())) return Step::kDone;
  const Descent::Progress progress = tree_.descend();
  if (progress == Descent::Progress::kBlocked) completion_ = {};
  if (progress != Descent::Progress::kArrived)
    return progress == Descent::Progress::kConflict ? Step::kConflict : Step::kGoingOn;
  if (completion_.isActive && complete(relaxation, gain)) return Step::kGoingOn;
  tree_.descent().retreat();
  const uint64_t before = kernel_.counters.ticks;
  const Step step = solveNode(relaxation, gain, tickLimit);
  ticks_ += kernel_.counters.ticks - before;
  return step;
}

Step TreeSearch::solveNode(Relaxation& relaxation, int64_t gain, uint64_t tickLimit) {
  const Relaxation::Result result = relaxation.solve(gain, tickLimit);
  if (result == Relaxation::Result::kPaused) return Step::kGoingOn;
  kernel_.counters.nodes++;
  Tree::Outlook& outlook = tree_.outlook();
  const bool isRefuted = result == Relaxation::Result::kRefuted;
  if (const double distance = std::exchange(outlook.distance, 0); distance > 0 && !isDive()) {
    const double estimate = isRefuted ? gain - 1 : relaxation.estimate();
    branching_.observe(tree_.branchLiteral(), outlook.estimate - estimate, distance);
  }
  if (++solvedNodes_ % kIdleSolves == 0) relaxation.dropIdleRows(kIdleSolves);
  const bool hasFailed = std::exchange(completion_, {}).hasFailed;
  if (isRefuted) return learnFromBound(relaxation, gain);
  outlook.reach = std::min(outlook.reach, relaxation.bound().reach());

  uint32_t column = 0;
  while (column < relaxation.columns().size() && !relaxation.isFractional(column)) column++;
  const bool isIntegral = column == relaxation.columns().size();
  const bool mayCut = kernel_.propagatorsMayReject() && (isIntegral || theoryRounds_++ < kMostTheoryRounds);
  if (mayCut && separateTheories(kernel_, relaxation) > 0) return Step::kGoingOn;
  if (isIntegral && !hasFailed) {
    completion_ = {true, false, gain, kernel_.counters.conflicts + kCompletionConflicts};
    return Step::kGoingOn;
  }
  if (isIntegral) return branch(kernel_.decisions.choose(), relaxation), Step::kGoingOn;
  fixByReducedCosts(relaxation, gain);
  if (addCuts(relaxation)) return Step::kGoingOn;
  const Branching::Choice choice =
      isDive() ? Branching::Choice{diveLiteral(relaxation)} : branching_.choose(relaxation, gain);
  choice.isForced ? fix(choice.literal) : branch(choice.literal, relaxation);
  return Step::kGoingOn;
}

// The literal holds in all of the node's solutions that reach the gain. With kFalse there are none.
void TreeSearch::fix(Lit literal) {
  Derivations& derivations = kernel_.derivations;
  if (derivations.isHeard())
    derivations.claimUnder(kernel_.assignment.decisions(), {{{1, literal}}, 1}, Origin::kBranching);
  literal == kFalse ? tree_.close() : tree_.fix(literal);
}

// They come from single rows, so they hold in the whole tree.
bool TreeSearch::addCuts(Relaxation& relaxation) {
  if (!cuts_ || 100 * cutTicks_ >= ticks_ * kernel_.options.nodeCutPercent) return false;
  const uint64_t before = kernel_.counters.ticks;
  CutPool pool(relaxation, kernel_.counters);
  separateRows(relaxation, pool, kernel_, 20000);
  const bool hasAdded = pool.passOn(10, UINT32_MAX, kernel_.options.cutLife) > 0;
  cutTicks_ += 1 + kernel_.counters.ticks - before;
  return hasAdded;
}

// Closes the node. If few of its literals suffice for the bound, they are a conflict to learn from.
Step TreeSearch::learnFromBound(const Relaxation& relaxation, int64_t gain) {
  const DualBound& bound = relaxation.bound();
  const uint32_t longest = style_ == Style::kWhole ? kernel_.options.proofLiterals : 0;
  Vec<Term> falsified;
  for (uint32_t column = 0; column < relaxation.box().size() && longest > 0; column++) {
    const int64_t coefficient = bound.coefficientOf(column);
    const Lit literal = relaxation.columns().literalOf(column, coefficient > 0);
    if (coefficient * relaxation.box()[column] >= 0 || kernel_.assignment.levelOf(literal) <= kernel_.path.size())
      continue;
    falsified.push({std::abs(coefficient), literal});
  }
  kernel_.counters.ticks += falsified.size() / 2;
  // Light literals are left out, for as long as the bound holds without them.
  int64_t spare = -bound.slack(gain);
  falsified.removeIf(
      [&](Term term) { return term.weight < spare / int64_t{falsified.size()} && (spare -= term.weight, true); });
  if (longest == 0 || falsified.size() > longest) return fix(kFalse), Step::kGoingOn;
  Vec<Lit> conflict;
  for (Term term : falsified) conflict.push(term.literal);
  for (uint32_t i = 0; i < kernel_.path.size(); i++)
    conflict.push(negation(kernel_.variables.representative(kernel_.path[i])));
  kernel_.constraints.setConflict(std::move(conflict), kernel_.assignment.store({}, Origin::kBranching));
  kernel_.counters.boundConflicts++;
  // The node is closed when it is next selected, so that the conflict's literals stay false until then.
  tree_.outlook().reach = DualBound::kNothing;
  return Step::kConflict;
}

void TreeSearch::fixByReducedCosts(const Relaxation& relaxation, int64_t gain) {
  const int64_t slack = relaxation.bound().slack(gain);
  const Box& box = relaxation.box();
  for (uint32_t column = 0; column < box.size(); column++) {
    const int64_t coefficient = relaxation.bound().coefficientOf(column);
    if (box[column] != 0 || std::abs(coefficient) <= slack) continue;
    fix(relaxation.columns().literalOf(column, coefficient > 0));
    kernel_.counters.costFixings++;
  }
}

Lit TreeSearch::diveLiteral(const Relaxation& relaxation) const {
  Lit best = kNoLit;
  double bestValue = 0;
  for (uint32_t column = 0; column < relaxation.columns().size(); column++) {
    if (!relaxation.isFractional(column)) continue;
    const Lit literal =
        relaxation.columns().literalOf(column, style_ == Style::kDiveUp || relaxation.point()[column] > 0.5);
    const double value = relaxation.valueOf(literal) * (1 + 0.2 * kernel_.random.fraction());
    if (value > bestValue) best = literal, bestValue = value;
  }
  return best;
}

void TreeSearch::branch(Lit literal, const Relaxation& relaxation) {
  const double value = relaxation.valueOf(literal);
  const bool isFractional = value > 0 && value < 1;
  const int64_t reach = tree_.outlook().reach;
  const double estimate = std::isfinite(relaxation.estimate()) ? relaxation.estimate() : 0;
  tree_.branch(literal, {reach, estimate, isFractional ? 1 - value : 0}, {reach, estimate, isFractional ? value : 0});
  theoryRounds_ = 0;
}

// Decides one more variable: the columns as the relaxation has them, then the others. Returns false when it gives up.
bool TreeSearch::complete(const Relaxation& relaxation, int64_t gain) {
  if (gain != completion_.gain || kernel_.counters.conflicts >= completion_.conflictLimit) {
    completion_ = {false, gain == completion_.gain};
    return false;
  }
  const Columns& columns = relaxation.columns();
  uint32_t& column = completion_.nextColumn;
  while (column < columns.size() && !kernel_.assignment.isFree(columns.literalOf(column))) column++;
  kernel_.assignment.decide(column < columns.size() ? columns.literalOf(column, relaxation.point()[column] > 0.5)
                                                    : kernel_.decisions.choose());
  return true;
}

#include "branch_and_cut.h"

#include <cmath>

namespace {
// The relaxation is made again when this share of its columns has become fixed, and the tree begun again at twice that.
constexpr double kShrunkShare = 0.2;
// The relaxation is judged when it has had this many excursions, or at least these ticks.
constexpr uint32_t kFirstExcursions = 8;
constexpr uint64_t kGraceTicks = 1000000;

Vec<Lit> stepsOf(const Path& path) {
  Vec<Lit> steps;
  for (uint32_t i = 0; i < path.size(); i++) steps.push(path[i]);
  return steps;
}
// The strengths at which the relaxation earns a larger share. Definitions loosen it, so behind them it must show more.
struct Thresholds {
  double strong, fair;
};
constexpr Thresholds kDirect{0.8, 0.6}, kIndirect{0.95, 0.88}, kAimless{0.9, 0.5};
}  // namespace

BranchAndCut::BranchAndCut(Kernel& kernel, const Aim& aim)
    : kernel_(kernel), aim_(aim), question_(stepsOf(kernel.path)) {
  for (const Linear& linear : kernel.constraints.linears()) {
    const bool isLong = linear.terms.size() >= static_cast<uint32_t>(kernel.options.relaxTerms);
    if (!aim.isSet() && isLong && isPremise(linear.origin)) unsurveyed_.push(linear);
  }
  unsurveyed_.sort([](const Inequality& a, const Inequality& b) { return a.terms.size() < b.terms.size(); });
  isDone_ = !aim.isSet() && unsurveyed_.empty();
}

// How much of the sum's slack the relaxation has shown to be out of reach.
double BranchAndCut::strengthOn(const Inequality& sum, double reach) const {
  double most = 0;
  for (auto [weight, literal] : sum.terms)
    most += root_->relaxation().columns().constantOf(kernel_.variables.representative(literal)) < 0 ? 0 : weight;
  return std::clamp((most - reach) / std::max(1.0, most - sum.degree + 1), 0.0, 1.0);
}

// At first it gets the benefit of the doubt. Then its share follows its strength, and a program with many definitions
// must show more, since its nodes are dear and clause learning suits it better.
uint32_t BranchAndCut::share() const {
  if (isDone_) return 0;
  const uint32_t most = kernel_.options.linearShare, equal = most / 16 + 1, token = most / 400 + 1;
  // Without an aim, local search and cutting planes are often the better tools for the same programs.
  const uint32_t full = aim_.isSet() ? most : most / 4 + 1;
  // Where the sum is over much of the program, that is an integer program with few definitions in between.
  const Inequality& sum = unsurveyed_.empty() ? target() : unsurveyed_.back();
  const bool isDirect = 2 * sum.terms.size() >= kernel_.assignment.openCount();
  if (!hasBeenSolved_ || excursions_.count() < kFirstExcursions) {
    const uint64_t grace = kGraceTicks * (isDirect ? (aim_.isSet() ? 40 : 8) : kernel_.isRichInWeights() ? 2 : 1);
    const uint64_t spent = aim_.isSet() ? ticks_ : kernel_.counters.relaxationTicks;
    if (spent + (isDirect || hasBegun() ? 0 : setUpTicks()) < grace) return isDirect ? full / 2 + 1 : equal / 2 + 1;
    if (!hasBeenSolved_) return isDirect && aim_.isSet() ? equal : token;
  }
  const double strength = strengthOn(sum, reach());
  if (isDirect) return strength > kDirect.strong ? full : strength > kDirect.fair ? equal : token;
  if (!aim_.isSet()) return strength > kAimless.strong && hasNarrowed() ? equal : strength > kAimless.fair ? token : 0;
  return strength > kIndirect.strong ? full : strength > kIndirect.fair ? equal : token;
}

// Whether the tree has closed a third of the gap that the root left.
bool BranchAndCut::hasNarrowed() const { return 3.0 * rootReach_ - 3.0 * reach() > 1.0 + rootReach_ - target().degree; }

int64_t BranchAndCut::reach() const { return std::min(rootReach_, tree_ ? tree_->reach() : DualBound::kUnbounded); }

Step BranchAndCut::step(uint64_t tickLimit) {
  const uint64_t before = kernel_.counters.ticks++;
  const Step step = isDone_ ? Step::kDone : advance(tickLimit);
  ticks_ += kernel_.counters.ticks - before;
  kernel_.counters.relaxationTicks += kernel_.counters.ticks - before;
  return step;
}

Step BranchAndCut::advance(uint64_t tickLimit) {
  if (!unsurveyed_.empty()) return survey(tickLimit);
  if (!root_) return rebuild(), Step::kGoingOn;
  if (excursions_.isUnderWay()) return excursions_.step(*root_, target(), tickLimit);
  if (checkedGain_ != target().degree) {
    if (tree_) tree_->leave();
    checkedGain_ = target().degree;
    if (hasShrunk() || (root_->mayCut() && !cutsPay() && excursions_.count() > kFirstExcursions))
      return rebuild(), Step::kGoingOn;
  }
  // A model comes before cuts, since the gap to it tells which of them pay.
  if (root_->isSolved() && excursions_.isDue(ticks_) && (root_->isFinished() || excursions_.count() == 0)) {
    if (tree_) tree_->leave();
    excursions_.begin(*root_, target().degree);
    return Step::kGoingOn;
  }
  if (!root_->isFinished()) return stepAtRoot(tickLimit);
  if (!tree_) tree_.emplace(kernel_, branching_, TreeSearch::Style::kWhole);
  tree_->setCutting(root_->mayCut() && closedByCuts_ > 0);
  const Step step = tree_->step(root_->relaxation(), target().degree, tickLimit);
  return step == Step::kDone ? refute() : step;
}

// Maximises each long sum in turn. Where that falls well short of the sum's total, the kernel gets the tighter form.
Step BranchAndCut::survey(uint64_t tickLimit) {
  Inequality& sum = unsurveyed_.back();
  if (!root_) {
    root_ = std::make_unique<Root>(kernel_, sum, nullptr, false);
  } else if (!hasTargetSet_) {
    root_->relaxation().setTarget(sum);
  }
  const Relaxation::Result result = root_->step(sum.degree, tickLimit, false);
  hasTargetSet_ = result == Relaxation::Result::kPaused;
  if (hasTargetSet_) return Step::kGoingOn;
  if (result == Relaxation::Result::kRefuted) return refute();
  const double strength = strengthOn(sum, root_->reach());
  addCertificate(sum, Origin::kTightening);
  if (strength > tightestStrength_) tightest_ = sum, tightestStrength_ = strength;
  unsurveyed_.pop();
  if (unsurveyed_.empty()) root_.reset();
  return Step::kGoingOn;
}

Step BranchAndCut::stepAtRoot(uint64_t tickLimit) {
  const bool wasSolved = root_->isSolved();
  const Relaxation::Result result = root_->step(target().degree, tickLimit, wasSolved);
  if (result == Relaxation::Result::kRefuted) return refute();
  if (result == Relaxation::Result::kPaused) {
    // A long first solve gives a bound and a rounding on the way, each time that its effort has doubled.
    if (wasSolved || ticks_ < std::max<uint64_t>(2 * stockTakenAt_, 4 * kernel_.options.firstRound))
      return Step::kGoingOn;
    stockTakenAt_ = ticks_;
    root_->takeStock(target().degree);
  }
  hasBeenSolved_ |= root_->isSolved();
  rootReach_ = std::min(rootReach_, root_->reach());
  if (wasSolved && !root_->isFinished()) return Step::kGoingOn;
  if (wasSolved) closedByCuts_ += root_->closedByCuts();
  publish();
  checkedGain_ = -1;
  excursions_.beginRounding(*root_, target().degree);
  return Step::kGoingOn;
}

void BranchAndCut::publish() {
  if (isDone_ || !root_ || !root_->hasPoint() || !unsurveyed_.empty()) return;
  kernel_.backtrack(0);
  kernel_.constraints.removeLinears(Origin::kDualBound);
  addCertificate(target(), Origin::kDualBound);
}

void BranchAndCut::addCertificate(const Inequality& sum, Origin origin) {
  if (100 * (1 - strengthOn(sum, root_->reach())) >= kernel_.options.relaxPercent) return;
  Inequality certificate = root_->certificate(sum.degree);
  if (certificate.degree <= 0) return;
  for (Lit literal : question_) certificate.terms.push({certificate.degree, negation(literal)});
  kernel_.backtrack(0);
  kernel_.constraints.addInequality(std::move(certificate), {origin});
  kernel_.counters.tightened++;
}

// Cuts make every node slower, so they must have closed a good part of the gap.
bool BranchAndCut::cutsPay() const {
  return closedByCuts_ == 0 ||
         100 * closedByCuts_ >= kernel_.options.keptClosed * (closedByCuts_ + rootReach_ - target().degree);
}

bool BranchAndCut::hasShrunk() const {
  const Columns& columns = root_->relaxation().columns();
  uint32_t fixed = 0;
  for (uint32_t column = 0; column < columns.size(); column++)
    fixed += !kernel_.assignment.isFree(columns.literalOf(column));
  return fixed > kShrunkShare * columns.size();
}

void BranchAndCut::rebuild() {
  // What the last certificate has fixed becomes constant, so the next one cannot replace it.
  for (uint32_t i = 0; i < kernel_.constraints.linears().size(); i++) {
    Origin& origin = kernel_.constraints.linear(i).origin;
    if (origin == Origin::kDualBound) origin = Origin::kTightening;
  }
  const uint32_t before = root_ ? root_->relaxation().columns().size() : 0;
  root_ = std::make_unique<Root>(kernel_, target(), root_ ? &root_->relaxation() : nullptr, cutsPay());
  if (root_->relaxation().columns().size() < (1 - 2 * kShrunkShare) * before) tree_.reset();
  isDone_ = root_->relaxation().columns().size() == 0;
  kernel_.counters.relaxations++;
}

Step BranchAndCut::refute() {
  Vec<Lit> clause;
  for (Lit literal : question_) clause.push(negation(literal));
  kernel_.backtrack(0);
  kernel_.constraints.addClause(clause, {Origin::kBranching});
  kernel_.counters.refutations++;
  isDone_ = true;
  return Step::kDone;
}

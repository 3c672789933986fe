#include "tightener.h"

void Tightener::setBound(Inequality bound) {
  bound_ = std::move(bound);
  boundIsNew_ = true;
  replaceBound();
}

void Tightener::replaceBound() {
  kernel_.constraints.removeBounds();
  kernel_.addInequality(bound_, false, true);
  if (Inequality tighter; tightening_.applyTo(bound_, tighter)) kernel_.addInequality(std::move(tighter), false, true);
}

// Tightens the bound on the objective, and once each other long sum, longest first.
void Tightener::run(uint64_t ticks) {
  Constraints& constraints = kernel_.constraints;
  const Vec<Linear>& linears = constraints.linears();
  const uint64_t limit = kernel_.counters.ticks + ticks;
  Vec<uint32_t> targets;
  for (uint32_t i = 0; i < linears.size(); i++) {
    const Linear& linear = linears[i];
    const bool isLong = linear.terms.size() >= static_cast<uint32_t>(kernel_.options.relaxTerms);
    if (isLong && !linear.learnt && !linear.isBound && !linear.relaxed) targets.push(i);
  }
  if ((targets.empty() && !boundIsNew_) || !kernel_.enterAssumptions()) return;
  targets.sort([&](uint32_t a, uint32_t b) { return linears[a].terms.size() > linears[b].terms.size(); });
  Relaxation relaxation(kernel_);
  const bool tightensBound = std::exchange(boundIsNew_, false);
  if (tightensBound) tightening_ = relaxation.tighten(bound_, ticks);
  Vec<Inequality> tightened;
  for (uint32_t i = 0; i < targets.size() && kernel_.counters.ticks < limit; i++) {
    Linear& target = constraints.linear(targets[i]);
    target.relaxed = true;
    tightened.push({});
    if (!relaxation.tighten(target, ticks).applyTo(target, tightened.back())) tightened.pop();
  }
  kernel_.counters.tightened += tightened.size();
  kernel_.backtrack(0, false);
  const uint32_t first = linears.size();
  for (Inequality& inequality : tightened) kernel_.addInequality(std::move(inequality));
  for (uint32_t i = first; i < linears.size(); i++) constraints.linear(i).relaxed = true;
  if (tightensBound) replaceBound();
}

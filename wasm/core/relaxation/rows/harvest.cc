#include "harvest.h"

namespace {
constexpr uint32_t kMostEntries = 600000;
constexpr uint32_t kMostImplications = 100;

// The kernel's own constraints, without what the assignment has decided.
Vec<Inequality> openConstraints(Kernel& kernel) {
  const Assignment& assignment = kernel.assignment;
  Constraints& constraints = kernel.constraints;
  Vec<Inequality> open;
  Vec<Term> terms;
  auto add = [&](int64_t degree) {
    for (Term term : terms) degree -= assignment.isTrue(term.literal) ? term.weight : 0;
    kernel.counters.ticks += 1 + terms.size() / 4;
    if (degree <= 0) return;
    terms.removeIf([&](Term term) { return !assignment.isFree(term.literal); });
    open.push({terms, degree});
  };
  auto addCounting = [&](auto&& literals, bool negated, int64_t degree) {
    terms.clear();
    for (Lit literal : literals) terms.push({1, literal ^ negated});
    add(degree);
  };
  for (const Linear& linear : constraints.linears()) {
    if (!isPremise(linear.origin) || linear.origin == Origin::kBound || linear.garbage) continue;
    terms = linear.terms;
    add(linear.degree);
  }
  for (ClauseRef ref : constraints.groups()) addCounting(constraints[ref], true, constraints[ref].size - 1);
  for (ClauseRef ref : constraints.clauses()) {
    if (!constraints[ref].isLemma() && !constraints[ref].garbage) addCounting(constraints[ref], false, 1);
  }
  constraints.forEachBinary([&](Lit a, Lit b) { addCounting(std::initializer_list<Lit>{a, b}, false, 1); });
  return open;
}

// A capacity whose items each imply one literal, such as "this bin is used", is none while that is false. The row that
// says so is much stronger in the relaxation than the capacity and the implications apart.
void addSwitchedCapacities(Kernel& kernel, Vec<Inequality>& open) {
  // For each literal, the weight of the terms that are true when it is false.
  Vec<int64_t> weights(2 * kernel.assignment.variableCount());
  Vec<Lit> lastTerm(weights.size()), implied;
  for (uint32_t index = 0, count = open.size(); index < count; index++) {
    if (open[index].degree == 1) continue;
    for (auto [weight, literal] : open[index].terms) {
      const Vec<Implied>& entries = kernel.constraints.impliedBy(negation(literal));
      kernel.counters.ticks += 1 + entries.size() / 4;
      for (Implied each : std::span(entries.begin(), std::min(entries.size(), kMostImplications))) {
        const Lit entry = each.literal();
        if (each.isGroup() || !kernel.assignment.isFree(entry) || std::exchange(lastTerm[entry], literal) == literal)
          continue;
        if (weights[entry] == 0) implied.push(entry);
        weights[entry] += weight;
      }
    }
    const Lit* best =
        std::max_element(implied.begin(), implied.end(), [&](Lit a, Lit b) { return weights[a] < weights[b]; });
    if (best != implied.end() && weights[*best] > open[index].degree) {
      Inequality switched = open[index];
      switched.terms.push({weights[*best] - switched.degree, *best});
      switched.degree = weights[*best];
      open.push(std::move(switched));
      kernel.counters.switchedRows++;
    }
    for (Lit literal : implied) weights[literal] = lastTerm[literal] = 0;
    implied.clear();
  }
}

void mergeParallel(Vec<Row>& rows) {
  Vec<std::pair<uint64_t, uint32_t>> hashes;
  for (Row& row : rows) {
    if (!row.entries.empty() && row.entries[0].coefficient < 0) row.negate();
    uint64_t hash = 0;
    for (auto [coefficient, column] : row.entries) hash = (hash * 1000003 + column) * 998244353 + coefficient;
    hashes.push({hash, hashes.size()});
  }
  std::sort(hashes.begin(), hashes.end());
  for (uint32_t i = 1, first = 0; i < hashes.size(); i++) {
    Row &kept = rows[hashes[first].second], &row = rows[hashes[i].second];
    const int64_t lower = std::max(kept.lower, row.lower), upper = std::min(kept.upper, row.upper);
    if (lower > upper || row.entries != kept.entries) {
      first = i;
      continue;
    }
    kept.lower = lower;
    kept.upper = upper;
    row = {};
  }
  rows.removeIf([](const Row& row) { return row.isRedundant(); });
}
}  // namespace

Vec<Row> harvestRows(Kernel& kernel, const Inequality& target, Columns& columns) {
  Vec<Inequality> open = openConstraints(kernel);
  addSwitchedCapacities(kernel, open);
  Vec<Vec<uint32_t>> usesOf(kernel.assignment.variableCount());
  for (uint32_t index = 0; index < open.size(); index++) {
    for (Term term : open[index].terms) usesOf[varOf(term.literal)].push(index);
  }
  for (Term term : target.terms) columns.add(kernel.variables.representative(term.literal));
  Vec<Row> rows;
  uint32_t entries = 0;
  for (uint32_t column = 0; column < columns.size() && entries < kMostEntries; column++) {
    for (uint32_t index : usesOf[varOf(columns.literalOf(column))]) {
      if (open[index].terms.empty()) continue;
      for (Term term : open[index].terms) columns.add(term.literal);
      entries += open[index].terms.size();
      rows.push(columns.rowOf(std::move(open[index])));
    }
  }
  mergeParallel(rows);
  kernel.counters.ticks += usesOf.size() / 4 + 10 * open.size() + 3 * entries;
  return rows;
}

// Finds clauses and groups that cross as the rows and columns of a grid do, with hardly more columns than rows.
#include "../theory/matching.h"
#include "simplify.h"

namespace {
// A matching may have one spare column for this many rows.
constexpr uint32_t kRowsPerSpare = 8;
// Binary clauses are searched only at literals that have at most this many.
constexpr uint32_t kMostBinaries = 32;

class MatchingFinder {
 public:
  explicit MatchingFinder(Kernel& kernel) : kernel_(kernel), constraints_(kernel.constraints) {}

  void run(Matching& matching, uint64_t ticks) {
    const uint64_t limit = kernel_.counters.ticks + ticks;
    const Vec<ClauseRef> seeds = indexClauses();
    for (uint32_t i = 0; i < seeds.size() && kernel_.counters.ticks < limit; i++) {
      const Vec<Lit> seed = literalsOf(seeds[i]);
      auto isSettled = [&](Lit literal) { return places_[literal].isTaken; };
      if (isTried_[seeds[i]] || std::any_of(seed.begin(), seed.end(), isSettled)) continue;
      if (grow(seed)) keepIfTight(matching);
      forget();
    }
  }

 private:
  static constexpr uint32_t kNone = Matching::kNone;
  struct Place {
    uint32_t row = kNone, column = kNone;
    bool isGrouped = false;
    bool isTaken = false;
  };

  Vec<Lit> literalsOf(ClauseRef ref) {
    Vec<Lit> literals;
    literals.append(constraints_[ref]);
    kernel_.counters.ticks += 1 + literals.size() / 2;
    return literals;
  }

  // Returns the clauses that are mostly of literals in groups.
  Vec<ClauseRef> indexClauses() {
    places_.resize(2 * kernel_.assignment.variableCount());
    for (ClauseRef group : constraints_.groups()) {
      for (Lit literal : constraints_[group]) places_[literal].isGrouped = true;
    }
    Vec<ClauseRef> seeds;
    for (ClauseRef ref : constraints_.clauses()) {
      Clause& clause = constraints_[ref];
      const uint32_t grouped =
          std::count_if(clause.begin(), clause.end(), [&](Lit literal) { return places_[literal].isGrouped; });
      if (clause.isLemma() || clause.garbage || 2 * grouped <= clause.size) continue;
      seeds.push(ref);
      for (Lit literal : clause) occurrences_.push({literal, ref});
    }
    occurrences_.sort(std::less());
    kernel_.counters.ticks += constraints_.clauses().size() + 2 * occurrences_.size();
    isTried_.resize(seeds.empty() ? 0 : *std::max_element(seeds.begin(), seeds.end()) + 1);
    return seeds;
  }

  void addRow(const Vec<Lit>& literals) {
    for (Lit literal : literals) {
      places_[literal].row = rows_;
      edges_.push({literal, rows_, kNone});
    }
    rows_++;
  }

  bool excludes(Lit a, Lit b) {
    const Vec<Implied>& implied = constraints_.impliedBy(a);
    kernel_.counters.ticks += 1 + implied.size() / 16;
    return std::any_of(implied.begin(), implied.end(),
                       [&](Implied entry) { return !entry.isGroup() && entry.literal() == negation(b); });
  }

  // Of the sets in which the literal excludes all others, takes the one that fits the known rows best.
  void findColumn(Lit literal) {
    const uint32_t row = places_[literal].row;
    Vec<Lit> best;
    std::pair<uint32_t, uint32_t> bestFit{0, 1};
    auto consider = [&](Vec<Lit> members) {
      const uint32_t size = members.size();
      members.removeIf([&](Lit member) {
        return places_[member].column != kNone || (member != literal && places_[member].row == row);
      });
      const uint32_t known =
          std::count_if(members.begin(), members.end(), [&](Lit member) { return places_[member].row != kNone; });
      const std::pair fit(known, members.size());
      if (members.size() > 1 && 2 * members.size() > size && fit > bestFit) best.swap(members), bestFit = fit;
    };
    const Vec<Implied>& implied = constraints_.impliedBy(literal);
    kernel_.counters.ticks += 1 + implied.size() / 16;
    Vec<Lit> clique{literal};
    for (Implied entry : implied) {
      if (entry.isGroup()) {
        consider(literalsOf(entry.group()));
      } else if (const Lit rival = negation(entry.literal());
                 implied.size() <= kMostBinaries && places_[rival].row != row) {
        if (places_[rival].isGrouped &&
            std::all_of(clique.begin(), clique.end(), [&](Lit member) { return excludes(member, rival); }))
          clique.push(rival);
      }
    }
    if (best.empty()) consider(clique);
    if (best.empty() && places_[negation(literal)].isGrouped) consider({literal, negation(literal)});
    if (best.empty()) return (void)loose_++;
    for (Lit member : best) places_[member].column = columns_;
    inColumns_.append(best);
    columns_++;
    for (Lit member : best) {
      if (places_[member].row == kNone) findRow(member);
    }
  }

  // The same for the clauses that hold it.
  void findRow(Lit literal) {
    Vec<Lit> best;
    int32_t bestFit = INT32_MIN;
    auto consider = [&](Vec<Lit> members) {
      int32_t fit = 0;
      for (Lit member : members) {
        const Place& place = places_[member];
        if (member != literal && (place.row != kNone || place.column == places_[literal].column)) return false;
        fit += place.column != kNone ? 1 : place.isGrouped ? 0 : -1;
      }
      return fit > bestFit && (best.swap(members), bestFit = fit, true);
    };
    ClauseRef chosen = kNone;
    auto at = std::lower_bound(occurrences_.begin(), occurrences_.end(), std::pair<Lit, ClauseRef>(literal, 0));
    for (; at != occurrences_.end() && at->first == literal; at++) {
      if (consider(literalsOf(at->second))) chosen = at->second;
    }
    if (chosen != kNone) isTried_[chosen] = true;
    const Vec<Implied>& implied = constraints_.impliedBy(negation(literal));
    for (uint32_t i = 0; chosen == kNone && implied.size() <= kMostBinaries && i < implied.size(); i++) {
      if (!implied[i].isGroup() && places_[implied[i].literal()].isGrouped) consider({literal, implied[i].literal()});
    }
    // Merging equivalent literals leaves this of a row of two.
    if (best.empty() && places_[negation(literal)].isGrouped) consider({literal, negation(literal)});
    if (!best.empty()) addRow(best);
  }

  // Returns false if it gave up: most literals were in no column, or the grid took too long.
  bool grow(const Vec<Lit>& seed) {
    const uint64_t limit = kernel_.counters.ticks + kLongestStep / 2;
    addRow(seed);
    for (uint32_t next = 0; next < edges_.size(); next++) {
      if (loose_ > 2 * rows_ + kRowsPerSpare || kernel_.counters.ticks > limit) return false;
      if (places_[edges_[next].literal].column == kNone) findColumn(edges_[next].literal);
    }
    return true;
  }

  // In a square grid, every column is taken.
  void requireColumns() {
    Vec<Vec<Lit>> clauses(columns_);
    for (Matching::Edge edge : edges_) clauses[edge.column].push(edge.literal);
    for (Vec<Lit>& clause : clauses) constraints_.addClause(clause, {Origin::kMatching, {}, 1});
  }

  void keepIfTight(Matching& matching) {
    const bool isTight = columns_ + loose_ <= rows_ + rows_ / kRowsPerSpare;
    if (!isTight || rows_ < static_cast<uint32_t>(kernel_.options.matchedRows)) return;
    for (Matching::Edge& edge : edges_) {
      edge.column = places_[edge.literal].column;
      places_[edge.literal].isTaken = true;
    }
    matching.add(edges_, columns_);
    kernel_.counters.matchedRows += rows_;
    if (columns_ == rows_ && loose_ == 0) requireColumns();
  }

  void forget() {
    while (!edges_.empty()) places_[edges_.pop().literal].row = kNone;
    while (!inColumns_.empty()) places_[inColumns_.pop()].column = kNone;
    rows_ = columns_ = loose_ = 0;
  }

  Kernel& kernel_;
  Constraints& constraints_;
  Vec<Place> places_;
  Vec<std::pair<Lit, ClauseRef>> occurrences_;
  Vec<uint8_t> isTried_;
  // The grid that is being grown. Loose literals are in a row but in no column.
  Vec<Matching::Edge> edges_;
  Vec<Lit> inColumns_;
  uint32_t rows_ = 0, columns_ = 0, loose_ = 0;
};
}  // namespace

void findMatchings(Kernel& kernel, Matching& matching, uint64_t ticks) {
  if (!kernel.constraints.groups().empty()) MatchingFinder(kernel).run(matching, ticks);
}

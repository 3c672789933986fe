#include "matching.h"

void Matching::add(const Vec<Edge>& edges, uint32_t columns) {
  const uint32_t firstRow = rows_.size(), firstColumn = columns_.size();
  columns_.resize(firstColumn + columns);
  firstEdge_.resize(2 * assignment_.variableCount(), kNone);
  for (auto [literal, row, column] : edges) {
    if (firstRow + row == rows_.size()) {
      unmatched_.push(rows_.size());
      rows_.push({edges_.size(), edges_.size()});
    }
    rows_.back().end++;
    nextEdge_.push(std::exchange(firstEdge_[literal], edges_.size()));
    edges_.push({literal, firstRow + row, column == kNone ? kNone : firstColumn + column});
  }
  trailHead_ = assignment_.trail().size();
}

void Matching::clear() {
  edges_.clear();
  rows_.clear();
  columns_.clear();
  firstEdge_.clear();
  nextEdge_.clear();
  unmatched_.clear();
}

// While an enumeration moves on with few conflicts, keeping the matching costs more than it saves.
bool Matching::isResting() {
  const Path& path = kernel_.path;
  if (!path.isEnumerating()) return false;
  if (std::exchange(flipsSeen_, path.flips()) != path.flips())
    restsUntil_ = kernel_.counters.conflicts + kernel_.options.matchingRest;
  return kernel_.counters.conflicts < restsUntil_;
}

// The matching stays valid on backtracking, which makes nothing false.
bool Matching::propagate() {
  if (rows_.empty() || isResting()) return true;
  for (const Vec<Lit>& trail = assignment_.trail(); trailHead_ < trail.size(); trailHead_++) {
    const Lit falsified = negation(trail[trailHead_]);
    if (falsified >= firstEdge_.size()) continue;
    for (uint32_t edge = firstEdge_[falsified]; edge != kNone; edge = nextEdge_[edge]) {
      if (rows_[edges_[edge].row].edge == edge) unmatch(edges_[edge].row);
    }
  }
  for (; !unmatched_.empty(); unmatched_.pop()) {
    const bool isMatched = augment(unmatched_.back()) || reportShortage();
    while (!reachedColumns_.empty()) columns_[reachedColumns_.pop()].entry = kNone;
    if (!isMatched) return false;
  }
  return true;
}

void Matching::unmatch(uint32_t row) {
  const uint32_t column = edges_[std::exchange(rows_[row].edge, kNone)].column;
  if (column != kNone) columns_[column].row = kNone;
  unmatched_.push(row);
}

// Finds the augmenting path that changes the fewest saved phases. So phases that form a model are never disturbed.
bool Matching::augment(uint32_t first) {
  reachedRows_.clear();
  welcome_.clear();
  unwelcome_.clear();
  auto reach = [&](uint32_t row) {
    reachedRows_.push(row);
    kernel_.counters.ticks += 2 + (rows_[row].end - rows_[row].begin) / 4;
    for (uint32_t edge = rows_[row].begin; edge < rows_[row].end; edge++) {
      const Lit literal = edges_[edge].literal;
      if (assignment_.isFalse(literal)) continue;
      (assignment_.isTrue(literal) || kernel_.decisions.leansTo(literal) ? welcome_ : unwelcome_).push(edge);
    }
  };
  reach(first);
  for (uint32_t next = 0; !welcome_.empty() || next < unwelcome_.size();) {
    const uint32_t edge = welcome_.empty() ? unwelcome_[next++] : welcome_.pop();
    const uint32_t column = edges_[edge].column;
    if (column == kNone || columns_[column].row == kNone) return shiftAlong(edge), true;
    if (columns_[column].entry != kNone) continue;
    columns_[column].entry = edge;
    reachedColumns_.push(column);
    reach(columns_[column].row);
  }
  return false;
}

void Matching::shiftAlong(uint32_t edge) {
  for (;;) {
    const auto [literal, row, column] = edges_[edge];
    const uint32_t old = std::exchange(rows_[row].edge, edge);
    if (column != kNone) columns_[column].row = row;
    kernel_.decisions.lean(literal);
    if (old == kNone) return;
    kernel_.decisions.lean(negation(edges_[old].literal));
    edge = columns_[edges_[old].column].entry;
  }
}

// The rows reached outnumber their columns, so one of their literals that lead elsewhere must hold.
bool Matching::reportShortage() {
  reason_.clear();
  for (uint32_t row : reachedRows_) {
    for (uint32_t edge = rows_[row].begin; edge < rows_[row].end; edge++) {
      const uint32_t column = edges_[edge].column;
      if (column == kNone || columns_[column].entry == kNone) reason_.push(edges_[edge].literal);
    }
  }
  kernel_.counters.shortages++;
  return kernel_.implyAll({kFalse}, reason_, Origin::kMatching);
}

#include "difference.h"

void Differences::add(Edge edge) {
  kernel_.backtrack(0);
  edge.literal = kernel_.freeze(edge.literal);
  edges_.push(edge);
  nodes_ = std::max({nodes_, edge.from + 1, edge.to + 1});
  isStale_ = true;
}

void Differences::rebuild() {
  isStale_ = false;
  isSmall_ = nodes_ <= static_cast<uint32_t>(kernel_.options.allPairsNodes);
  paths_.reset(isSmall_ ? nodes_ + 1 : 2, nodes_);
  paths_.setRoot(kToZero, 0);
  for (uint32_t node = 0; node < (isSmall_ ? nodes_ : 1); node++) paths_.setRoot(rowOf(node), node);
  for (Arcs* arcs : {&openOut_, &openIn_, &out_, &in_}) *arcs = Arcs(nodes_);
  edgesOf_ = Vec<Vec<uint32_t>>(2 * assignment_.variableCount());
  inReason_.resize(assignment_.variableCount());
  for (Edge& edge : edges_) {
    edge.literal = kernel_.freeze(edge.literal);
    if (assignment_.isFree(edge.literal) || assignment_.levelOf(edge.literal) > 0) continue;
    edge.literal = assignment_.isTrue(edge.literal) ? kTrue : kFalse;
  }
  edges_.removeIf([](Edge edge) { return edge.literal == kFalse; });
  for (uint32_t index = 0; index < edges_.size(); index++) {
    const auto [literal, from, to, weight] = edges_[index];
    edgesOf_[literal].push(index);
    if (literal == kTrue) continue;
    openOut_[from].push({weight, to, literal});
    openIn_[to].push({weight, from, literal});
  }
  sortFixed(edgesOf_[kTrue]);
  kernel_.counters.ticks += 4 * edges_.size() + edgesOf_.size() / 4;
  activations_.clear();
  trailHead_ = 0;
}

// In topological order each edge raises one node, whereas a chain that came backwards would rise whole each time.
// Paths to node 0 grow the other way, so the edges into it come last, and in reverse.
void Differences::sortFixed(Vec<uint32_t>& fixed) const {
  Vec<Vec<uint32_t>> successors(nodes_);
  for (uint32_t index : fixed) successors[edges_[index].from].push(edges_[index].to);
  Vec<uint8_t> isSeen(nodes_);
  Vec<int32_t> finished(nodes_);
  Vec<uint32_t> stack;
  int32_t count = 0;
  isSeen[0] = true;
  for (uint32_t root = 1; root < nodes_; root++) {
    if (!std::exchange(isSeen[root], true)) stack.push(root);
    while (!stack.empty()) {
      Vec<uint32_t>& left = successors[stack.back()];
      if (left.empty()) {
        finished[stack.pop()] = ++count;
      } else if (const uint32_t next = left.pop(); !std::exchange(isSeen[next], true)) {
        stack.push(next);
      }
    }
  }
  finished[0] = ++count;
  auto rank = [&](const Edge& edge) { return edge.to == 0 ? finished[edge.from] : -finished[edge.from]; };
  fixed.sort([&](uint32_t a, uint32_t b) { return rank(edges_[a]) < rank(edges_[b]); });
}

bool Differences::propagate() {
  if (isStale_) rebuild();
  const Vec<Lit>& trail = assignment_.trail();
  for (const uint32_t size = trail.size(); trailHead_ < size && trail.size() == size; trailHead_++) {
    if (trail[trailHead_] >= edgesOf_.size()) continue;
    for (uint32_t index : edgesOf_[trail[trailHead_]]) {
      if (activate(index)) continue;
      kernel_.counters.cycles++;
      deactivate();
      return false;
    }
  }
  return true;
}

bool Differences::activate(uint32_t index) {
  const Edge& edge = edges_[index];
  kernel_.counters.ticks += 3;
  activations_.push({index, trailHead_, paths_.riseCount()});
  out_[edge.from].push({edge.weight, edge.to, edge.literal});
  in_[edge.to].push({edge.weight, edge.from, edge.literal});
  if (!extendBounds(edge)) return false;
  if (isSmall_) extendRows(edge);
  if (assignment_.levelOf(edge.literal) > 0) return true;
  paths_.commit();
  activations_.clear();
  return true;
}

bool Differences::extendBounds(const Edge& edge) {
  const uint32_t first = paths_.riseCount();
  if (!paths_.extend(kFromZero, edge.from, out_[edge.from].back(), out_)) {
    paths_.walkCycle([&](Lit literal) { addToReason(literal); });
    return kernel_.implyAll({kFalse}, takeReason(), origin());
  }
  const uint32_t middle = paths_.riseCount();
  if (LongestPaths::isPath(paths_.length(kToZero, edge.to))) paths_.extend(kToZero, edge.to, in_[edge.to].back(), in_);
  for (uint32_t rise = first; rise < paths_.riseCount(); rise++) {
    const uint32_t node = paths_.nodeOf(rise);
    const auto [row, opposite] = rise < middle ? std::pair(kFromZero, kToZero) : std::pair(kToZero, kFromZero);
    const int64_t length = paths_.length(row, node);
    if (!paths_.isLatest(rise) || !LongestPaths::isPath(length)) continue;
    const Vec<Arc>& arcs = (rise < middle ? openOut_ : openIn_)[node];
    kernel_.counters.ticks += 1 + arcs.size() / 4;
    for (const auto [weight, other, literal] : arcs) {
      const int64_t rest = paths_.length(opposite, other);
      if (length + weight + rest > 0 && assignment_.isFree(literal))
        refute(literal, {row, node, other, 1 - weight - rest, rest});
    }
  }
  return true;
}

void Differences::extendRows(const Edge& edge) {
  kernel_.counters.ticks += nodes_ / 2;
  for (uint32_t root = 1; root < nodes_; root++) {
    const uint32_t row = rowOf(root);
    const int64_t reached = paths_.length(row, edge.from) + edge.weight;
    if (!LongestPaths::isPath(reached) || reached <= paths_.length(row, edge.to)) continue;
    paths_.extend(row, edge.from, out_[edge.from].back(), out_);
    kernel_.counters.ticks += 1 + openIn_[root].size() / 4;
    for (const auto [weight, other, literal] : openIn_[root]) {
      if (paths_.length(row, other) + weight > 0 && assignment_.isFree(literal))
        refute(literal, {row, other, 0, 1 - weight, 0});
    }
  }
}

void Differences::addToReason(Lit literal) {
  if (assignment_.levelOf(literal) > 0 && !std::exchange(inReason_[varOf(literal)], true))
    because_.push(negation(literal));
}

Vec<Lit> Differences::takeReason() {
  for (Lit literal : because_) inReason_[varOf(literal)] = false;
  return std::move(because_);
}

void Differences::refute(Lit literal, Refutation refutation) {
  kernel_.counters.impliedEdges++;
  kernel_.counters.ticks += 2;
  if (assignment_.level() == 0) return kernel_.constraints.addUnit(negation(literal), {origin()});
  refutation.position = assignment_.trail().size();
  assignment_.assign(negation(literal), assignment_.promise(this, refutations_.size()));
  refutations_.push(std::move(refutation));
}

// Later rises do no harm, since a walk takes the earliest that suffice.
std::span<const Lit> Differences::explain(uint32_t promise) {
  Refutation& refutation = refutations_[promise];
  if (!std::exchange(refutation.isExplained, true)) {
    const auto note = [&](Lit literal) { addToReason(literal); };
    const uint32_t row = refutation.row;
    const int64_t spare = paths_.walkPath(row, refutation.node, refutation.needed, note);
    if (row <= kToZero) paths_.walkPath(kToZero - row, refutation.other, refutation.rest - spare, note);
    refutation.because = takeReason();
  }
  return {refutation.because.begin(), refutation.because.size()};
}

void Differences::deactivate() {
  const Activation activation = activations_.pop();
  out_[edges_[activation.edge].from].pop();
  in_[edges_[activation.edge].to].pop();
  paths_.undo(activation.rises);
}

void Differences::backtracked() {
  const uint32_t size = assignment_.trail().size();
  trailHead_ = std::min(trailHead_, size);
  while (!activations_.empty() && activations_.back().position >= size) deactivate();
  while (!refutations_.empty() && refutations_.back().position >= size) refutations_.pop();
}

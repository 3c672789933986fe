#include "tree.h"

namespace {
// A nearby node is cheap to reach, so it is taken unless it has lost this much of the gap to the best open one.
constexpr double kPlungeShare = 0.6;
// Beyond this, search goes depth first, which needs no more memory.
constexpr uint32_t kMostOpenNodes = 200000;
}  // namespace

Tree::Tree(Kernel& kernel, const Vec<Lit>& literals)
    : descent_(kernel, kernel.options.proofLiterals), nodes_{{{}, literals}} {
  enter(0);
}

uint32_t Tree::addChild(Lit literal, Outlook outlook) {
  if (unused_.empty()) {
    unused_.push(nodes_.size());
    nodes_.push({});
  }
  nodes_[current_].children++;
  nodes_[unused_.back()] = {outlook, {literal}, current_, depth() + 1};
  return unused_.pop();
}

void Tree::fix(Lit literal) {
  nodes_[current_].literals.push(literal);
  descent_.push(literal);
}

void Tree::branch(Lit literal, Outlook with, Outlook without) {
  nearby_.push(addChild(negation(literal), without));
  current_ = addChild(literal, with);
  chain_.push({current_, descent_.size()});
  descent_.push(literal);
}

void Tree::close() {
  release(std::exchange(current_, kNone));
  closed_++;
}

// With each ancestor that has no other child.
void Tree::release(uint32_t node) {
  do {
    if (isInChain(node)) shortenChain(nodes_[node].depth);
    unused_.push(node);
    nodes_[node].literals = {};
    node = nodes_[node].parent;
  } while (node != kNone && --nodes_[node].children == 0);
}

void Tree::shortenChain(uint32_t length) {
  if (length < chain_.size()) descent_.shrink(chain_[length].start);
  chain_.shrink(length);
}

// Returns false if an ancestor has been refuted.
bool Tree::enter(uint32_t node) {
  Vec<uint32_t> missing;
  for (uint32_t at = node; at != kNone && !isInChain(at); at = nodes_[at].parent) {
    if (nodes_[at].isRefuted) return false;
    missing.push(at);
  }
  shortenChain(nodes_[missing.back()].depth);
  while (!missing.empty()) {
    chain_.push({missing.pop(), descent_.size()});
    for (Lit literal : nodes_[chain_.back().node].literals) descent_.push(literal);
  }
  current_ = node;
  return true;
}

bool Tree::isWorse(uint32_t a, uint32_t b) const {
  auto rank = [&](uint32_t node) {
    return std::tuple(nodes_[node].outlook.reach, nodes_[node].outlook.estimate, node);
  };
  return rank(a) < rank(b);
}

uint32_t Tree::takeOpen(int64_t gain, bool goesDepthFirst) {
  auto order = [&](uint32_t a, uint32_t b) { return isWorse(a, b); };
  while (!nearby_.empty()) {
    const uint32_t node = nearby_.pop();
    const double own = nodes_[node].outlook.reach, best = heap_.empty() ? own : nodes_[heap_[0]].outlook.reach;
    if (goesDepthFirst || own < gain || heap_.size() > kMostOpenNodes) return node;
    if (!heap_.empty() && best - own <= kPlungeShare * (best - gain)) return node;
    heap_.push(node);
    std::push_heap(heap_.begin(), heap_.end(), order);
  }
  std::pop_heap(heap_.begin(), heap_.end(), order);
  return heap_.pop();
}

bool Tree::select(int64_t gain, bool goesDepthFirst) {
  if (current_ != kNone && outlook().reach < gain) close();
  while (current_ == kNone && !(nearby_.empty() && heap_.empty())) {
    const uint32_t node = takeOpen(gain, goesDepthFirst);
    if (nodes_[node].outlook.reach < gain || !enter(node)) release(node);
  }
  return current_ != kNone;
}

Descent::Progress Tree::descend() {
  const Descent::Progress progress = descent_.advance();
  if (progress != Descent::Progress::kBlocked) return progress;
  uint32_t length = chain_.size() - 1;
  while (chain_[length].start > descent_.position()) length--;
  nodes_[chain_[length].node].isRefuted = true;
  shortenChain(length);
  close();
  return progress;
}

int64_t Tree::reach() const {
  int64_t most = current_ == kNone ? INT64_MIN : nodes_[current_].outlook.reach;
  for (uint32_t node : nearby_) most = std::max(most, nodes_[node].outlook.reach);
  return heap_.empty() ? most : std::max(most, nodes_[heap_[0]].outlook.reach);
}

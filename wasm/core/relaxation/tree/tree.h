// The open parts of a branch-and-bound search, and the way to the current one. It knows nothing of how they are judged.
#pragma once

#include "../../search/descent.h"

class Tree {
 public:
  // What is known of a node before it is solved.
  struct Outlook {
    // No solution in it gains more.
    int64_t reach = INT64_MAX;
    // Its parent's estimate of the gain, and by how much the branch moved its variable there.
    double estimate = 0;
    double distance = 0;
  };

  // The root holds the literals.
  Tree(Kernel& kernel, const Vec<Lit>& literals);

  // Makes some node current in which the gain may be reached. Returns false if none is left.
  bool select(int64_t gain, bool goesDepthFirst);
  // To the current node. When blocked, it has closed the node.
  Descent::Progress descend();
  Descent& descent() { return descent_; }
  // The most that any open node may gain.
  int64_t reach() const;

  uint64_t closedCount() const { return closed_; }

  // These concern the current node.
  Outlook& outlook() { return nodes_[current_].outlook; }
  Lit branchLiteral() const { return nodes_[current_].literals[0]; }
  uint32_t depth() const { return nodes_[current_].depth; }
  // The literal holds in all of its solutions that matter.
  void fix(Lit literal);
  // The child with the literal becomes current, and the other waits.
  void branch(Lit literal, Outlook with, Outlook without);
  void close();

 private:
  static constexpr uint32_t kNone = UINT32_MAX;
  struct Node {
    Outlook outlook;
    // The branch, and then what was fixed.
    Vec<Lit> literals;
    uint32_t parent = kNone;
    uint32_t depth = 0;
    uint32_t children = 0;
    bool isRefuted = false;
  };
  struct Link {
    uint32_t node;
    // Where its literals start in the descent.
    uint32_t start;
  };

  uint32_t addChild(Lit literal, Outlook outlook);
  bool isWorse(uint32_t a, uint32_t b) const;
  uint32_t takeOpen(int64_t gain, bool goesDepthFirst);
  bool enter(uint32_t node);
  bool isInChain(uint32_t node) const {
    return nodes_[node].depth < chain_.size() && chain_[nodes_[node].depth].node == node;
  }
  void shortenChain(uint32_t length);
  void release(uint32_t node);

  Descent descent_;
  Vec<Node> nodes_;
  Vec<uint32_t> unused_;
  uint32_t current_ = kNone;
  uint64_t closed_ = 0;
  // From the root to the current node, or to what is left of the last one's ancestors.
  Vec<Link> chain_;
  // Open nodes: the siblings along the chain, and a heap of the others.
  Vec<uint32_t> nearby_, heap_;
};

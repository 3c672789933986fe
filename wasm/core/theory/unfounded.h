// Finds unfounded sets of partial assignments by source pointers (Simons, Niemelä and Soininen 2002).
// Every atom of a loop that is not false has a source: a body that is not false and needs only atoms with older
// sources.
#pragma once

#include "../search/kernel.h"

class UnfoundedSets : public Propagator {
 public:
  explicit UnfoundedSets(Kernel& kernel) : kernel_(kernel), assignment_(kernel.assignment) {}

  // Takes further components, laid out as in src/translate/loop-graph.ts. Returns the index of their first atom.
  uint32_t extend(const int32_t* graph, const double* weights);
  void attach() override;
  bool propagate() override;
  void backtracked() override;
  void separate(const Point& valueOf, Vec<Inequality>& cuts) override;
  bool isTrue(uint32_t atom) const { return assignment_.isTrue(atoms_[atom].literal); }
  // Puts the solver in conflict. Pre: the assignment is total, and the atoms are true and unfounded.
  void reject(const Vec<uint32_t>& atoms);

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  // A positive body atom of the heads' own component, or any other literal of a weight body.
  struct Element {
    int64_t weight;
    Lit literal;
    uint32_t atom;
  };
  struct Use {
    int64_t weight;
    uint32_t body;
  };
  struct Atom {
    Lit literal;
    uint32_t source = kNone;
    bool pending = false;
    bool inSet = false;
    Vec<uint32_t> supports;
    Vec<Use> uses;
  };
  struct Body {
    Lit literal;
    bool weighted;
    bool disjunctive;
    bool visited = false;
    // Of any of its heads.
    bool isSource = false;
    // The weight that sources are lacking for the bound, whatever the assignment.
    int64_t deficit;
    int64_t bound;
    Vec<uint32_t> heads;
    Vec<Element> elements;
  };

  void attachFrom(uint32_t firstAtom, uint32_t firstBody);
  bool test();
  void makePending(uint32_t atom);
  void withdraw(uint32_t body);
  bool canBeSource(const Body& body);
  void findSource(uint32_t atom);
  void growSet(uint32_t seed);
  bool isOutside(Element element) const { return element.atom == kNone || !atoms_[element.atom].inSet; }
  int64_t spareOutside(const Body& body) const;
  void absorbFalseAtoms();
  void explainSet();
  bool falsifySet();
  Lit blockerOf(const Body& body) const;
  void addReason(Lit literal);

  // loop_cuts.cc
  Vec<uint32_t> derivationOrder(const Vec<double>& widths) const;
  Inequality loopRow(const Vec<uint32_t>& atoms);

  Kernel& kernel_;
  const Assignment& assignment_;
  Vec<Atom> atoms_;
  Vec<Body> bodies_;
  // For each literal, the bodies that may stop being sources when it becomes true.
  Vec<Vec<uint32_t>> watchers_;
  uint32_t trailHead_ = 0;
  // In ticks.
  uint64_t foundAt_ = 0, nextTestAt_ = 0;
  double meanCost_ = 0;
  // Atoms without a source: those to examine, and those that were false at some level.
  Vec<uint32_t> pending_;
  uint32_t examined_ = 0;
  Vec<std::pair<uint32_t, uint32_t>> falseAtLevel_;
  Vec<uint32_t> queue_;
  Vec<uint32_t> set_;
  Vec<uint32_t> visited_;
  Vec<Lit> reason_, implied_;
  Vec<uint8_t> inReason_;
};

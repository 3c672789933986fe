#include "unfounded.h"

namespace {
// Tests that find nothing wait for up to this many times their own effort.
constexpr double kTestSpacing = 8;
}  // namespace

uint32_t UnfoundedSets::extend(const int32_t* graph, const double* weights) {
  const uint32_t firstAtom = atoms_.size(), firstBody = bodies_.size();
  kernel_.backtrack(0);
  atoms_.resize(firstAtom + *graph++);
  for (uint32_t index = firstAtom; index < atoms_.size(); index++)
    atoms_[index].literal = kernel_.numbering.inner(*graph++);
  bodies_.resize(firstBody + *graph++);
  for (uint32_t index = firstBody; index < bodies_.size(); index++) {
    Body& body = bodies_[index];
    body.literal = kernel_.numbering.inner(*graph++);
    body.weighted = *graph & 1;
    body.disjunctive = *graph++ & 2;
    const int32_t heads = *graph++, inner = *graph++, outer = *graph++;
    body.deficit = body.bound = body.weighted ? static_cast<int64_t>(*weights++) : inner;
    for (int32_t i = 0; i < heads; i++) {
      body.heads.push(firstAtom + *graph);
      atoms_[firstAtom + *graph++].supports.push(index);
    }
    for (int32_t i = 0; i < inner + outer; i++, graph++) {
      const int64_t weight = body.weighted ? static_cast<int64_t>(*weights++) : 1;
      if (i < inner) {
        body.elements.push({weight, atoms_[firstAtom + *graph].literal, firstAtom + *graph});
        atoms_[firstAtom + *graph].uses.push({weight, index});
      } else {
        body.elements.push({weight, kernel_.numbering.inner(*graph), kNone});
        body.deficit -= weight;
      }
    }
  }
  attachFrom(firstAtom, firstBody);
  return firstAtom;
}

void UnfoundedSets::attach() {
  watchers_.clear();
  attachFrom(0, 0);
}

void UnfoundedSets::attachFrom(uint32_t firstAtom, uint32_t firstBody) {
  watchers_.resize(2 * assignment_.variableCount());
  inReason_.resize(assignment_.variableCount());
  for (uint32_t index = firstAtom; index < atoms_.size(); index++) {
    atoms_[index].literal = kernel_.freeze(atoms_[index].literal);
    makePending(index);
  }
  for (uint32_t index = firstBody; index < bodies_.size(); index++) {
    Body& body = bodies_[index];
    body.literal = kernel_.freeze(body.literal);
    watchers_[negation(body.literal)].push(index);
    for (Element& element : body.elements) {
      element.literal = kernel_.freeze(element.literal);
      if (body.weighted) watchers_[negation(element.literal)].push(index);
    }
  }
}

// Where tests are dear and keep finding nothing, they become rarer: a batch of changes is cheaper to follow than each
// one. The delay is at most a fixed share of the work since the last find.
bool UnfoundedSets::propagate() {
  const uint64_t& ticks = kernel_.counters.ticks;
  if (ticks < nextTestAt_ && assignment_.level() > 0 && assignment_.freeCount() > 0) return true;
  const uint64_t start = ticks;
  const bool isConsistent = test();
  meanCost_ += (ticks - start - meanCost_) / 16;
  nextTestAt_ =
      ticks + std::min<double>((ticks - foundAt_) * kernel_.options.loopDelay / 100, kTestSpacing * meanCost_);
  return isConsistent;
}

bool UnfoundedSets::test() {
  kernel_.counters.candidates++;
  for (const Vec<Lit>& trail = assignment_.trail(); trailHead_ < trail.size(); trailHead_++) {
    if (trail[trailHead_] >= watchers_.size()) continue;
    for (uint32_t body : watchers_[trail[trailHead_]]) {
      kernel_.counters.ticks++;
      if (bodies_[body].isSource) withdraw(body);
    }
  }
  for (; examined_ < pending_.size(); examined_++) {
    const Atom& atom = atoms_[pending_[examined_]];
    if (atom.source == kNone && !assignment_.isFalse(atom.literal)) findSource(pending_[examined_]);
  }
  for (; !pending_.empty(); examined_--) {
    Atom& atom = atoms_[pending_.back()];
    if (atom.source == kNone) {
      if (!assignment_.isFalse(atom.literal)) return growSet(pending_.back()), explainSet(), falsifySet();
      if (assignment_.levelOf(atom.literal) > 0) falseAtLevel_.push({pending_.back(), assignment_.level()});
    }
    atom.pending = false;
    pending_.pop();
  }
  return true;
}

// Sources stay valid, since backtracking makes nothing false.
void UnfoundedSets::backtracked() {
  trailHead_ = std::min(trailHead_, assignment_.trail().size());
  examined_ = 0;
  while (!falseAtLevel_.empty() && falseAtLevel_.back().second > assignment_.level())
    makePending(falseAtLevel_.pop().first);
}

void UnfoundedSets::makePending(uint32_t atom) {
  if (atoms_[atom].pending) return;
  atoms_[atom].pending = true;
  pending_.push(atom);
}

// Takes the source from the body's heads, and from all that rests on them. A weight body that still reaches its
// bound is withdrawn too, since it may now do so only through atoms that rest on it.
void UnfoundedSets::withdraw(uint32_t first) {
  auto orphanHeads = [&](uint32_t body) {
    bodies_[body].isSource = false;
    for (uint32_t head : bodies_[body].heads) {
      if (atoms_[head].source != body) continue;
      atoms_[head].source = kNone;
      if (atoms_[head].pending) examined_ = 0;
      makePending(head);
      queue_.push(head);
    }
  };
  orphanHeads(first);
  while (!queue_.empty()) {
    for (auto [weight, body] : atoms_[queue_.pop()].uses) {
      kernel_.counters.ticks++;
      if (bodies_[body].isSource) orphanHeads(body);
      bodies_[body].deficit += weight;
    }
  }
}

bool UnfoundedSets::canBeSource(const Body& body) {
  kernel_.counters.ticks++;
  if (body.deficit > 0 || assignment_.isFalse(body.literal)) return false;
  if (!body.weighted) return true;
  int64_t lacking = body.bound;
  for (auto [weight, literal, atom] : body.elements) {
    if (assignment_.isFalse(literal) || (atom != kNone && atoms_[atom].source == kNone)) continue;
    if ((lacking -= weight) <= 0) return true;
  }
  return false;
}

// Gives the atom a source if one is ready, and passes that on breadth first, which keeps chains of sources short.
void UnfoundedSets::findSource(uint32_t atom) {
  auto adoptHeads = [&](uint32_t body) {
    for (uint32_t head : bodies_[body].heads) {
      if (atoms_[head].source != kNone) continue;
      atoms_[head].source = body;
      bodies_[body].isSource = true;
      queue_.push(head);
    }
  };
  for (uint32_t body : atoms_[atom].supports) {
    if (!canBeSource(bodies_[body])) continue;
    adoptHeads(body);
    break;
  }
  for (uint32_t next = 0; next < queue_.size(); next++) {
    for (auto [weight, body] : atoms_[queue_[next]].uses) {
      bodies_[body].deficit -= weight;
      if (canBeSource(bodies_[body])) adoptHeads(body);
    }
  }
  queue_.clear();
}

// Builds a small unfounded set around the seed. Pre: no atom without a source can get one.
void UnfoundedSets::growSet(uint32_t seed) {
  auto include = [&](uint32_t atom) {
    atoms_[atom].inSet = true;
    set_.push(atom);
  };
  auto isInSet = [&](Element element) { return element.atom != kNone && atoms_[element.atom].inSet; };
  include(seed);
  for (uint32_t next = 0; next < set_.size(); next++) {
    for (uint32_t index : atoms_[set_[next]].supports) {
      const Body& body = bodies_[index];
      if (assignment_.isFalse(body.literal)) continue;
      if (!body.weighted && std::any_of(body.elements.begin(), body.elements.end(), isInSet)) continue;
      for (auto [weight, literal, atom] : body.elements) {
        if (atom == kNone || atoms_[atom].inSet || atoms_[atom].source != kNone || assignment_.isFalse(literal))
          continue;
        include(atom);
        if (!body.weighted) break;
      }
    }
  }
}

void UnfoundedSets::addReason(Lit literal) {
  assert(assignment_.isFalse(literal));
  if (inReason_[varOf(literal)] || assignment_.levelOf(literal) == 0) return;
  inReason_[varOf(literal)] = true;
  reason_.push(literal);
}

// The earliest false literal that alone keeps the body from supporting the set, or kNoLit.
Lit UnfoundedSets::blockerOf(const Body& body) const {
  Lit blocker = assignment_.isFalse(body.literal) ? body.literal : kNoLit;
  for (uint32_t i = 0; body.disjunctive && i < body.heads.size(); i++) {
    const Atom& rival = atoms_[body.heads[i]];
    if (rival.inSet || !assignment_.isTrue(rival.literal)) continue;
    if (blocker == kNoLit || assignment_.levelOf(rival.literal) < assignment_.levelOf(blocker))
      blocker = negation(rival.literal);
  }
  return blocker;
}

// How far the body's elements outside the set exceed its bound. If that is negative, it is no external support.
int64_t UnfoundedSets::spareOutside(const Body& body) const {
  int64_t spare = -body.bound;
  for (Element element : body.elements) spare += isOutside(element) ? element.weight : 0;
  return spare;
}

// A false atom that only the set could support would count as a way out of it, and so weaken the loop formula.
void UnfoundedSets::absorbFalseAtoms() {
  auto isInternal = [&](uint32_t body) { return kernel_.counters.ticks++, spareOutside(bodies_[body]) < 0; };
  for (uint32_t next = 0; next < set_.size(); next++) {
    for (auto [weight, body] : atoms_[set_[next]].uses) {
      for (uint32_t head : bodies_[body].heads) {
        Atom& atom = atoms_[head];
        if (atom.inSet || !assignment_.isFalse(atom.literal)) continue;
        atom.inSet = std::all_of(atom.supports.begin(), atom.supports.end(), isInternal);
        if (atom.inSet) set_.push(head);
      }
    }
  }
}

void UnfoundedSets::reject(const Vec<uint32_t>& atoms) {
  set_ = atoms;
  for (uint32_t atom : set_) atoms_[atom].inSet = true;
  if (kernel_.options.absorbFalse) absorbFalseAtoms();
  explainSet();
  implied_.shrink(atoms.size());
  // The conflict will be that of the first atom, and the earliest lets search jump furthest.
  auto earlier = [&](Lit a, Lit b) { return assignment_.levelOf(a) < assignment_.levelOf(b); };
  std::iter_swap(implied_.begin(), std::min_element(implied_.begin(), implied_.end(), earlier));
  [[maybe_unused]] const bool consistent = falsifySet();
  assert(!consistent);
}

// Turns the set into its loop formula: its atoms are false (implied_) unless supported from outside (reason_).
void UnfoundedSets::explainSet() {
  reason_.clear();
  implied_.clear();
  for (uint32_t member : set_) {
    implied_.push(negation(atoms_[member].literal));
    for (uint32_t index : atoms_[member].supports) {
      Body& body = bodies_[index];
      if (body.visited) continue;
      body.visited = true;
      visited_.push(index);
      int64_t spare = spareOutside(body);
      if (spare < 0) continue;
      if (const Lit blocker = blockerOf(body); blocker != kNoLit) {
        addReason(blocker);
        continue;
      }
      for (const Element* element = body.elements.begin(); spare >= 0; element++) {
        assert(body.weighted && element != body.elements.end());
        if (!isOutside(*element) || !assignment_.isFalse(element->literal)) continue;
        addReason(element->literal);
        spare -= element->weight;
      }
    }
  }
  kernel_.counters.ticks += visited_.size();
  while (!visited_.empty()) bodies_[visited_.pop()].visited = false;
  while (!set_.empty()) atoms_[set_.pop()].inSet = false;
  for (Lit literal : reason_) inReason_[varOf(literal)] = false;
}

bool UnfoundedSets::falsifySet() {
  kernel_.counters.loopFormulas++;
  foundAt_ = kernel_.counters.ticks;
  return kernel_.implyAll(implied_, reason_, Origin::kUnfoundedSet, kernel_.options.learnLoops);
}

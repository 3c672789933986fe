#include "eliminate.h"

namespace {
constexpr uint32_t kMostOccurrences = 100;
constexpr uint32_t kLongestResolvent = 24;
}  // namespace

Eliminator::Eliminator(Kernel& kernel)
    : kernel_(kernel),
      assignment_(kernel.assignment),
      occurrences_(2 * assignment_.variableCount()),
      frozen_(assignment_.variableCount()),
      touched_(assignment_.variableCount(), true),
      marked_(2 * assignment_.variableCount()) {
  freezeVariables();
  reserveRoom();
  for (Lit literal = 0; literal < occurrences_.size(); literal++) {
    kernel.constraints.removeImpliedIf(literal, [&](Implied entry) {
      if (!takesBinary(literal, entry.literal())) return false;
      const Lit pair[] = {negation(literal), entry.literal()};
      if (pair[0] < pair[1]) add(pair, entry.origin());
      return true;
    });
  }
  for (ClauseRef ref : kernel_.constraints.clauses()) {
    Clause& clause = kernel_.constraints[ref];
    if (clause.isLemma()) continue;
    add(clause, clause.origin());
    clause.garbage = clause.lent = true;
  }
}

// Lists that grow would leave as many bytes in holes as they hold. Room that is never written costs nothing.
void Eliminator::reserveRoom() {
  Vec<uint32_t> counts(occurrences_.size());
  uint32_t clauses = 0, literals = 0;
  auto count = [&](std::span<const Lit> clause) {
    clauses++;
    literals += clause.size();
    for (Lit literal : clause) counts[literal]++;
  };
  kernel_.constraints.forEachBinary([&](Lit a, Lit b) {
    if (takesBinary(a, b)) count(std::initializer_list<Lit>{a, b});
  });
  for (ClauseRef ref : kernel_.constraints.clauses()) {
    Clause& clause = kernel_.constraints[ref];
    if (!clause.isLemma()) count(clause);
  }
  for (Lit literal = 0; literal < counts.size(); literal++) occurrences_[literal].reserve(counts[literal]);
  clauses_.reserve(clauses + clauses / 2);
  arena_.reserve(clauses + clauses / 2, literals + literals / 2);
}

// Only a variable that nothing but clauses mentions can go.
void Eliminator::freezeVariables() {
  for (Var variable = 0; variable < frozen_.size(); variable++)
    frozen_[variable] = kernel_.variables.isFrozen(variable);
  auto freeze = [&](Lit literal) { frozen_[varOf(kernel_.variables.representative(literal))] = true; };
  for (uint32_t i = 0; i < kernel_.path.size(); i++) freeze(kernel_.path[i]);
  for (ClauseRef group : kernel_.constraints.groups())
    std::for_each(kernel_.constraints[group].begin(), kernel_.constraints[group].end(), freeze);
  for (const Linear& linear : kernel_.constraints.linears()) {
    for (Term term : linear.terms) freeze(term.literal);
  }
}

void Eliminator::add(Literals literals, Origin origin) {
  const ClauseRef ref = arena_.add(literals, origin);
  clauses_.push(ref);
  for (Lit literal : arena_[ref]) occurrences_[literal].push(ref);
  kernel_.counters.ticks += literals.size();
}

void Eliminator::addResolvent(Literals literals, ClauseRef a, ClauseRef b) {
  kernel_.derivations.add(literals, {Origin::kElimination, kernel_.derivations.byPropagating({arena_[a], arena_[b]})});
  add(literals, Origin::kElimination);
}

Vec<ClauseRef>& Eliminator::liveOccurrences(Lit literal) {
  kernel_.counters.ticks += 1 + occurrences_[literal].size();
  occurrences_[literal].removeIf([&](ClauseRef ref) { return arena_[ref].garbage; });
  return occurrences_[literal];
}

void Eliminator::remove(ClauseRef ref) {
  arena_[ref].garbage = true;
  for (Lit literal : arena_[ref]) touched_[varOf(literal)] = true;
}

// Removes the clauses that contain this one, and shortens those that would but for one sign.
void Eliminator::subsumeWith(ClauseRef ref) {
  if (arena_[ref].garbage || arena_[ref].size == 0) return;
  auto count = [&](Lit literal) { return occurrences_[literal].size() + occurrences_[negation(literal)].size(); };
  const uint32_t size = arena_[ref].size;
  const Lit rarest =
      *std::min_element(arena_[ref].begin(), arena_[ref].end(), [&](Lit a, Lit b) { return count(a) < count(b); });
  if (count(rarest) > kMostOccurrences) return;
  for (Lit literal : arena_[ref]) marked_[literal] = true;
  Vec<Lit> shortened;
  for (Lit side : {rarest, negation(rarest)}) {
    for (uint32_t i = 0, end = occurrences_[side].size(); i < end; i++) {
      const ClauseRef other = occurrences_[side][i];
      kernel_.counters.ticks += 1 + arena_[other].size / 8;
      if (other == ref || arena_[other].garbage || arena_[other].size < size) continue;
      uint32_t same = 0, opposite = 0;
      for (Lit literal : arena_[other]) {
        same += marked_[literal];
        opposite += marked_[negation(literal)];
      }
      if (same + opposite < size || opposite > 1) continue;
      remove(other);
      if (opposite > 0) {
        shortened.clear();
        shortened.append(arena_[other]);
        shortened.removeIf([&](Lit literal) { return marked_[negation(literal)]; });
        addResolvent(shortened, ref, other);
      }
      kernel_.derivations.remove(arena_[other]);
    }
  }
  for (Lit literal : arena_[ref]) marked_[literal] = false;
}

// Looks for clauses that define the output as a conjunction, and gives them glue 1.
bool Eliminator::markGate(Lit output) {
  auto forEachInput = [&](auto visit) {
    for (ClauseRef ref : occurrences_[negation(output)]) {
      if (arena_[ref].size == 2) visit(arena_[ref], arena_[ref][0] ^ arena_[ref][1] ^ negation(output));
    }
  };
  forEachInput([&](Clause&, Lit input) { marked_[input] = true; });
  const ClauseRef* definition =
      std::find_if(occurrences_[output].begin(), occurrences_[output].end(), [&](ClauseRef ref) {
        auto fits = [&](Lit literal) { return literal == output || marked_[negation(literal)]; };
        return std::all_of(arena_[ref].begin(), arena_[ref].end(), fits);
      });
  forEachInput([&](Clause&, Lit input) { marked_[input] = false; });
  if (definition == occurrences_[output].end()) return false;
  Clause& clause = arena_[*definition];
  clause.glue = 1;
  forEachInput(
      [&](Clause& binary, Lit input) { binary.glue = std::count(clause.begin(), clause.end(), negation(input)); });
  return true;
}

// Appends the resolvent unless it is a tautology. Pre: the literals of `a` are marked.
bool Eliminator::resolve(ClauseRef a, ClauseRef b, Var pivot) {
  kernel_.counters.ticks += 1 + arena_[b].size / 8;
  for (Lit literal : arena_[b]) {
    if (varOf(literal) != pivot && marked_[negation(literal)]) return false;
  }
  const uint32_t start = resolvents_.size();
  resolvents_.push(0);
  for (Lit literal : arena_[a]) {
    if (varOf(literal) != pivot) resolvents_.push(literal);
  }
  for (Lit literal : arena_[b]) {
    if (varOf(literal) != pivot && !marked_[literal]) resolvents_.push(literal);
  }
  resolvents_[start] = resolvents_.size() - start - 1;
  parents_.push({a, b});
  return true;
}

// Returns whether the resolvents are short, and no more than the clauses that they would replace.
bool Eliminator::collectResolvents(Var variable) {
  const Vec<ClauseRef>& with = liveOccurrences(positive(variable));
  const Vec<ClauseRef>& against = liveOccurrences(negation(positive(variable)));
  int32_t room = with.size() + against.size();
  if (room > static_cast<int32_t>(kMostOccurrences)) return false;
  const bool hasGate = markGate(positive(variable)) || markGate(negation(positive(variable)));
  resolvents_.clear();
  parents_.clear();
  for (const ClauseRef* a = with.begin(); a != with.end() && room >= 0; a++) {
    for (Lit literal : arena_[*a]) marked_[literal] = true;
    for (const ClauseRef* b = against.begin(); b != against.end() && room >= 0; b++) {
      const uint32_t start = resolvents_.size();
      if ((hasGate && arena_[*a].glue == arena_[*b].glue) || !resolve(*a, *b, variable)) continue;
      room = resolvents_[start] > kLongestResolvent ? -1 : room - 1;
    }
    for (Lit literal : arena_[*a]) marked_[literal] = false;
  }
  for (const Vec<ClauseRef>* side : {&with, &against}) {
    for (ClauseRef ref : *side) arena_[ref].glue = 0;
  }
  return room >= 0;
}

// Its clauses still hold, and may come back, so a listener keeps them.
void Eliminator::eliminate(Var variable) {
  Vec<Lit> clauses;
  for (Lit literal : {positive(variable), negation(positive(variable))}) {
    for (ClauseRef ref : Vec(std::move(occurrences_[literal]))) {
      clauses.append(arena_[ref]);
      clauses.push(kNoLit);
      remove(ref);
    }
  }
  kernel_.variables.eliminate(variable, std::move(clauses));
  const Lit* next = resolvents_.begin();
  for (auto [a, b] : parents_) {
    addResolvent({next + 1, *next}, a, b);
    next += *next + 1;
  }
  kernel_.assignment.retire(variable);
  kernel_.counters.eliminated++;
}

void Eliminator::run(uint64_t ticks) {
  const uint64_t limit = kernel_.counters.ticks + ticks;
  auto cost = [&](Var variable) {
    return uint64_t{occurrences_[positive(variable)].size()} * occurrences_[negation(positive(variable))].size();
  };
  auto subsume = [&] {
    while (subsumedUpTo_ < clauses_.size() && kernel_.counters.ticks < limit) subsumeWith(clauses_[subsumedUpTo_++]);
  };
  // This pays even where no variable can go, since a constraint often subsumes clauses of the completion.
  subsume();
  for (Vec<Var> candidates; kernel_.counters.ticks < limit; candidates.clear()) {
    for (Var variable = 2; variable < assignment_.variableCount(); variable++) {
      if (touched_[variable] && !frozen_[variable] && assignment_.isFree(positive(variable))) candidates.push(variable);
    }
    if (candidates.empty()) break;
    kernel_.counters.ticks += assignment_.variableCount() / 4;
    candidates.sort([&](Var a, Var b) { return cost(a) < cost(b); });
    for (const Var* next = candidates.begin(); next != candidates.end() && kernel_.counters.ticks < limit; next++) {
      subsume();
      touched_[*next] = false;
      if (collectResolvents(*next)) eliminate(*next);
    }
  }
  giveBack();
}

void Eliminator::giveBack() {
  occurrences_ = {};
  for (ClauseRef ref : kernel_.constraints.clauses()) {
    Clause& clause = kernel_.constraints[ref];
    clause.garbage |=
        std::any_of(clause.begin(), clause.end(), [&](Lit literal) { return !assignment_.isFree(literal); });
  }
  kernel_.constraints.compact();
  Vec<Lit> literals;
  for (ClauseRef ref : clauses_) {
    if (arena_[ref].garbage) continue;
    literals.clear();
    literals.append(arena_[ref]);
    kernel_.constraints.putBack(literals, arena_[ref].origin());
  }
}

// A theory that arrives during search: from the caller between slices, and from propagators at random levels, with
// variables of their own and with reasons on demand. A second solver gets it in another order, and the two share.
#pragma once

#include <list>

#include "../core/theory/unfounded.h"
#include "checker.h"
#include "random_theory.h"

// Enforces sums, and names its reasons only when it is asked.
class LazySums : public Propagator, private Explainer {
 public:
  // Answers in all trials, by the instance's place in its solver.
  static inline uint64_t explained[2];

  LazySums(Kernel& kernel, uint32_t place) : kernel_(kernel), place_(place) {}

  void add(Inequality sum) { sums_.push(std::move(sum)), attach(); }
  void attach() override {
    for (Inequality& sum : sums_) {
      for (Term& term : sum.terms) term.literal = kernel_.freeze(term.literal);
      mergeTerms(sum);
    }
  }
  void backtracked() override {
    while (!promises_.empty() && promises_.back().position >= assignment_.trail().size()) promises_.pop();
  }
  bool propagate() override {
    for (const Inequality& sum : sums_) {
      int64_t slack = -sum.degree;
      Vec<Lit> because;
      for (auto [weight, literal] : sum.terms)
        assignment_.isFalse(literal) ? because.push(literal) : void(slack += weight);
      if (slack < 0) return kernel_.implyAll({kFalse}, because, origin());
      for (auto [weight, literal] : sum.terms) {
        if (weight <= slack || !assignment_.isFree(literal)) continue;
        promises_.push({assignment_.trail().size(), because});
        assignment_.assign(literal, assignment_.promise(this, promises_.size() - 1));
      }
    }
    return true;
  }

 private:
  struct Promise {
    uint32_t position;
    Vec<Lit> because;
  };

  Literals explain(uint32_t promise) override { return explained[place_]++, promises_[promise].because; }
  Origin origin() const override { return Origin::kLazyInstance; }

  Kernel& kernel_;
  Assignment& assignment_ = kernel_.assignment;
  const uint32_t place_;
  Vec<Inequality> sums_;
  Vec<Promise> promises_;
};

// Adds its constraints at random moments, and at the latest when a total assignment violates one.
class LateConstraints : public Propagator {
 public:
  // In all trials: clauses and sums added above level 0 that left search above it, and variables made there.
  static inline uint64_t deepClauses, deepSums, deepVariables;

  LateConstraints(Kernel& kernel, Random& random) : kernel_(kernel), random_(random) {}

  // For each variable that it has made, the two literals of which it is the conjunction.
  std::map<Var, std::pair<Lit, Lit>> definitions;

  void add(Inequality constraint) { waiting_.push(std::move(constraint)), attach(); }
  void attach() override {
    for (const Inequality& constraint : waiting_) {
      for (Term term : constraint.terms) kernel_.freeze(term.literal);
    }
  }
  void backtracked() override {}
  bool propagate() override {
    for (Inequality& constraint : waiting_) {
      auto isTrue = [&](Lit literal) { return kernel_.knownValue(literal) > 0; };
      if (assignment_.freeCount() == 0 ? satisfies(constraint, isTrue) : random_.below(24 * waiting_.size()) > 0)
        continue;
      std::swap(constraint, waiting_.back());
      return hand(waiting_.pop()), true;
    }
    return true;
  }

 private:
  void hand(Inequality constraint) {
    if (constraint.degree > 1) {
      kernel_.constraints.addInequality(std::move(constraint), {Origin::kLazyInstance});
      deepSums += assignment_.level() > 0;
      return;
    }
    Vec<Lit> clause;
    for (Term term : constraint.terms) clause.push(term.literal);
    if (clause.size() >= 2 && random_.below(2)) {
      const Lit a = negation(clause.pop()), b = negation(clause.pop()), both = kernel_.newVariable();
      deepVariables += assignment_.level() > 0;
      definitions[varOf(both)] = {a, b};
      for (Vec<Lit> part : {Vec<Lit>{negation(both), a}, {negation(both), b}, {both, negation(a), negation(b)}})
        addClause(part, Origin::kDefinition);
      clause.push(negation(both));
    }
    addClause(clause, Origin::kLazyInstance);
  }

  void addClause(Vec<Lit>& clause, Origin origin) {
    const uint32_t needed = neededLevel(clause);
    kernel_.constraints.addClause(clause, {origin});
    check(assignment_.level() == needed, "search jumps back just as far as a clause needs");
    deepClauses += needed > 0;
  }

  // By trying each level in turn.
  uint32_t neededLevel(const Vec<Lit>& clause) const {
    std::set<Lit> literals;
    for (Lit literal : clause) literals.insert(kernel_.variables.representative(literal));
    for (uint32_t level = 0; level <= assignment_.level(); level++) {
      uint32_t open = 0;
      for (Lit literal : literals) {
        const bool isAssigned = !assignment_.isFree(literal) && assignment_.levelOf(literal) <= level;
        if (literals.count(negation(literal)) || (isAssigned && assignment_.isTrue(literal)))
          return assignment_.level();
        open += !isAssigned;
      }
      if (open <= 1) return open == 1 || level == 0 ? level : level - 1;
    }
    return assignment_.level();
  }

  Kernel& kernel_;
  Assignment& assignment_ = kernel_.assignment;
  Random& random_;
  Vec<Inequality> waiting_;
};

class ArrivalTrial {
 public:
  const Counters& run() {
    Context context;
    Options& options = context.options;
    randomise(context, random_);
    options.firstRound = 20 + random_.below(400);
    options.slice = 10;
    options.shareGlue = 100;
    options.restartGap = options.lubyUnit = 1;
    for (uint32_t member = 0; member < 2; member++) {
      Thread& thread = threads_.emplace_back(*this);
      static_cast<Context&>(thread.kernel) = context;
      thread.solver.sharing.join(member);
    }
    Thread &leader = threads_.front(), &helper = threads_.back();
    for (Thread& thread : threads_) thread.takeTheory();
    std::vector<int32_t> inputs(theory_.lastInput - 1);
    std::iota(inputs.begin(), inputs.end(), 2);
    leader.solver.keep(inputs.data(), inputs.size());
    std::set<uint64_t> left(theory_.models.begin(), theory_.models.end());
    for (Status status; (status = leader.step()) != Status::kUnsatisfiable;) {
      if (status == Status::kSatisfiable) {
        check(left.erase(leader.model()) == 1, "a model is one, and is new");
        leader.solver.excludeModel();
      }
      helper.answerOrGoOn();
      leader.shareWith(helper);
      helper.shareWith(leader);
    }
    check(left.empty(), "every model is found");
    return leader.kernel.counters;
  }

 private:
  struct Thread {
    explicit Thread(ArrivalTrial& trial) : theory(trial.theory_), random(trial.random_) {
      kernel.derivations.listen(&checker);
      for (Propagator* propagator : std::initializer_list<Propagator*>{&late, &sums[0], &sums[1]})
        kernel.addPropagator(propagator);
    }

    Status step() { return searchSlice(solver, 1 + random.below(60), 1 + random.below(5)); }

    // Each constraint comes as soon as its variables have, so that the propagators make theirs in between.
    void takeTheory() {
      if (random.below(2)) solver.keep(nullptr, 0);
      std::list<Constraint> waiting(theory.constraints.begin(), theory.constraints.end());
      for (int32_t last = theory.lastInput; last <= theory.lastVariable; last++) {
        solver.reserveVariables(last);
        if (last > theory.lastInput) solver.addRecord(theory.gates[last - theory.lastInput - 1].record());
        waiting.remove_if([&](const Constraint& constraint) {
          return constraint.lastVariable() <= last && (take(constraint), true);
        });
        step();
      }
      if (theory.graph[0] == 0) return;
      kernel.addPropagator(&loops);
      loops.extend(theory.graph.data(), theory.graphWeights.data());
    }

    void take(const Constraint& constraint) {
      const uint32_t way = random.below(8);
      if (random.below(4) == 0) step();
      if (way < 2 || constraint.output != 0) return solver.addRecord(constraint.record());
      Inequality inequality{{}, constraint.bound};
      for (size_t i = 0; i < constraint.literals.size(); i++)
        inequality.terms.push({constraint.weightOf(i), kernel.numbering.inner(constraint.literals[i])});
      way < 4 ? sums[way - 2].add(std::move(inequality)) : late.add(std::move(inequality));
    }

    void answerOrGoOn() {
      const Status status = step();
      if (status == Status::kPaused) return;
      auto allows = [&](uint64_t bits) { return holdsIn(bits, assumed[0]) && holdsIn(bits, assumed[1]); };
      const auto& models = theory.models;
      if (status == Status::kUnsatisfiable)
        check(std::none_of(models.begin(), models.end(), allows), "the helper's refutation is right");
      if (status == Status::kSatisfiable)
        check(allows(model()) && std::count(models.begin(), models.end(), model()), "the helper's model is one");
      for (int32_t& literal : assumed) literal = theory.literal();
      solver.assume(assumed, 2);
    }

    void shareWith(Thread& other) {
      const Vec<int32_t> offers = solver.sharing.takeOffers();
      other.solver.sharing.receive(offers.begin(), offers.size());
    }

    uint64_t model() const {
      uint64_t bits = 0;
      for (int32_t variable = 1; variable <= theory.lastVariable; variable++)
        bits |= uint64_t{solver.model()[variable]} << variable;
      return bits;
    }

    bool isTrueIn(uint64_t bits, Lit literal) const {
      if (const int32_t outer = kernel.numbering.outer(literal)) return holdsIn(bits, outer);
      const auto [a, b] = late.definitions.at(varOf(literal));
      return (isTrueIn(bits, a) && isTrueIn(bits, b)) != isNegative(literal);
    }

    RandomTheory& theory;
    Random& random;
    Checker checker{keeping(theory.models, [this](uint64_t bits, Lit literal) { return isTrueIn(bits, literal); })};
    Solver solver;
    Kernel& kernel = solver.kernel;
    LateConstraints late{kernel, random};
    LazySums sums[2] = {{kernel, 0}, {kernel, 1}};
    UnfoundedSets loops{kernel};
    int32_t assumed[2] = {1, 1};
  };

  Random random_{seed};
  RandomTheory theory_{random_, RandomTheory::Shape::kAny};
  std::list<Thread> threads_;
};

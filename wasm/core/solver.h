// Conflict-driven search over clauses and pseudo-Boolean constraints, in MiniSat's architecture (Eén and Sörensson
// 2003). Each group of methods lives in the file that its heading names.
#pragma once

#include "../random.h"
#include "../theory.h"
#include "cutting.h"
#include "journal.h"
#include "local_search.h"
#include "options.h"
#include "order.h"
#include "propagator.h"
#include "relaxation.h"
#include "state.h"

class Solver {
  friend class CuttingPlanes;
  friend class Eliminator;
  friend class ProbSat;
  friend class Relaxation;
  friend class Walker;
  friend struct Circuit;

 public:
  Solver();
  ~Solver();

  Options options;
  Counters counters;
  Random random;

  // constraints.cc. Adding returns search to level 0.
  void reserveVariables(Var count);
  void addRecord(const Record& record);
  void addClause(Vec<Lit>& literals, bool learnt = false, uint32_t glue = 0);
  void addInequality(Inequality inequality, bool learnt = false, bool isBound = false);
  void addPropagator(Propagator* propagator) { propagators_.push(propagator); }
  void setFinalCheck(FinalCheck* check) { finalCheck_ = check; }
  // From the first call on, variables that are not kept may be eliminated.
  void keep(const int32_t* literals, uint32_t count);
  void freeze(Lit literal) { kept_[varOf(representative(literal))] = true; }
  // The literal that stands for this one since equivalent literals were merged.
  Lit representative(Lit literal) const { return representative_[varOf(literal)] ^ isNegative(literal); }

  // search.cc
  void assume(const int32_t* literals, uint32_t count);
  // Goes on where it paused. Post: after kSatisfiable see model(), after kUnsatisfiable core().
  Status search(uint64_t ticks, uint64_t conflicts);
  const Vec<uint8_t>& model() const { return model_; }
  const Vec<int32_t>& core() const { return core_; }

  // enumerate.cc. Pre: search has just found a model.
  bool isLastModel() const;
  void excludeModel();
  // Search excludes the next `count` models instead of stopping at them. Returns how many of the last request were
  // left.
  uint32_t skipModels(uint32_t count) { return std::exchange(toSkip_, count); }
  void excludeProjection(const int32_t* variables, uint32_t count);

  // decide.cc
  void hint(Lit literal, bool setsPhase, float activity);

  // share.cc
  bool isPreprocessed() const { return rounds_ > 0; }
  void joinPortfolio(uint32_t member);
  Vec<uint32_t> takeOffers();
  void receive(const uint32_t* clauses, uint32_t length);
  Vec<int32_t> question() const;
  // These take another member's answer to a question.
  void adoptModel(const uint8_t* model, uint32_t count);
  void adoptCore(const int32_t* literals, uint32_t count);

  // For propagators.
  Var variableCount() const { return assigned_.size(); }
  bool isTrue(Lit literal) const { return values_[literal] > 0; }
  bool isFalse(Lit literal) const { return values_[literal] < 0; }
  bool isFree(Lit literal) const { return values_[literal] == 0; }
  uint32_t level() const { return levels_.size(); }
  uint32_t levelOf(Lit literal) const { return assigned_[varOf(literal)].level; }
  const Vec<Lit>& trail() const { return trail_; }
  // Each of `literals` forms a valid clause with the false literals `because`. Returns false on a conflict.
  bool implyAll(const Vec<Lit>& literals, const Vec<Lit>& because);

 private:
  struct Level {
    uint32_t trailStart;
    uint32_t storedStart;
  };

  // constraints.cc
  Lit checked(int32_t dimacs) const;
  void replaceBound();
  void addUnit(Lit literal);
  void attachBinary(Lit a, Lit b);
  void attachClause(ClauseRef ref);
  ClauseRef newClause(const Vec<Lit>& literals, bool learnt, uint32_t glue);
  void addGroup(Vec<Lit>& literals);
  void normalise(Inequality& inequality);
  uint32_t attachLinear(Linear linear);

  // propagate.cc
  void assign(Lit literal, Reason reason) {
    assert(isFree(literal));
    values_[literal] = 1;
    values_[negation(literal)] = -1;
    assigned_[varOf(literal)] = {level(), trail_.size(), reason};
    trail_.pushReserved(literal);
  }
  void newLevel() { levels_.push({trail_.size(), stored_.size()}); }
  void decide(Lit literal) {
    newLevel();
    assign(literal, {});
  }
  // These return false on a conflict, whose false literals are then in conflict_.
  bool propagate();
  bool propagateConstraints();
  bool propagateClauses();
  bool propagateImplied(Lit literal);
  bool propagateWatches(Lit literal);
  bool propagateLinears(Lit literal);
  bool propagateLinear(uint32_t index);
  void backtrack(uint32_t target, bool savePhases = true);

  // analyse.cc
  enum Mark : uint8_t { kUnmarked, kAnalysed, kImplied, kNotImplied };
  // Visits the false literals that forced the variable's value, until `visit` returns false. Returns whether none did.
  template <typename Visit>
  bool everyAntecedent(Var variable, Visit visit);
  template <typename Visit>
  bool everyLinearAntecedent(const Linear& linear, Lit implied, uint32_t before, Visit visit);
  // A costly conflict is one that the final check has found.
  void learnFromConflict(bool wasCostly = false);
  void learnWithCut(Inequality cut, uint32_t cutLevel, uint32_t glue);
  void deriveFirstUip();
  void noteUse(Reason reason);
  void minimiseLearnt();
  bool isImpliedByLearnt(Var variable, uint32_t depth);
  void bumpAnalysed();
  uint32_t glueOf(const Lit* begin, const Lit* end);
  uint32_t moveLatestToSecond(Vec<Lit>& literals);
  void assertClause(Vec<Lit>& literals, uint32_t glue);
  // The decisions that the false literals rest on.
  void findDecisionsBehind(const Vec<Lit>& literals, Vec<Lit>& decisions);
  void mark(Var variable, uint8_t how) {
    if (!marks_[variable]) marked_.push(variable);
    marks_[variable] = how;
  }
  void clearMarks();

  // shrink.cc
  void shrinkLearnt();
  Lit findBlockUip(const Lit* begin, const Lit* end);

  // decide.cc
  void setInitialOrder();
  Lit chooseLiteral();
  void rememberTargetPhases();
  void rephase();

  // restart.cc
  void noteGlue(uint32_t glue);
  bool restartIsDue() const;
  void restart();

  // search.cc
  void prepare();
  void maintain();
  bool decideForced();
  void saveModel();

  // enumerate.cc
  bool skipModel();
  void leaveModel();
  void flipPath();

  // reduce.cc. Pre: level 0, propagated.
  void reduce();
  void reduceLinears(uint32_t kept);
  void rebuildConstraints();

  // probe.cc. Pre: level 0, propagated and rebuilt.
  void probe(uint64_t ticks);
  void mergeEquivalents();
  void detectGroups(uint64_t ticks);
  void retire(Var variable);
  // 1 or -1 if the literal, of any variable, has a value.
  int knownValue(Lit literal) const {
    return isEliminated_[varOf(representative(literal))] ? 0 : values_[representative(literal)];
  }

  // turns.cc
  enum class Turn { kClauses, kWalking, kCutting };
  void nextTurn();
  bool settle();
  void preprocess();
  bool enterAssumptions();
  void relax(uint64_t ticks);
  bool isWeightHeavy() const;
  uint32_t beginWalking();
  void walk(uint64_t ticks);
  uint32_t beginCutting();

  // share.cc
  void offer(const Vec<Lit>& clause, uint32_t glue, bool wasCostly);
  void importIfDue();

  // vivify.cc
  void vivify(uint64_t ticks);
  void vivifyClause(ClauseRef ref, Vec<Lit>& literals);

  // Constraints.
  Arena arena_;
  Vec<ClauseRef> clauses_;
  Vec<ClauseRef> groups_;
  Vec<Linear> linears_;
  Vec<Slack> slacks_;
  Vec<Triggers> triggers_;
  // For each literal, the linears whose slack falls when it becomes true.
  Vec<Vec<Occurrence>> occurrences_;
  Vec<Propagator*> propagators_;
  FinalCheck* finalCheck_ = nullptr;
  Vec<Lit> representative_;
  Vec<uint8_t> kept_, isEliminated_;
  Vec<Elimination> eliminations_;
  bool mayEliminate_ = false;
  // How many variables are merged or eliminated.
  uint32_t retired_ = 0;
  Journal journal_;
  // The latest bound on the objective, as it was given.
  Inequality bound_;
  Tightening boundTightening_;
  bool boundIsNew_ = false;
  // The constraints have no model, or none that enumeration has not found.
  bool exhausted_ = false;
  bool prepared_ = false;
  Vec<Lit> scratch_;

  // The assignment.
  Vec<int8_t> values_;
  Vec<Assigned> assigned_;
  Vec<Lit> trail_;
  Vec<Level> levels_;
  // How much of the trail the clauses have seen, and how much the slacks reflect.
  uint32_t clauseHead_ = 0;
  uint32_t linearHead_ = 0;
  uint64_t backtracks_ = 0;
  // Propagators' reasons, each its size and its literals.
  Vec<Lit> stored_;
  // Level i + 1 belongs to forced_[i], even if that literal was true already. The assumptions come first.
  Vec<Forced> forced_;
  Vec<int32_t> assumptions_;
  // Enumeration has covered all that the assumptions allow.
  bool pathExhausted_ = false;
  uint32_t toSkip_ = 0;
  Vec<uint8_t> model_;
  Vec<int32_t> core_;

  // Conflict analysis.
  Vec<Lit> conflict_;
  Reason conflictSource_;
  Vec<Lit> learnt_;
  Vec<uint8_t> marks_;
  Vec<Var> marked_;
  bool shrinks_ = false;
  Vec<uint8_t> isInBlock_;
  Vec<Var> block_;
  Vec<uint64_t> levelStamps_;
  uint64_t stamp_ = 0;

  // Decisions. A phase is 1 for true, -1 for false and 0 for none.
  Order order_;
  Vec<int8_t> initialPhase_, savedPhase_, targetPhase_, bestPhase_;
  uint32_t targetSize_ = 0;
  uint32_t bestSize_ = 0;
  uint32_t rephases_ = 0;
  uint64_t nextRephase_ = 0;

  // Restarts.
  bool stable_ = false;
  double recentGlue_ = 0;
  double meanGlue_ = 0;
  uint64_t glues_ = 0;
  uint64_t lastRestart_ = 0;
  uint64_t lubyIndex_ = 1;
  uint64_t lubyValue_ = 1;
  uint64_t modeTicks_ = 0;
  uint64_t nextModeSwitch_ = 0;
  uint32_t modeSwitches_ = 0;

  // Maintenance.
  uint32_t reductions_ = 0;
  uint64_t nextReduce_ = 0;
  uint64_t ticksAtReduce_ = 0;
  uint32_t clausesAtReduce_ = 0;
  bool reducesForModels_ = false;
  uint32_t unitsAtRebuild_ = 0;

  // Turns.
  Turn turn_ = Turn::kClauses;
  uint32_t rounds_ = 0;
  uint64_t roundTicks_ = 0;
  uint64_t turnEnd_ = 0;
  CuttingPlanes cuttingPlanes_{*this};
  uint32_t learntLinears_ = 0;
  uint64_t cutsTried_ = 0, cutsAhead_ = 0;
  LocalSearch* walker_ = nullptr;
  uint64_t walkerVersion_ = 0, assumptionChanges_ = 0;
  bool walksCircuit_ = false;
  bool walkSucceeded_ = false;

  // Sharing.
  bool isSharing_ = false;
  Vec<uint32_t> outbox_, inbox_;
  uint32_t unitsShared_ = 0;
  uint64_t lastImport_ = 0;
};

template <typename Visit>
bool Solver::everyAntecedent(Var variable, Visit visit) {
  const Assigned& entry = assigned_[variable];
  const Reason reason = entry.reason;
  assert(reason.kind != Reason::kNone);
  if (reason.kind == Reason::kClause) {
    for (Lit literal : arena_[reason.index]) {
      if (varOf(literal) != variable && !visit(literal)) return false;
    }
    return true;
  }
  if (reason.kind == Reason::kLinear) {
    return everyLinearAntecedent(linears_[reason.index], trail_[entry.position], entry.position, visit);
  }
  if (reason.kind == Reason::kStored) {
    const Lit* size = &stored_[reason.index];
    return std::all_of(size + 1, size + 1 + *size, visit);
  }
  return visit(reason.other);
}

// Takes the heaviest literals that were false before position `before`, until they force `implied` or a conflict.
template <typename Visit>
bool Solver::everyLinearAntecedent(const Linear& linear, Lit implied, uint32_t before, Visit visit) {
  int64_t slack = linear.surplus;
  const Term* term = linear.terms.begin();
  if (implied != kNoLit) {
    while (term->literal != implied) term++;
    slack -= term->weight;
  }
  for (term = linear.terms.begin(); slack >= 0; term++) {
    assert(term < linear.terms.end());
    if (!isFalse(term->literal) || assigned_[varOf(term->literal)].position >= before) continue;
    if (!visit(term->literal)) return false;
    slack -= term->weight;
  }
  counters.ticks += (term - linear.terms.begin()) / 4;
  return true;
}

// Conflict-driven search over clauses and pseudo-Boolean constraints, in MiniSat's architecture (Eén and Sörensson
// 2003): the main loop, and what a caller may ask of it.
#pragma once

#include "search/learning/reduction.h"
#include "search/learning/sharing.h"
#include "search/restarts.h"
#include "turns.h"

class Solver {
 public:
  Solver() { reserveVariables(1); }

  Kernel kernel;
  Sharing sharing{kernel};

  // records.cc. Adding works at any level, as in `Constraints`. Only a bound returns search to level 0.
  void reserveVariables(Var last);
  void addRecord(const Record& record);
  void addFinalCheck(FinalCheck* check) { finalChecks_.push(check); }
  // From the first call on, variables that are not kept may be eliminated, until they are mentioned again.
  void keep(const int32_t* literals, uint32_t count);
  void hint(int32_t literal, bool setsPhase, float activity);
  // Says that the bounds that follow are on this sum, and will be asked for under these assumptions. No terms end that.
  void aim(const Record& sum, const int32_t* assumptions, uint32_t count);
  Plan plan(const Gaps& gaps, bool hasRunOut) { return turns_.plan(gaps, hasRunOut, sharing.hasJoined()); }
  // No model under those assumptions that satisfies the last bound has a higher sum.
  int64_t reach() const { return turns_.reach(); }

  void assume(const int32_t* literals, uint32_t count);
  // Goes on where it paused. Post: after kSatisfiable see model(), after kUnsatisfiable failedAssumptions().
  Status search(uint64_t ticks, uint64_t conflicts);
  const Vec<uint8_t>& model() const { return kernel.numbering.hasOwn() ? outerModel_ : model_; }
  const Vec<int32_t>& failedAssumptions() const { return failed_; }
  // Sets of these literals that propagation alone shows cannot hold together. A 0 ends each.
  Vec<int32_t> failingSubsets(const int32_t* literals, uint32_t count);

  // enumerate.cc. Pre: search has just found a model.
  bool isLastModel() const;
  void excludeModel();
  void excludeProjection(const int32_t* variables, uint32_t count);
  // Search excludes the next `count` models instead of stopping at them. Returns how many of the last request were
  // left.
  uint32_t skipModels(uint32_t count) { return std::exchange(toSkip_, count); }

  bool isPreprocessed() const { return turns_.hasPreprocessed(); }
  // These take the answer of another member of a portfolio.
  void adoptModel(const uint8_t* model, uint32_t count);
  void adoptFailure(const int32_t* literals, uint32_t count);

 private:
  Lit mentioned(int32_t dimacs) { return kernel.mention(kernel.numbering.inner(dimacs)); }
  Vec<Lit> mentioned(const int32_t* literals, uint32_t count);
  Record renumbered(Record record);
  void prepare();
  void learnFromConflict(Origin origin = Origin::kConflict);
  bool decideForced();
  Vec<uint32_t> levelsBehind(Lit failed);
  Status checkModel(uint64_t ticks);
  void saveModel();
  bool skipModel();
  void leaveModel();

  Analysis analysis_{kernel};
  Restarts restarts_{kernel};
  Reduction reduction_{kernel, analysis_};
  CuttingPlanes cuttingPlanes_{kernel};
  Aim aim_{kernel};
  Turns turns_{kernel, aim_, cuttingPlanes_};
  Vec<FinalCheck*> finalChecks_;
  bool prepared_ = false;
  uint32_t toSkip_ = 0;
  // The second is filled only if the numberings differ.
  Vec<uint8_t> model_, outerModel_;
  Vec<int32_t> renumbered_;
  Vec<int32_t> failed_;
  Vec<Lit> clause_;
};

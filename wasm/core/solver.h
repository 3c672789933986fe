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

  // records.cc. Adding returns search to level 0.
  void reserveVariables(Var last);
  void addRecord(const Record& record);
  void addFinalCheck(FinalCheck* check) { finalChecks_.push(check); }
  // From the first call on, variables that are not kept may be eliminated, until they are mentioned again.
  void keep(const int32_t* literals, uint32_t count);
  void hint(Lit literal, bool setsPhase, float activity);
  // Says that ever tighter bounds on this sum will be asked for under these assumptions. No terms end that.
  void aim(Vec<Term> terms, Vec<int32_t> assumptions);
  // No model under those assumptions that satisfies the last bound has a higher sum.
  int64_t reach() const { return turns_.reach(); }

  void assume(const int32_t* literals, uint32_t count);
  // Goes on where it paused. Post: after kSatisfiable see model(), after kUnsatisfiable failedAssumptions().
  Status search(uint64_t ticks, uint64_t conflicts);
  const Vec<uint8_t>& model() const { return model_; }
  const Vec<int32_t>& failedAssumptions() const { return failed_; }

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
  Lit mentioned(int32_t dimacs) { return kernel.mention(fromDimacs(dimacs)); }
  void prepare();
  void learnFromConflict(bool wasCostly = false);
  bool decideForced();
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
  Vec<uint8_t> model_;
  Vec<int32_t> failed_;
  Vec<Lit> clause_;
};

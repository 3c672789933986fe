// Shares the effort. Each round gives a turn to clause learning, and then one to each other kind of search, which says
// how much it deserves. Nothing but clause learning runs before the first round ends, so that easy programs pay for
// nothing else. An optimising caller also seeks unsatisfiable cores, and asks here when.
#pragma once

#include "local/repair.h"
#include "local/walking.h"
#include "relaxation/branch_and_cut.h"
#include "search/learning/cutting_planes.h"
#include "simplify/simplify.h"

enum class Turn { kClauses, kRelaxation, kRepair, kWalking, kCutting };

// How far the best cost lies above the lower bound that cores give, and above the best one known.
struct Gaps {
  double ofCores, least;
};

// What an optimising caller does next, for at most so many ticks: seek a core, or else a better model.
struct Plan {
  bool seeksCore;
  uint32_t ticks;
  // Cores lag so far that the bound need not be switched off for them any more.
  bool areCoresHopeless;
};

class Turns {
 public:
  Turns(Kernel& kernel, const Aim& aim, CuttingPlanes& cuttingPlanes)
      : kernel_(kernel), aim_(aim), cuttingPlanes_(cuttingPlanes) {}

  void begin();
  // Call when the assumptions or the enumeration's path have changed.
  void noteQuestion();
  void noteAim();
  void noteBound();
  Turn current() const { return isAside_ ? Turn::kClauses : turn_; }
  bool isOver(uint64_t grace = 0) const { return !isAside_ && kernel_.counters.ticks >= end_ + grace; }
  void next();
  // Call before each question of an optimisation, with whether the last one ran out of ticks.
  Plan plan(const Gaps& gaps, bool hasRunOut, bool hasThreads);

  // Pre: it is the turn of local search.
  void walk(uint64_t ticks);
  // Whether the turn's technique makes the decisions, by calls of `steer`. That returns false on a conflict.
  bool steers() const { return current() == Turn::kRelaxation || current() == Turn::kRepair; }
  bool steer(uint64_t tickLimit);

  // Gives clause learning at least this long.
  void resumeSearch(uint64_t ticks);
  bool hasPreprocessed() const { return preprocessing_.hasRun(); }
  // Under the aim's assumptions, no model that reaches the bound gains more.
  int64_t reach() const { return aim_.isSet() && branchAndCut_ ? branchAndCut_->reach() : DualBound::kUnbounded; }

 private:
  void preprocessIfDue();
  void dropRelaxation();
  uint32_t beginRelaxation();

  Kernel& kernel_;
  const Aim& aim_;
  CuttingPlanes& cuttingPlanes_;
  std::optional<BranchAndCut> branchAndCut_;
  // The ticks that it has been granted in all.
  int64_t relaxationCredit_ = 0;
  Preprocessing preprocessing_{kernel_};
  Repair repair_{kernel_, aim_};
  Walking walking_{kernel_};
  Turn turn_ = Turn::kClauses;
  uint64_t roundTicks_ = 0;
  uint64_t end_ = 0;
  bool walkSucceeded_ = false;
  // While an aim is set, any other question gets clause learning alone, and the turn waits with the ticks it has left.
  bool isAside_ = false;
  uint64_t leftAside_ = 0;
  // A stint is a run of questions of one kind. Above 0, cores have had less than their share.
  struct {
    bool seeksCores = false;
    double ticks = 0, start = 0, spent = 0, owed = 0;
  } stint_;
  uint64_t askedAt_ = 0;
};

#include "eliminate.h"
#include "simplify.h"

void preprocess(Kernel& kernel) {
  const Options& options = kernel.options;
  const uint64_t effort =
      std::min(kLongestStep / 4, kernel.counters.ticks + 100 * uint64_t{kernel.assignment.variableCount()});
  auto step = [&](bool enabled, auto technique) {
    while (enabled && kernel.settle() && kernel.constraints.isStale()) kernel.constraints.compact();
    if (enabled && kernel.settle()) technique();
  };
  step(options.probe, [&] { probe(kernel, effort / 2); });
  step(options.equivalences, [&] { mergeEquivalents(kernel); });
  step(options.smallestGroup > 2, [&] { detectGroups(kernel, effort); });
  step(options.eliminate, [&] { Eliminator(kernel).run(2 * effort); });
}

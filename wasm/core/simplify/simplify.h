// Techniques that keep no state between their runs. Each has a file of its name.
#pragma once

#include "../search/analysis.h"

// Runs those that the options allow, and elimination. Pre: level 0.
void preprocess(Kernel& kernel);

// Pre, for these three: level 0, propagated and compact.
void probe(Kernel& kernel, uint64_t ticks);
void mergeEquivalents(Kernel& kernel);
void detectGroups(Kernel& kernel, uint64_t ticks);

// Pre: level 0.
void vivify(Kernel& kernel, Analysis& analysis, uint64_t ticks);

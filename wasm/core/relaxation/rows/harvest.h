#pragma once

#include "row.h"

// The rows that bear on the target under the kernel's assignment, nearest first, and their columns. Propagation has
// already seen through the completion's definitions. Two opposite sums become one row with two sides.
Vec<Row> harvestRows(Kernel& kernel, const Inequality& target, Columns& columns);

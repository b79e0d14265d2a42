/* `undine bench`. */
#pragma once

#include "core/base/error.h"

/* Runs the benchmark `name`, or all with NULL, and prints the figures. */
bool bench_run(const char *name, int device, bool json, Error *error);

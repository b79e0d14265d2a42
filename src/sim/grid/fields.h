/* The solver's fields as users get them: at cell centres, in SI units. */
#pragma once

#include "core/base/field.h"
#include "kernels/core/scene/block.h"
#include "sim/grid/smoke.h"

bool smoke_read_field(Smoke *smoke, FieldName name, Field *field, Error *error);

/* As water_read_block. Smoke fills every cell, and has no colour here. */
cl_mem smoke_read_block(Smoke *smoke, BlockContent content, const int low[3], const int cells[3]);

/* Pascals for each unit of `smoke->pressure`. */
double smoke_pascals(const Smoke *smoke);

/* The level that pressure is counted from: its mean in a closed domain, where only differences matter, else 0. */
double smoke_mean_pressure(Smoke *smoke);

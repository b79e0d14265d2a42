/* The solver's fields as users get them: at cell centres, in SI units. */
#pragma once

#include "base/field.h"
#include "kernels/scene/window.h"
#include "smoke/smoke.h"

bool smoke_read_field(Smoke *smoke, FieldName name, Field *field, Error *error);

/* As water_window. Smoke fills every cell, and has no colour here. */
cl_mem smoke_window(Smoke *smoke, WindowContent content, const int low[3], const int cells[3]);

/* Pascals for each unit of `smoke->pressure`. */
double smoke_pascals(const Smoke *smoke);

/* The level that pressure is counted from: its mean in a closed domain, where only differences matter, else 0. */
double smoke_mean_pressure(Smoke *smoke);

/* The smoke's fields as users get them: at cell centres, in SI units. */
#pragma once

#include "sim/grid/fields.h"
#include "sim/smoke/state.h"

bool smoke_read_field(Smoke *smoke, FieldName name, Field *field, Error *error);

/* As mac_grid_read_block. Smoke fills every cell, and its BLOCK_APPEARANCE has no colour. */
cl_mem smoke_read_block(Smoke *smoke, BlockContent content, const int low[3], const int cells[3]);

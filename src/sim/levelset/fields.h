/* The liquid's fields as users get them: at cell centres, in SI units, and zero in air. */
#pragma once

#include "sim/grid/fields.h"
#include "sim/levelset/state.h"

bool levelset_read_field(LevelSet *liquid, FieldName name, Field *field, Error *error);

/* As mac_grid_read_block. BLOCK_HEAT gives the ambient temperature. */
cl_mem levelset_read_block(LevelSet *liquid, BlockContent content, const int low[3], const int cells[3]);

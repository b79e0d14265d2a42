/* The grid's fields as users get them: at cell centres, in SI units. The functions that fill a Field wait for the
 * device, and leave it without values when they fail. */
#pragma once

#include "core/base/field.h"
#include "kernels/core/scene/block.h"
#include "sim/grid/mac_grid.h"

/* A buffer's values as they are, inside solids too. */
bool mac_grid_read_raw(MacGrid *mac, Quantity quantity, cl_mem buffer, Field *field, Error *error);
/* The same, with zero in the cells that are mostly solid. */
bool mac_grid_read_fluid(MacGrid *mac, Quantity quantity, cl_mem buffer, Field *field, Error *error);
/* In pascals, and zero in solids. With `from_mean`, it is counted from its mean over the fluid. */
bool mac_grid_read_pressure(MacGrid *mac, bool from_mean, Field *field, Error *error);
/* The fraction of each cell that obstacles cover. */
bool mac_grid_read_solid(MacGrid *mac, Field *field, Error *error);

/* Pascals for each unit of `mac->pressure`: ρ h / Δt. */
double mac_grid_pascals(const MacGrid *mac);

/* A block's fourth channel is zero + unit × scalar, unless its content is BLOCK_APPEARANCE. */
typedef struct {
    BlockContent content;
    cl_mem scalar;
    double zero, unit;
    cl_mem phi; /* the level set that bounds the fluid, or NULL if fluid fills every cell */
} BlockSource;

/* Copies a box of cells into a buffer that is the grid's own, and lasts until the next call. */
cl_mem mac_grid_read_block(MacGrid *mac, BlockSource source, const int low[3], const int cells[3]);

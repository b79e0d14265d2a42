/* The level set's side of an exchange with the spray. Shared by host and kernels. */
#pragma once

typedef struct {
    float unit;      /* of a share of volume, to a cell */
    int solid_count; /* `open_fractions` is read only if there are any */
    int has_dye;
    int sheds_thin_water;
    int rows; /* of the spray's pool; the grid's rows follow them in the list of births */
} LevelSetExchange;

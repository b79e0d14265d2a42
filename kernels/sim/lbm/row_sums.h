/* The sums over one row of a tile, in cells. Shared by host and kernels. */
#pragma once

typedef struct {
    float liquid, rest; /* the count of liquid cells, and the remaining mass: apart, for the precision of floats */
    float held;         /* the part of that mass which liquid and gas cells hold on account, or as excess */
    float fill;
    float fastest; /* the greatest squared speed */
} RowSums;

/* A plane of cells, each a float4, row after row: what the host and the kernels that smooth it agree on. */
#pragma once

enum { MAX_UPSAMPLING = 4, SPLINE_TAPS = 5 };

typedef struct {
    int width, height;
} PlaneSize;

/* Upsampling along one axis. Texel `phase` of a cell is a weighted sum of that cell and two on each side. */
typedef struct {
    int axis, factor;
    int normalizes; /* writes only one float: the first channel over the second */
    float weights[MAX_UPSAMPLING][SPLINE_TAPS];
} Upsampling;

typedef enum { QUANTITY_LAST_CHANNEL, QUANTITY_SPEED, QUANTITY_VORTICITY } SliceQuantity;

/* A quantity's place in a layer's range is scale × the quantity + shift. */
typedef struct {
    int quantity;
    int axes[2]; /* the velocity's components along the rows and the columns */
    float scale, shift;
} SliceMeasure;

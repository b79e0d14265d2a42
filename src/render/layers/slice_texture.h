/* One plane of cells as smooth textures: the whole of a 2D liquid, or the slice of a 3D scene. */
#pragma once

#include "render/gl/gl.h"
#include "sim/world/view.h"

typedef float Float4[4];

/* All zeros is a valid start. */
typedef struct {
    int axes[3];         /* along the rows, along the columns, and across the plane */
    int cells[2], plane; /* the plane counts cells from the low side */
    int factor;          /* texels for each cell along a side */
    bool is_fresh;       /* its owner clears this in each frame */
    Float4 *appearance;  /* the fluid's BLOCK_APPEARANCE */
    Float4 *values;      /* a quantity in each cell, to be upsampled */
    Float4 *wide;        /* that quantity, upsampled along the rows; scratch at other times */
    Float4 *large;       /* and along the columns too */
    Texture edge;        /* the distance inward from the liquid's edge in cells, then the outward normal */
} SliceTexture;

/* In 3D, temperature with the black-body gradient is drawn as flames, and not on the slice. */
bool layer_shows_flames(const Layer *layer);

/* Reads the plane and makes `edge`, unless it is fresh. `width` is the pixels that the plane may cover. A fluid that
 * has no cells to read leaves it unmade. */
bool slice_update(SliceTexture *slice, const WorldView *view, int width, Error *error);

/* After slice_update: fills a texture with the place of the layer's quantity in its range. */
bool slice_field(SliceTexture *slice, const WorldView *view, const Layer *layer, Texture *texture, Error *error);
/* After slice_update: upsamples `values` into an RGBA texture. */
bool slice_upload_values(SliceTexture *slice, Texture *texture, Error *error);
void slice_release(SliceTexture *slice);

/* One plane of cells as smooth textures: the whole of a 2D liquid, or the slice of a 3D scene. */
#pragma once

#include "kernels/render/layers/slice.h"
#include "render/gl/device_buffer.h"
#include "render/interop/interop.h"
#include "sim/world/view.h"

/* All zeros is a valid start. */
typedef struct {
    int axes[3]; /* along the rows, along the columns, and across the plane */
    PlaneSize size;
    int plane;                /* counts cells from the low side */
    int factor;               /* texels for each cell along a side */
    bool is_fresh;            /* its owner clears this in each frame */
    ScratchBuffer appearance; /* the fluid's BLOCK_APPEARANCE */
    ScratchBuffer values;     /* a quantity in each cell, to be upsampled */
    ScratchBuffer wide;       /* that quantity, upsampled along the rows; scratch at other times */
    SharedBuffer edge_texels;
    Texture edge; /* the distance inward from the liquid's edge in cells, then the outward normal */
    Interop *interop;
    Compute *compute;
} SliceTexture;

/* In 3D, temperature with the black-body gradient is drawn as flames, and not on the slice. */
bool layer_shows_flames(const Layer *layer);

/* Takes the plane and makes `edge`, unless it is fresh. `width` is the pixels that the plane may cover. A fluid that
 * has no cells to read leaves it unmade. */
bool slice_update(SliceTexture *slice, const WorldView *view, Interop *interop, int width, Error *error);

/* After slice_update: fills a texture with the place of the layer's quantity in its range. */
bool slice_field(SliceTexture *slice, const WorldView *view, const Layer *layer, SharedBuffer *texels, Texture *texture,
                 Error *error);
/* After slice_update: upsamples `values` into an RGBA texture. */
bool slice_upsample_values(SliceTexture *slice, SharedBuffer *texels, Texture *texture, Error *error);
void slice_release(SliceTexture *slice);

static inline Extent slice_extent(const SliceTexture *slice)
{
    return (Extent){slice->size.width, slice->size.height, 1};
}

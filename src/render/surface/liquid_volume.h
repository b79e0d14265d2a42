/* The inside of a 3D liquid as a 3D texture, for ray marching: dye times fill, then fill.
 *
 * The texture covers the mesh, whose bounds are known only after the frame's wait. So kernels pack a box a little
 * larger than the last frame's, and the texture is cut out of that. */
#pragma once

#include "core/compute/device_mesh.h"
#include "kernels/render/surface/records.h"
#include "render/gl/device_buffer.h"
#include "render/render_frame.h"

/* Cells from `low` up to but not including `high`. */
typedef struct {
    int low[3], high[3];
} VolumeBox;

/* All zeros is a valid start. */
typedef struct {
    /* Of the last update. */
    VolumeBox limits;
    int longest_cells, most_texels;
    VolumeLayout packed;
    SharedBuffer texels;
    ScratchBuffer bounds;
    AtomicBounds found; /* the mesh's; they arrive with the frame's wait */

    GLuint texture;
    VolumeLayout shown;
} LiquidVolume;

/* Covers the mesh with at most `most_texels`, by leaving cells out if need be. */
bool liquid_volume_update(LiquidVolume *volume, const RenderFrame *frame, const DeviceMesh *mesh, int most_texels,
                          Error *error);
/* After the wait: whether all that the texture needs was packed. If not, update again. */
bool liquid_volume_is_whole(const LiquidVolume *volume);
/* Then fills the texture. */
bool liquid_volume_complete(LiquidVolume *volume, Error *error);

/* Binds it for the program in use; see shaders/surface/refraction.glsl. */
void liquid_volume_bind(const LiquidVolume *volume, int unit);
void liquid_volume_release(LiquidVolume *volume, Compute *compute);

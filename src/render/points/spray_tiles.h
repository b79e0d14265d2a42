/* Drops and whitewater in the picture, in 2D and 3D. Kernels splat them into tiles, and a pass's own shader lights
 * those: see kernels/render/points/spray.h. A picture without spray costs no launch and no draw. */
#pragma once

#include "core/compute/scratch_buffer.h"
#include "kernels/render/points/spray.h"
#include "render/render_frame.h"

/* All zeros is a valid start. */
typedef struct {
    SprayView view;
    int slots;                /* of the pool that were splatted */
    int tile_room, list_room; /* what the frame has been given room for */
    struct {
        int splats, tiles;
    } ends[SPRAY_LAYERS]; /* of the lists and of the atlas, up to the end of each layer */
    ScratchBuffer splats, splat_count, counts, cursors, lists;
    SharedBuffer texels, boxes;
    Texture atlas;
    ShaderVariant shaders[SPRAY_LAYERS];
    bool is_warm; /* its kernels have run */
} SprayTiles;

/* For ScenePassType.update and complete. Spray that has suddenly grown costs the second a wait. */
bool spray_tiles_update(SprayTiles *spray, RenderFrame *frame, Error *error);
bool spray_tiles_complete(SprayTiles *spray, RenderFrame *frame, Error *error);

/* Returns the layer's shader with its first defines, or NULL if there is nothing to draw. An empty layer is drawn until
 * its shader is built, so that the first drop does not wait for that. It must include shaders/points/spray.glsl. */
ShaderVariant *spray_tiles_shader(SprayTiles *spray, const WorldView *view, int layer);
/* With that shader in use, and blending on. `to_clip` scales the frame, from -1 to 1, into clip space. */
void spray_tiles_draw(const SprayTiles *spray, int layer, const float to_clip[2], int texture_unit);

void spray_tiles_release(SprayTiles *spray, Compute *compute);

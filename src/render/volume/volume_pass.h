/* Draws 3D smoke, in linear light, into two of the layers' textures: smoke, flames and floor at a size that suits the
 * device, and solids and the slice at full size. */
#pragma once

#include "core/scene/orbit.h"
#include "render/framebuffer.h"
#include "render/layers/layers.h"
#include "render/scene3d/sdf_textures.h"
#include "render/volume/volume_lighting.h"

typedef enum {
    SMOKE_STRETCHES,
    SMOKE_VOLUME,
    SMOKE_SOLID,
    SMOKE_MESH,
    SMOKE_SLICE,
    SMOKE_TRACERS,
    SMOKE_PASSES
} SmokePass;

/* All zeros is a valid start. */
typedef struct {
    SmokeLight light;
    SdfMaps sdfs;
    ShaderVariant shaders[SMOKE_PASSES];
    Texture stretches; /* of each ray: where it may meet smoke, and where flames */
    Frame solids;

    /* Of the picture being drawn. */
    World *world;
    Setting setting;
    ViewCamera eye;
    Canvas canvas;
    bool is_fast;
} SmokeView;

/* After layers_update. With `transparent` the floor is left out. */
bool smoke_view_draw(SmokeView *view, World *world, Layers *layers, Canvas canvas, Error *error);
void smoke_view_release(SmokeView *view, Compute *compute);

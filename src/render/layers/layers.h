/* Keeps a texture for each of a scene's layers up to date with the world. */
#pragma once

#include "render/flat/obstacle_mask.h"
#include "render/layers/portrait_texture.h"
#include "render/layers/slice_texture.h"
#include "render/points/splatting.h"
#include "sim/world/world.h"

/* All zeros is a valid start. */
typedef struct {
    Texture dye; /* every dye layer shares it */
    bool dye_is_fresh;
    Texture camera;
    Reflection reflection;
    Obstacles obstacles;
    Texture own[MAX_LAYERS];
    Texture coarse[MAX_LAYERS]; /* of particles, for the glow */
    Sprites sprites;
    Slab slab;             /* for water, which stands in for its dye */
    Texture volume;        /* of 3D smoke; see smoke_view.h */
    const Texture *solids; /* the same, or NULL */
    double aspect;         /* of what the textures cover */
    int64_t pictures_seen;
    cl_mem texels; /* on their way to OpenGL */
    size_t texel_bytes;
    GLuint tracer_shader, tracer_buffer;
} Layers;

/* `width` and `height` are the pixels that the domain will cover. */
bool layers_update(Layers *layers, World *world, int width, int height, Error *error);

/* With a program from shaders/points/tracers.glsl in use. In 3D, layers_update leaves this to the caller. */
bool layers_draw_tracers(Layers *layers, World *world, int index, int width, int height, Error *error);

/* Its name is 0 while there is nothing to show. */
const Texture *layers_texture(const Layers *layers, const Scene *scene, int index, bool for_glow);
void layers_release(Layers *layers, Compute *compute);

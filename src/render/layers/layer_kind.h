/* What each layer_*.c implements, and the textures that they fill. core/scene/subjects.h lists the files. */
#pragma once

#include "render/layers/camera_texture.h"
#include "render/layers/portrait_texture.h"
#include "render/layers/slice_texture.h"
#include "render/points/splatting.h"
#include "render/points/tracer_points.h"
#include "render/scene3d/scene3d.h"

typedef struct LayerKind LayerKind;

/* All zeros is a valid start. */
typedef struct {
    Texture own[MAX_LAYERS];
    SharedBuffer shared[MAX_LAYERS]; /* the texels or points that each layer's kernels write */
    struct {
        const LayerKind *kind; /* NULL unless the layer waits for its `complete` */
        Layer layer;           /* as it was at the update */
        int points, plane;     /* to be drawn, and the floats from one of their planes to the next */
    } pending[MAX_LAYERS];
    int drawn_for[MAX_LAYERS][2]; /* the view's size that an SVG was drawn for; a width of 0 for other pictures */
    Texture coarse[MAX_LAYERS];   /* of particles, for the bloom */
    Texture dye;                  /* of a 2D gas; all dye layers share it */
    bool dye_is_fresh, dye_is_paint;
    CameraTexture camera;
    PortraitTexture portrait;
    SliceTexture slice;
    Splatter splatter;
    ShaderVariant tracer_shader;
    ScratchBuffer scalars, row_sums; /* scratch for kernels */
    double aspect;                   /* width over height, of what the textures cover */
} Layers;

typedef struct {
    const WorldView *view;
    Interop *interop;
    const Scene3d *scene3d; /* NULL in 2D */
    int width, height;      /* pixels that the textures will cover */
} LayerInput;

struct LayerKind {
    const char *shader_kind; /* the constant by which shaders/layers/layers.glsl decodes the texture */
    /* Queues what brings the texture of the scene's layer `index` up to date. A fluid that lacks the subject leaves it
     * unmade. */
    bool (*update)(Layers *layers, const LayerInput *input, int index, Error *error);
    /* Draws with what has reached OpenGL, after interop_finish. May be NULL. */
    bool (*complete)(Layers *layers, const LayerInput *input, int index, Error *error);
};

#define DECLARE_KIND(name, word, gradient, file) extern const LayerKind layer_##file;
EACH_SUBJECT(DECLARE_KIND) // NOLINT(readability-redundant-declaration): subjects may share a file

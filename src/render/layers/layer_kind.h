/* What each layer_*.c gives, and what they share. core/scene/subjects.h lists them. */
#pragma once

#include "render/layers/layers.h"

typedef struct {
    const char *look_up; /* how shaders/layers/layers.glsl reads its texture */
    /* Brings the texture of the scene's layer `index` up to date, for a domain that covers `pixels`. */
    bool (*update)(Layers *layers, World *world, int index, const int pixels[2], Error *error);
} LayerKind;

#define DECLARE_KIND(name, word, gradient, file) extern const LayerKind layer_##file;
EACH_SUBJECT(DECLARE_KIND) // NOLINT(readability-redundant-declaration): subjects may share a file

const LayerKind *layer_kind(const Layer *layer);

static inline bool scene_is_flat_smoke(const Scene *scene)
{
    return scene->dimensions == 2 && !scene_has_liquid(scene);
}

/* A kernel writes Layers.texels, in rows of a multiple of ROW_ALIGNMENT, and layers_upload passes them on. */
enum { ROW_ALIGNMENT = 16 };
void layers_make_room(Layers *layers, Compute *compute, size_t bytes);
bool layers_upload(Layers *layers, Compute *compute, const Texture *texture, GLenum channels, GLenum type,
                   Error *error);
bool texture_take_picture(Texture *texture, const Picture *picture, Error *error);

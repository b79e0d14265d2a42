#include "render/layers/layers.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"

#define SUBJECT_KIND(name, word, gradient, file) &layer_##file,

const LayerKind *layer_kind(const Layer *layer)
{
    static const LayerKind *const kinds[] = {EACH_SUBJECT(SUBJECT_KIND)};
    ASSERT(layer->show >= 0 && layer->show < COUNT_OF(kinds));
    return kinds[layer->show];
}

bool layers_update(Layers *layers, const LayerInput *input, Error *error)
{
    const Scene *scene = input->view->scene;
    ASSERT(scene->layer_count <= MAX_LAYERS);
    double sides[3];
    scene_sides(scene, sides);
    layers->aspect = scene->dimensions == 2 ? sides[0] / sides[1] : (double)input->width / input->height;
    layers->dye_is_fresh = layers->slice.is_fresh = false;
    /* `camera.reflection` shows the portrait without any layer. */
    bool good = portrait_texture_update(&layers->portrait, input->view, input->interop, error);
    for (int index = 0; good && index < scene->layer_count; index++) {
        const LayerKind *kind = layer_kind(&scene->layers[index]);
        if (kind->complete) {
            layers->pending[index].kind = kind;
            layers->pending[index].layer = scene->layers[index];
        }
        good = kind->update(layers, input, index, error);
    }
    return good;
}

bool layers_complete(Layers *layers, const LayerInput *input, Error *error)
{
    bool good = true;
    for (int index = 0; index < MAX_LAYERS; index++) {
        const LayerKind *kind = layers->pending[index].kind;
        layers->pending[index].kind = NULL;
        good = good && (!kind || kind->complete(layers, input, index, error));
    }
    return good;
}

const Texture *layers_texture(const Layers *layers, const Layer *layer, int index, bool for_bloom)
{
    switch (layer->show) {
    case SHOW_DYE: return &layers->dye;
    case SHOW_CAMERA:
    case SHOW_OUTLINE: return &layers->camera.texture;
    case SHOW_PORTRAIT: return &layers->portrait.texture;
    case SHOW_PARTICLES: return for_bloom ? &layers->coarse[index] : &layers->own[index];
    default: return &layers->own[index];
    }
}

void layers_release(Layers *layers, Compute *compute)
{
    for (int index = 0; index < MAX_LAYERS; index++) {
        texture_release(&layers->own[index]);
        texture_release(&layers->coarse[index]);
        shared_buffer_release(&layers->shared[index]);
    }
    texture_release(&layers->dye);
    camera_texture_release(&layers->camera);
    portrait_texture_release(&layers->portrait);
    slice_release(&layers->slice);
    splatter_release(&layers->splatter, compute);
    shader_variant_release(&layers->tracer_shader);
    scratch_buffer_release(&layers->row_sums, compute);
    scratch_buffer_release(&layers->scalars, compute);
    memset(layers, 0, sizeof *layers);
}

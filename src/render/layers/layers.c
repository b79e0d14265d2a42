#include "render/layers/layers.h"

#include "core/base/numbers.h"
#include "render/layers/layer_kind.h"

#define SUBJECT_KIND(name, word, gradient, file) &layer_##file,

const LayerKind *layer_kind(const Layer *layer)
{
    static const LayerKind *const kinds[] = {EACH_SUBJECT(SUBJECT_KIND)};
    return kinds[layer->show];
}

void layers_make_room(Layers *layers, Compute *compute, size_t bytes)
{
    if (layers->texel_bytes >= bytes) return;
    compute_release(compute, &layers->texels);
    layers->texels = compute_buffer(compute, bytes);
    layers->texel_bytes = bytes;
}

bool layers_upload(Layers *layers, Compute *compute, const Texture *texture, GLenum channels, GLenum type, Error *error)
{
    const void *texels = compute_map(compute, layers->texels);
    if (texels) texture_upload(texture, channels, type, round_up(texture->width, ROW_ALIGNMENT), texels);
    compute_unmap(compute, layers->texels, texels);
    return compute_check(compute, error);
}

bool texture_take_picture(Texture *texture, const Picture *picture, Error *error)
{
    if (!texture_shape(texture, picture->width, picture->height, GL_SRGB8_ALPHA8, error)) return false;
    texture_upload(texture, GL_RGBA, GL_UNSIGNED_BYTE, picture->width, picture->rgba);
    return true;
}

static bool update_slab(Layers *layers, World *world, int width, Error *error)
{
    const Scene *scene = world->scene;
    if (scene->dimensions == 3 && !shows_field(scene)) return true;
    bool good = slab_update(&layers->slab, world, width, error);
    for (int index = 0; good && index < scene->layer_count; index++)
        if (is_field(&scene->layers[index]))
            good = slab_field(&layers->slab, world, &scene->layers[index], &layers->own[index], error);
    return good;
}

bool layers_update(Layers *layers, World *world, int width, int height, Error *error)
{
    const Scene *scene = world->scene;
    const bool is_flat = scene->dimensions == 2, is_flat_smoke = scene_is_flat_smoke(scene);
    double sides[3];
    scene_sides(scene, sides);
    layers->aspect = is_flat ? sides[0] / sides[1] : (double)width / height;
    if (!reflection_update(&layers->reflection, world, error)) return false;
    if (!is_flat_smoke && !update_slab(layers, world, width, error)) return false;
    if (!is_flat && scene_has_liquid(scene)) return true;
    bool good = !is_flat || obstacles_update(&layers->obstacles, world->shapes, width, height, error);
    layers->dye_is_fresh = !is_flat_smoke;
    for (int index = 0; good && index < scene->layer_count; index++)
        good = layer_kind(&scene->layers[index])->update(layers, world, index, (const int[2]){width, height}, error);
    return good;
}

const Texture *layers_texture(const Layers *layers, const Scene *scene, int index, bool for_glow)
{
    const Subject show = scene->layers[index].show;
    if (show == SHOW_PARTICLES && for_glow) return &layers->coarse[index];
    if (show == SHOW_PORTRAIT) return &layers->reflection.texture;
    if (show == SHOW_CAMERA || show == SHOW_OUTLINE) return &layers->camera;
    return show == SHOW_DYE ? &layers->dye : &layers->own[index];
}

void layers_release(Layers *layers, Compute *compute)
{
    texture_release(&layers->dye);
    texture_release(&layers->camera);
    texture_release(&layers->volume);
    reflection_release(&layers->reflection, compute);
    obstacles_release(&layers->obstacles, compute);
    for (int index = 0; index < MAX_LAYERS; index++) {
        texture_release(&layers->own[index]);
        texture_release(&layers->coarse[index]);
    }
    sprites_release(&layers->sprites, compute);
    slab_release(&layers->slab);
    compute_release(compute, &layers->texels);
    glDeleteProgram(layers->tracer_shader);
    glDeleteBuffers(1, &layers->tracer_buffer);
    *layers = (Layers){0};
}

/* Particles, as sprites and streaks. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, World *world, int index, const int pixels[2], Error *error)
{
    return sprites_draw(&layers->sprites, world, &world->scene->layers[index], pixels[0], pixels[1],
                        &layers->own[index], &layers->coarse[index], error);
}

const LayerKind layer_particles = {"SPARKS", update};

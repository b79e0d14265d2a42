/* What the camera sees. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, World *world, int index, const int pixels[2], Error *error)
{
    (void)index, (void)pixels;
    const CameraInput *mirror = &world->cameras[LOCAL_CAMERA];
    if (!mirror->picture.rgba || mirror->pictures_seen == layers->pictures_seen) return true;
    layers->pictures_seen = mirror->pictures_seen;
    return texture_take_picture(&layers->camera, &mirror->picture, error);
}

const LayerKind layer_camera = {"CAMERA", update};

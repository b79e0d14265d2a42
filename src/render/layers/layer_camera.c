/* What the camera sees. */
#include "render/layers/layer_kind.h"

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    const WorldView *view = input->view;
    const Picture *picture = view->camera_picture;
    SharedBuffer *pixels = &layers->shared[index];
    if (!view->camera_bytes || view->pictures_seen == layers->pictures_seen) return true;
    layers->pictures_seen = view->pictures_seen;
    if (!texture_shape(&layers->camera, picture->width, picture->height, GL_SRGB8_ALPHA8, error) ||
        !shared_buffer_acquire(pixels, input->interop, picture_bytes(picture), error))
        return false;
    compute_copy(view->compute, pixels->buffer, view->camera_bytes, picture_bytes(picture));
    interop_to_texture(pixels, (TexelLayout){GL_RGBA, GL_UNSIGNED_BYTE, .pitch = picture->width}, &layers->camera);
    return true;
}

const LayerKind layer_camera = {"CAMERA", update, NULL};

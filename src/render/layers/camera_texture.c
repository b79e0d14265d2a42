#include "render/layers/camera_texture.h"

bool camera_texture_update(CameraTexture *camera, const WorldView *view, Interop *interop, Error *error)
{
    const Picture *picture = view->camera_picture;
    if (!view->camera_bytes || view->pictures_seen == camera->pictures_seen) return true;
    camera->pictures_seen = view->pictures_seen;
    if (!texture_shape(&camera->texture, picture->width, picture->height, GL_SRGB8_ALPHA8, error) ||
        !shared_buffer_acquire(&camera->pixels, interop, picture_bytes(picture), error))
        return false;
    compute_copy(view->compute, camera->pixels.buffer, view->camera_bytes, picture_bytes(picture));
    interop_to_texture(&camera->pixels, (TexelLayout){GL_RGBA, GL_UNSIGNED_BYTE, .pitch = picture->width},
                       &camera->texture);
    return true;
}

void camera_texture_release(CameraTexture *camera)
{
    texture_release(&camera->texture);
    shared_buffer_release(&camera->pixels);
}

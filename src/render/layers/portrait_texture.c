#include "render/layers/portrait_texture.h"

#include "core/base/numbers.h"
#include "render/gl/device_buffer.h"
#include "render/texture_units.h"

bool portrait_texture_update(PortraitTexture *portrait, const WorldView *view, Interop *interop, Error *error)
{
    const DeviceField planes = view->portrait;
    Compute *compute = view->compute;
    Texture *texture = &portrait->texture;
    const int width = planes.grid.cells[0], height = planes.grid.cells[1];
    const bool is_shown =
        planes.buffer && (view->scene->camera.reflection > 0 || scene_shows(view->scene, SHOW_PORTRAIT));
    if (!is_shown || texture->width != width || texture->height != height) portrait_texture_release(portrait);
    if (!is_shown || portrait->changes == view->portrait_changes) return true;
    portrait->changes = view->portrait_changes;

    const int pitch = round_up(width, ROW_ALIGNMENT);
    if (!shared_buffer_acquire(&portrait->texels, interop, sizeof(GLubyte[4]) * pitch * height, error) ||
        !texture_shape(texture, width, height, GL_RGBA8, error))
        return false;
    LAUNCH(program_get(compute, "kernels/render/texels.cl", 2), "pack_portrait", grid_extent(planes.grid, 0),
           portrait->texels.buffer, pitch, planes.buffer, planes.grid);
    interop_to_texture(&portrait->texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_BYTE, .pitch = pitch}, texture);
    return true;
}

void portrait_texture_define(const PortraitTexture *portrait, ShaderVariant *shader, double strength, double aspect)
{
    const Texture *texture = &portrait->texture;
    if (!texture->name || strength == 0) return;
    const double wider = aspect * texture->height / texture->width;
    text_print(&shader->defines, "\n#define REFLECTION ");
    shader_variant_vec4(shader, fmin(wider, 1), fmin(1 / wider, 1), strength, aspect);
}

void portrait_texture_bind(const PortraitTexture *portrait)
{
    uniform_texture("portrait", UNIT_PORTRAIT, &portrait->texture);
}

void portrait_texture_release(PortraitTexture *portrait)
{
    texture_release(&portrait->texture);
    shared_buffer_release(&portrait->texels);
    portrait->changes = 0;
}

#include "render/flat/obstacle_mask.h"

#include "core/base/numbers.h"
#include "core/compute/grid.h"

bool obstacle_mask_update(ObstacleMask *mask, const RenderFrame *frame, Error *error)
{
    const Shapes *shapes = frame->view.shapes;
    const int width = frame->width, height = frame->height;
    Compute *compute = shapes->compute;
    Texture *texture = &mask->texture;
    const bool same_size = texture->width == width && texture->height == height;
    if (!shapes->obstacle_count || !same_size) obstacle_mask_release(mask);
    if (!shapes->obstacle_count || (same_size && mask->changes_seen == shapes->obstacle_changes)) return true;

    const Extent texels = {round_up(width, ROW_ALIGNMENT), height, 1};
    if (!shared_buffer_acquire(&mask->texels, frame->interop, sizeof(float) * texels.x * texels.y, error) ||
        !texture_shape(texture, width, height, GL_R32F, error))
        return false;
    mask->changes_seen = shapes->obstacle_changes;
    double sides[3];
    scene_sides(shapes->scene, sides);
    const Triple pixel_size = {{(float)(sides[0] / width), (float)(sides[1] / height)}};
    LAUNCH(program_get(compute, "kernels/render/flat/obstacle_mask.cl", 2), "cover_pixels", texels, mask->texels.buffer,
           texels.x, pixel_size, shapes->store, shapes->obstacle_count);
    interop_to_texture(&mask->texels, (TexelLayout){GL_RED, GL_FLOAT, .pitch = texels.x}, texture);
    return true;
}

void obstacle_mask_define(const ObstacleMask *mask, ShaderVariant *shader)
{
    text_print(&shader->defines, "\n#define HAS_OBSTACLES %d", mask->texture.name != 0);
}

void obstacle_mask_release(ObstacleMask *mask)
{
    texture_release(&mask->texture);
    shared_buffer_release(&mask->texels);
}

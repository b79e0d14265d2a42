#include "render/flat/obstacle_mask.h"

#include "core/base/numbers.h"
#include "core/compute/grid.h"

bool obstacles_update(Obstacles *obstacles, const Shapes *shapes, int width, int height, Error *error)
{
    Compute *compute = shapes->compute;
    Texture *texture = &obstacles->texture;
    const bool same_size = texture->width == width && texture->height == height;
    if (!shapes->obstacle_count || !same_size) obstacles_release(obstacles, compute);
    if (!shapes->obstacle_count || (same_size && obstacles->changes_seen == shapes->obstacle_changes)) return true;
    if (!texture_shape(texture, width, height, GL_R32F, error)) return false;
    obstacles->changes_seen = shapes->obstacle_changes;

    const Extent texels = {round_up(width, 16), height, 1};
    if (!obstacles->texels) obstacles->texels = compute_raw_buffer(compute, sizeof(float) * texels.x * texels.y);
    double sides[3];
    scene_sides(shapes->scene, sides);
    const Triple pixel_size = {{(float)(sides[0] / width), (float)(sides[1] / height)}};
    LAUNCH(program_get(compute, "kernels/render/flat/obstacle_mask.cl", 2), "cover_pixels", texels, obstacles->texels,
           texels.x, pixel_size, shapes->store, shapes->obstacle_count);
    const void *cover = compute_map(compute, obstacles->texels);
    if (cover) texture_upload(texture, GL_RED, GL_FLOAT, texels.x, cover);
    compute_unmap(compute, obstacles->texels, cover);
    return compute_check(compute, error);
}

void obstacles_release(Obstacles *obstacles, Compute *compute)
{
    texture_release(&obstacles->texture);
    compute_release(compute, &obstacles->texels);
}

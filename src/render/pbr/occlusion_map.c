#include "render/pbr/occlusion_map.h"

#include <string.h>

#include "core/compute/program.h"
#include "render/scene3d/obstacles.h"
#include "render/surface/buffer_sizes.h"

bool occlusion_map_update(OcclusionMap *occlusion, const Shapes *shapes, const Environment *environment,
                          Interop *interop, Error *error)
{
    const SunMap map = environment_sun_map(environment);
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one launch
    const bool same_map = memcmp(&occlusion->map, &map, sizeof map) == 0;
    const bool same_sun = same_map && occlusion->sun_radius == environment->sun_radius;
    if (same_sun && occlusion->obstacle_changes == shapes->obstacle_changes && !any_obstacle_has_moved(shapes))
        return true;
    occlusion->map = map;
    occlusion->sun_radius = environment->sun_radius;
    occlusion->obstacle_changes = shapes->obstacle_changes;

    int count;
    const size_t bytes = sizeof(GLushort[4]) * (size_t)map.pitch * (size_t)map.size[1];
    if (!obstacles_list_opaque(shapes, environment, &occlusion->casters, &count, error) ||
        !shared_buffer_acquire(&occlusion->texels, interop, roomy_size(bytes), error) ||
        !texture_shape(&occlusion->texture, map.size[0], map.size[1], GL_RGBA16, error))
        return false;
    LAUNCH(program_get(shapes->compute, "kernels/render/pbr/occlusion.cl", 3), "find_occlusion",
           ((Extent){map.size[0], map.size[1], 1}), occlusion->texels.buffer, map, environment->sun_radius,
           shapes->store, occlusion->casters.buffer, count);
    interop_to_texture(&occlusion->texels, (TexelLayout){GL_RGBA, GL_UNSIGNED_SHORT, .pitch = map.pitch},
                       &occlusion->texture);
    return true;
}

void occlusion_map_release(OcclusionMap *occlusion, Compute *compute)
{
    scratch_buffer_release(&occlusion->casters, compute);
    shared_buffer_release(&occlusion->texels);
    texture_release(&occlusion->texture);
    memset(occlusion, 0, sizeof *occlusion);
}

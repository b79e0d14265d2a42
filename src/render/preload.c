#include "render/preload.h"

#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "core/scene/pigment.h"

void renderer_preload(World *world)
{
    const WorldView view = world_view(world);
    const Scene *scene = view.scene;
    const int dimensions = scene->dimensions;
    const bool is_3d = dimensions == 3, is_sea = scene->sea_count > 0, has_liquid = view.fluid.has_liquid;
    const bool is_gas = !has_liquid && !is_sea, has_surface = has_liquid && is_3d;
    const bool has_points = scene->cloud_count || view.tracers.count || (is_gas && is_3d && scene->look.embers > 0);
    const struct {
        const char *path;
        int dimensions;
        bool is_needed;
    } programs[] = {
        {"kernels/render/texels.cl", 2, is_gas && !is_3d},
        {"kernels/render/flat/paint.cl", 2, scene_has_pigment(scene)},
        {"kernels/render/flat/obstacle_mask.cl", 2, !is_3d && scene->obstacles.count},
        {"kernels/render/flat/liquid_light.cl", 2, has_liquid && !is_3d},
        {"kernels/render/layers/slice.cl", 2, has_liquid && !is_3d},
        {"kernels/render/points/unity.cl", dimensions, has_points},
        {"kernels/render/points/spray.cl", dimensions, view.fluid.spray.can_exist},
        {"kernels/render/pbr/unity.cl", 3, is_3d && scene->look.environment[0] && scene->obstacles.count},
        {"kernels/render/volume/unity.cl", 3, is_gas && is_3d},
        {"kernels/render/surface/unity.cl", 3, has_surface && !is_sea},
        {"kernels/sim/ripples/step.cl", 2, has_surface && !is_sea},
        {"kernels/render/height_map/unity.cl", 2, is_sea},
        {"kernels/render/fxaa.cl", 2, has_surface || is_sea},
    };
    for (int i = 0; i < COUNT_OF(programs); i++)
        if (programs[i].is_needed) program_get(view.compute, programs[i].path, programs[i].dimensions);
}

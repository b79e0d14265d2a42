#include "render/flat/liquid_lighting.h"

#include "kernels/render/flat/liquid_light.h"
#include "render/optics.h"

enum { SWEEP_GROUP = 256 }; /* work items that share a row on a GPU */

/* The liquid is shaded as if it were this thick between two panes, in longest sides of the domain. */
static const double thickness = 0.09;

static LiquidLight light_of(const Scene *scene, double time)
{
    const LookSettings *look = &scene->look;
    LiquidLight light = {.is_opaque = look->material != MATERIAL_WATER,
                         .clearness = (float)exp(-look->haze),
                         .dye_depth = (float)(thickness * look->dye),
                         .shafts = (float)(0.6 * look->ripples),
                         .cell = 1 / (float)scene->domain.cells,
                         .phase = (float)fmod(0.5 * time * sqrt(9.81 / scene_longest_side(scene)), 20 * M_PI)};
    for (int i = 0; i < 3; i++) {
        light.absorption[i] = (float)absorption_of(look, i);
        light.daylight[i] = (float)daylight_of(look, i);
        light.colour[i] = (float)(light.is_opaque ? opaque_material_of(look).colour[i]
                                                  : haze_colour_of(look, i) * (1 - exp(-1.5 * look->haze)));
    }
    return light;
}

void light_flat_liquid(const SliceTexture *slice, const WorldView *view)
{
    Program *program = program_get(view->compute, "kernels/render/flat/liquid_light.cl", 2);
    const LiquidLight light = light_of(view->scene, view->time);
    cl_mem appearance = slice->appearance.buffer, shafts = slice->wide.buffer;
    const size_t group = view->compute->lanes > 1 ? 1 : SWEEP_GROUP;
    program_launch_items(program, "shine_down", group, group,
                         (const Argument[]){ARGUMENTS(shafts, appearance, slice->size, light)}, 4);
    LAUNCH(program, "shade_body", slice_extent(slice), slice->values.buffer, appearance, shafts, slice->size, light);
}

/* A colour map of one of 2D smoke's quantities. */
#include "core/base/numbers.h"
#include "kernels/render/texels.h"
#include "render/layers/layer_kind.h"
#include "sim/grid/fields.h"
#include "sim/grid/phases.h"

enum { MOST_ENLARGED = 4 };

static const char source[] = "kernels/render/texels.cl";

/* Leaves the place in the layer's gradient in the solver's spare plane. */
static void measure(Smoke *smoke, const Layer *layer)
{
    const SmokeSettings *settings = &smoke->scene->smoke;
    cl_mem from = smoke->velocity;
    int kind = MEASURE_VALUE;
    double unit = 1, zero = 0;
    switch (layer->show) {
    case SHOW_VELOCITY: kind = MEASURE_SPEED; break;
    case SHOW_VORTICITY: kind = MEASURE_SPIN, unit = 1 / smoke->cell_size; break;
    case SHOW_PRESSURE: from = smoke->pressure, unit = smoke_pascals(smoke); break;
    default: from = smoke->heat, zero = settings->ambient;
    }
    if (layer->show == SHOW_PRESSURE) zero = -unit * smoke_mean_pressure(smoke);
    const double span = layer->range.at[1] - layer->range.at[0];
    LAUNCH(smoke_program(smoke, source), "measure_cells", grid_extent(smoke->grid, 0), smoke->spare, from, smoke->grid,
           kind, (float)(unit / span), (float)((zero - layer->range.at[0]) / span));
    walls_apply(smoke, QUANTITY_PLAIN, smoke->spare);
}

static bool update(Layers *layers, World *world, int index, const int pixels[2], Error *error)
{
    if (!scene_is_flat_smoke(world->scene)) return true; /* the slab has it */
    Smoke *smoke = world->smoke;
    const int times = (int)clamp(round((double)pixels[0] / smoke->grid.cells[0] / 1.5), 1, MOST_ENLARGED);
    const int texels[3] = {times * smoke->grid.cells[0], times * smoke->grid.cells[1], 1};
    if (!texture_shape(&layers->own[index], texels[0], texels[1], GL_R32F, error)) return false;
    const Grid large = grid_make(texels, NULL, 2);
    const int pitch = round_up(texels[0], ROW_ALIGNMENT);
    layers_make_room(layers, smoke->compute, (size_t)pitch * (size_t)texels[1] * sizeof(float));
    measure(smoke, &smoke->scene->layers[index]);
    LAUNCH(smoke_program(smoke, source), "enlarge", grid_extent(large, 0), layers->texels, pitch, large, smoke->spare,
           smoke->grid, grid_ratio(smoke->grid, large));
    return layers_upload(layers, smoke->compute, &layers->own[index], GL_RED, GL_FLOAT, error);
}

const LayerKind layer_field = {"FIELD", update};

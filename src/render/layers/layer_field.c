/* A colour map of speed, pressure, temperature, vorticity or refinement level. The texture holds each texel's place in
 * the layer's range, and shaders/layers/colour_map.glsl colours it for every fluid.
 *
 * The field of a 2D gas is dense, and is resampled here on the device. Any other fluid has cells without a value, in
 * air and in solids, which slice_texture.c leaves out. */
#include "core/base/numbers.h"
#include "kernels/render/texels.h"
#include "render/layers/layer_kind.h"

static const char source[] = "kernels/render/texels.cl";

/* A quantity in SI units is zero + unit × what the kernel measures of the field. */
typedef struct {
    DeviceField field;
    int measure;
    double unit, zero;
    bool is_relative; /* to the mean of the field */
} GasQuantity;

static GasQuantity gas_quantity(const WorldView *view, Subject show)
{
    const GasFields *gas = &view->fluid.gas;
    switch (show) {
    case SHOW_VELOCITY: return (GasQuantity){gas->velocity, MEASURE_SPEED, 1, 0, false};
    case SHOW_VORTICITY:
        return (GasQuantity){gas->velocity, MEASURE_VORTICITY, 1 / scene_cell_size(view->scene), 0, false};
    case SHOW_TEMPERATURE: return (GasQuantity){gas->temperature, MEASURE_VALUE, 1, gas->ambient, false};
    case SHOW_FLAME:
        return (GasQuantity){gas->has_flame ? gas->temperature : (DeviceField){0}, MEASURE_FLAME, 1, 0, false};
    /* In a closed domain pressure is known only up to a constant, so its mean is shown as 0. */
    case SHOW_PRESSURE: return (GasQuantity){gas->pressure, MEASURE_VALUE, gas->pascals, 0, !gas->open_walls};
    default: return (GasQuantity){0};
    }
}

static bool resample_gas(Layers *layers, const LayerInput *input, int index, Error *error)
{
    const Layer *layer = &input->view->scene->layers[index];
    Texture *texture = &layers->own[index];
    SharedBuffer *texels = &layers->shared[index];
    Compute *compute = input->view->compute;
    const GasQuantity quantity = gas_quantity(input->view, layer->show);
    if (!quantity.field.buffer) return true;
    const Grid grid = quantity.field.grid;
    const int factor = (int)clamp(round((double)input->width / grid.cells[0] / 1.5), 1, MAX_UPSAMPLING);
    const int size[3] = {factor * grid.cells[0], factor * grid.cells[1], 1}, pitch = round_up(size[0], ROW_ALIGNMENT);
    if (!texture_shape(texture, size[0], size[1], GL_R32F, error) ||
        !device_buffer_reserve(&layers->scalars, compute, sizeof(float) * grid.plane, error) ||
        !device_buffer_reserve(&layers->row_sums, compute, sizeof(float) * grid.cells[1], error) ||
        !shared_buffer_acquire(texels, input->interop, sizeof(float) * pitch * size[1], error))
        return false;

    Program *program = program_get(compute, source, 2);
    cl_mem scalars = layers->scalars.buffer;
    const double low = layer->range.at[0], span = layer->range.at[1] - low;
    cl_mem mean = quantity.is_relative ? layers->row_sums.buffer : NULL;
    if (mean) {
        const Extent each_row = {1, grid.cells[1], 1}, once = {1, 1, 1};
        LAUNCH(program, "sum_rows", each_row, mean, quantity.field.buffer, grid);
        LAUNCH(program, "average_row_sums", once, mean, grid);
    }
    LAUNCH(program, "measure_cells", grid_extent(grid, 0), scalars, quantity.field.buffer, grid, quantity.measure, mean,
           (float)(quantity.unit / span), (float)((quantity.zero - low) / span));
    const Extent rows = {1, grid.cells[1] + LOW_GHOSTS + HIGH_GHOSTS, 1};
    LAUNCH(program, "extend_border", rows, scalars, grid);
    const Grid large = grid_make(size, NULL, 2);
    const Triple ratio = {{(float)grid.cells[0] / (float)size[0], (float)grid.cells[1] / (float)size[1], 1}};
    LAUNCH(program, "upsample_cubic", grid_extent(large, 0), texels->buffer, pitch, large, scalars, grid, ratio);
    interop_to_texture(texels, (TexelLayout){GL_RED, GL_FLOAT, .pitch = pitch}, texture);
    return true;
}

static bool update(Layers *layers, const LayerInput *input, int index, Error *error)
{
    const WorldView *view = input->view;
    const Layer *layer = &view->scene->layers[index];
    if (!input->scene3d && view->fluid.gas.dye.buffer) return resample_gas(layers, input, index, error);
    /* A height map's surface would hide the slice. */
    if (layer_shows_flames(layer) || view->fluid.height_map.planes.buffer) return true;
    return slice_update(&layers->slice, view, input->interop, input->width, error) &&
           slice_field(&layers->slice, view, layer, &layers->shared[index], &layers->own[index], error);
}

const LayerKind layer_field = {"FIELD", update, NULL};

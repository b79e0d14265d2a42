#include "render/volume/volume_lighting.h"

#include <string.h>

#include "core/base/numbers.h"
#include "render/layers/slice_texture.h"

enum { THINNEST_BAND = 4 }; /* cells */

static const char source[] = "kernels/render/volume/lighting.cl";
static const double fire_reach = 0.3;   /* the share of the flames' light that gets out, over π */
static const double fire_warmth = 0.55; /* the place in the range whose hue their light has */

static const Layer *smoke_layer(const Scene *scene)
{
    for (const Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++)
        if (layer->show == SHOW_DYE) return layer;
    return NULL;
}

const Layer *flame_layer(const WorldView *view)
{
    const Scene *scene = view->scene;
    if (!view->fluid.gas.temperature.buffer) return NULL;
    for (const Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++)
        if (layer_shows_flames(layer)) return layer;
    return NULL;
}

VolumeOptics volume_optics_of(const WorldView *view)
{
    const GasFields *gas = &view->fluid.gas;
    const Layer *dye = smoke_layer(view->scene), *flames = flame_layer(view);
    VolumeOptics optics = {.extinction = dye ? (float)(view->scene->look.dye * dye->strength) : 0,
                           .open_walls = gas->open_walls,
                           .is_grey = gas->is_grey};
    if (!flames) return optics;
    for (int axis = 0; axis < 3; axis++)
        optics.heat_ratio.at[axis] = (float)gas->temperature.grid.cells[axis] / (float)gas->dye.grid.cells[axis];
    const double span = flames->range.at[1] - flames->range.at[0];
    optics.flame_scale = (float)(1 / span);
    optics.flame_shift = (float)((gas->ambient - flames->range.at[0]) / span);
    return optics;
}

static void find_fire_colour(const WorldView *view, float colour[3])
{
    const Layer *flames = flame_layer(view);
    const double hue[3] = {1, FLAME_GREEN_SHARE(fire_warmth), fmax(FLAME_BLUE_SHARE(fire_warmth), 0.02)};
    const double power = flames ? fire_reach * view->scene->look.flames * flames->strength : 0;
    for (int i = 0; i < 3; i++) colour[i] = flames ? (float)(power * hue[i] * flames->tint.at[i]) : 0;
}

static VolumeLights lights_of(const VolumeLighting *light, const WorldView *view, const Environment *environment,
                              float cell)
{
    const Scene *scene = view->scene;
    const Grid *grid = &view->fluid.gas.dye.grid;
    const Layer *dye = smoke_layer(scene);
    const float *to_sun = environment->to_sun;
    VolumeLights lights = {.toward_sun = {to_sun[0] / to_sun[1], to_sun[2] / to_sun[1]},
                           .sun_step = cell / to_sun[1],
                           .cell = cell,
                           .obstacle_count = view->shapes->obstacle_count,
                           .pitch = round_up(grid->cells[0], ROW_ALIGNMENT),
                           .is_pbr = environment->is_pbr};
    const Layer *flames = flame_layer(view);
    if (flames) lights.heat_scale = (float)(1 / fmax(fabs(flames->range.at[1] - view->fluid.gas.ambient), 1));
    double sides[3];
    scene_sides(scene, sides);
    for (int axis = 0; axis < 3; axis++) lights.cell_size.at[axis] = (float)(sides[axis] / grid->cells[axis]);
    for (int i = 0; i < 3 && dye; i++) {
        lights.sun[i] = (float)(dye->tint.at[i] * environment->lights.sun[i]);
        lights.sky[i] = (float)(dye->tint.at[i] * environment->lights.sky[i] * SKY_SHARE_OF_SMOKE);
        lights.fire[i] = (float)(dye->tint.at[i] * light->fire_colour[i]);
    }
    return lights;
}

static bool shape_volume(GLuint *texture, const int size[3], Error *error)
{
    if (*texture) return true;
    glGenTextures(1, texture);
    glBindTexture(GL_TEXTURE_3D, *texture);
    return volume_texture_shape(size, GL_RGBA8, error);
}

bool volume_lighting_update(VolumeLighting *light, const WorldView *view, const Environment *environment,
                            Interop *interop, Error *error)
{
    Compute *compute = view->compute;
    const GasFields *gas = &view->fluid.gas;
    /* Without flames the kernels read no temperature, and any buffer may stand in for it. */
    const DeviceField heat = gas->temperature.buffer ? gas->temperature : gas->dye;
    const Grid grid = gas->dye.grid;
    if (memcmp(light->size, grid.cells, sizeof light->size) != 0) volume_lighting_release(light, compute);
    memcpy(light->size, grid.cells, sizeof light->size);
    const int margins[3] = {grid.cells[0] + 2 * SHADOW_MARGIN + ROW_ALIGNMENT, grid.cells[2] + 2 * SHADOW_MARGIN, 1};
    const Grid shadow_grid = grid_make(margins, NULL, 2);
    const size_t row_count = (size_t)grid.cells[1] * grid.cells[2],
                 bytes = 4 * row_count * round_up(grid.cells[0], ROW_ALIGNMENT);
    if (!shape_volume(&light->radiance, light->size, error) || !shape_volume(&light->shadows, light->size, error) ||
        !device_buffer_reserve(&light->slices, compute, grid.cells[1] * sizeof(SliceSummary), error) ||
        !device_buffer_reserve(&light->device_summary, compute, sizeof(VolumeSummary), error) ||
        !device_buffer_reserve(&light->rows, compute, row_count * sizeof(RowSummary), error) ||
        !device_buffer_reserve(&light->shadow, compute, 2 * SHADOW_PLANES * (size_t)shadow_grid.plane * sizeof(float),
                               error) ||
        !shared_buffer_acquire(&light->texels, interop, 2 * bytes + sizeof(float[2 * ROW_ALIGNMENT]), error))
        return false;

    Program *program = program_get(compute, source, 3);
    const VolumeOptics optics = volume_optics_of(view);
    const float cell = environment->sides[1] / (float)grid.cells[1];
    const Extent all_rows = {1, grid.cells[1], grid.cells[2]}, level = {grid.cells[0], 1, grid.cells[2]};
    LAUNCH(program, "summarize_rows", all_rows, light->rows.buffer, gas->dye.buffer, grid, heat.buffer, heat.grid,
           optics);
    const Extent all_slices = {1, grid.cells[1], 1}, once = {1, 1, 1};
    cl_mem summary = light->device_summary.buffer;
    LAUNCH(program, "summarize_slices", all_slices, light->slices.buffer, light->rows.buffer, grid);
    LAUNCH(program, "summarize_volume", once, summary, light->slices.buffer, grid,
           max_int(divide_up(grid.cells[1], MAX_BOXES), THINNEST_BAND), cell);
    interop_read(interop, summary, 0, sizeof light->summary, &light->summary);

    find_fire_colour(view, light->fire_colour);
    const VolumeLights lights = light->lights = lights_of(light, view, environment, cell);
    for (int y = grid.cells[1] - 1; y >= 0; y--)
        LAUNCH(program, "light_slice", level, light->texels.buffer, light->shadow.buffer, shadow_grid, y,
               gas->dye.buffer, grid, heat.buffer, heat.grid, optics, lights, summary, view->shapes->store);
    TexelLayout layout = {GL_RGBA, GL_UNSIGNED_BYTE, .pitch = lights.pitch};
    if (!environment->is_pbr) interop_to_volume(&light->texels, layout, light->radiance, light->size);
    layout.offset = bytes;
    interop_to_volume(&light->texels, layout, light->shadows, light->size);
    return true;
}

/* With filtering, a texel reaches a whole cell from its centre. */
static VolumeBox box_round(const CellRange *range, const int cells[3], const float sides[3])
{
    VolumeBox box;
    for (int axis = 0; axis < 3; axis++) {
        box.low[axis] = fmaxf((range->first[axis] - 0.5F) / (float)cells[axis], 0) * sides[axis];
        box.high[axis] = fminf((range->last[axis] + 1.5F) / (float)cells[axis], 1) * sides[axis];
    }
    return box;
}

void volume_lighting_complete(VolumeLighting *light, const Environment *environment)
{
    for (int kind = 0; kind < 2; kind++) {
        light->box_counts[kind] = 0;
        for (int band = 0; band < MAX_BOXES; band++) {
            const CellRange *range = &light->summary.bands[band][kind];
            if (range->first[0] <= range->last[0])
                light->boxes[kind][light->box_counts[kind]++] = box_round(range, light->size, environment->sides);
        }
    }
    for (int i = 0; i < 3; i++) light->fire_light[i] = light->fire_colour[i] * light->summary.fire_volume;
}

void volume_lighting_release(VolumeLighting *light, Compute *compute)
{
    glDeleteTextures(1, &light->radiance);
    glDeleteTextures(1, &light->shadows);
    ScratchBuffer *const buffers[] = {&light->rows, &light->slices, &light->device_summary, &light->shadow};
    for (int i = 0; i < COUNT_OF(buffers); i++) scratch_buffer_release(buffers[i], compute);
    shared_buffer_release(&light->texels);
    *light = (VolumeLighting){0};
}

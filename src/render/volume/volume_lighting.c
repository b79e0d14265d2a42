#include "render/volume/volume_lighting.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "kernels/render/volume/lighting.h"
#include "render/layers/slice_texture.h"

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

static VolumeOptics optics_of(const WorldView *view)
{
    const GasFields *gas = &view->fluid.gas;
    const Layer *dye = smoke_layer(view->scene), *flames = flame_layer(view);
    VolumeOptics optics = {.extinction = dye ? (float)(view->scene->look.dye * dye->strength) : 0,
                           .open_walls = gas->open_walls};
    if (!flames) return optics;
    for (int axis = 0; axis < 3; axis++)
        optics.heat_ratio.at[axis] = (float)gas->temperature.grid.cells[axis] / (float)gas->dye.grid.cells[axis];
    const double span = flames->range.at[1] - flames->range.at[0];
    optics.flame_scale = (float)(1 / span);
    optics.flame_shift = (float)((gas->ambient - flames->range.at[0]) / span);
    return optics;
}

/* Grows the box round a row's occupied cells. With filtering, a texel reaches a whole cell from its centre. */
static void include_row(VolumeBox *box, const float ends[2], int y, int z)
{
    const float low[3] = {ends[0], (float)y, (float)z}, high[3] = {ends[1], (float)y, (float)z};
    for (int axis = 0; axis < 3 && ends[0] <= ends[1]; axis++) {
        box->low[axis] = fminf(box->low[axis], low[axis] - 0.5F);
        box->high[axis] = fmaxf(box->high[axis], high[axis] + 1.5F);
    }
}

static void find_boxes(VolumeLighting *light, const RowSummary *rows, const int cells[3],
                       const Environment *environment)
{
    const int thickness = max_int(divide_up(cells[1], MAX_BOXES), 4);
    light->box_counts[0] = light->box_counts[1] = 0;
    for (int first = 0; first < cells[1]; first += thickness)
        for (int kind = 0; kind < 2; kind++) {
            VolumeBox box = {{INFINITY, INFINITY, INFINITY}, {0}};
            for (int z = 0; z < cells[2]; z++)
                for (int y = first; y < min_int(first + thickness, cells[1]); y++) {
                    include_row(&box, rows[z * cells[1] + y].flames, y, z);
                    if (kind == 0) include_row(&box, rows[z * cells[1] + y].smoke, y, z);
                }
            if (isinf(box.low[0])) continue;
            for (int axis = 0; axis < 3; axis++) {
                box.low[axis] = fmaxf(box.low[axis] / (float)cells[axis], 0) * environment->sides[axis];
                box.high[axis] = fminf(box.high[axis] / (float)cells[axis], 1) * environment->sides[axis];
            }
            ASSERT(light->box_counts[kind] < MAX_BOXES);
            light->boxes[kind][light->box_counts[kind]++] = box;
        }
}

/* Sums the flames into one point light, at the centroid of their emission. */
static void find_fire_light(VolumeLighting *light, const RowSummary *rows, const int cells[3], const WorldView *view,
                            double cell)
{
    double glow = 0, moments[3] = {0};
    light->densest = 1e-3F;
    for (int z = 0; z < cells[2]; z++)
        for (int y = 0; y < cells[1]; y++, rows++) {
            light->densest = fmaxf(light->densest, rows->densest);
            glow += rows->glow;
            moments[0] += rows->glow_moment;
            moments[1] += (double)rows->glow * y;
            moments[2] += (double)rows->glow * z;
        }
    const Layer *flames = flame_layer(view);
    const double hue[3] = {1, FLAME_GREEN_SHARE(fire_warmth), fmax(FLAME_BLUE_SHARE(fire_warmth), 0.02)};
    const double volume = glow * pow(cell, 3),
                 power = flames ? fire_reach * volume * view->scene->look.flames * flames->strength : 0;
    for (int i = 0; i < 3; i++) {
        light->fire_position[i] = (float)((moments[i] / fmax(glow, 1e-9) + 0.5) * cell);
        light->fire_light[i] = flames ? (float)(power * hue[i] * flames->tint.at[i]) : 0;
    }
    light->fire_softness = (float)(pow(volume, 2.0 / 3) + 0.01);
}

static VolumeLights lights_of(const VolumeLighting *light, const WorldView *view, const Environment *environment,
                              float cell)
{
    const Scene *scene = view->scene;
    const Grid *grid = &view->fluid.gas.dye.grid;
    const Layer *dye = smoke_layer(scene);
    const float *to_sun = environment->to_sun;
    VolumeLights lights = {.fire_softness = light->fire_softness,
                           .toward_sun = {to_sun[0] / to_sun[1], to_sun[2] / to_sun[1]},
                           .sun_step = cell / to_sun[1],
                           .cell = cell,
                           .per_densest = 1 / light->densest,
                           .obstacle_count = view->shapes->obstacle_count,
                           .pitch = round_up(grid->cells[0], ROW_ALIGNMENT)};
    double sides[3];
    scene_sides(scene, sides);
    for (int axis = 0; axis < 3; axis++) lights.cell_size.at[axis] = (float)(sides[axis] / grid->cells[axis]);
    for (int i = 0; i < 3 && dye; i++) {
        lights.sun[i] = (float)(dye->tint.at[i] * scene->look.sun.at[i]);
        lights.sky[i] = (float)(dye->tint.at[i] * scene->look.sky.at[i] * SKY_SHARE_OF_SMOKE);
        lights.fire[i] = (float)(dye->tint.at[i] * light->fire_light[i]);
        lights.fire_position[i] = light->fire_position[i];
    }
    return lights;
}

static bool upload(GLuint *texture, const int size[3], int pitch, const void *texels, Error *error)
{
    const bool is_new = !*texture;
    if (is_new) glGenTextures(1, texture);
    glBindTexture(GL_TEXTURE_3D, *texture);
    if (is_new && !volume_texture_shape(size, error)) return false;
    glPixelStorei(GL_UNPACK_ROW_LENGTH, pitch);
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, size[0], size[1], size[2], GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    return true;
}

bool volume_lighting_update(VolumeLighting *light, const WorldView *view, const Environment *environment, Error *error)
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
    if (!device_buffer_reserve(&light->rows, compute, row_count * sizeof(RowSummary), error) ||
        !device_buffer_reserve(&light->shadow, compute, 4 * (size_t)shadow_grid.plane * sizeof(float), error) ||
        !device_buffer_reserve(&light->texels, compute, 2 * bytes, error))
        return false;

    Program *program = program_get(compute, source, 3);
    const VolumeOptics optics = optics_of(view);
    const float cell = environment->sides[1] / (float)grid.cells[1];
    const Extent all_rows = {1, grid.cells[1], grid.cells[2]}, level = {grid.cells[0], 1, grid.cells[2]};
    LAUNCH(program, "summarize_rows", all_rows, light->rows.buffer, gas->dye.buffer, grid, heat.buffer, heat.grid,
           optics);
    const RowSummary *rows = compute_map(compute, light->rows.buffer);
    if (rows) find_boxes(light, rows, grid.cells, environment);
    if (rows) find_fire_light(light, rows, grid.cells, view, cell);
    compute_unmap(compute, light->rows.buffer, rows);

    const VolumeLights lights = lights_of(light, view, environment, cell);
    for (int y = grid.cells[1] - 1; y >= 0; y--)
        LAUNCH(program, "light_slice", level, light->texels.buffer, light->shadow.buffer, shadow_grid, y,
               gas->dye.buffer, grid, heat.buffer, heat.grid, optics, lights, view->shapes->store);
    const uint8_t *texels = compute_map(compute, light->texels.buffer);
    const bool good = texels && upload(&light->radiance, light->size, lights.pitch, texels, error) &&
                      upload(&light->shadows, light->size, lights.pitch, texels + bytes, error);
    compute_unmap(compute, light->texels.buffer, texels);
    return compute_check(compute, error) && good;
}

void volume_lighting_release(VolumeLighting *light, Compute *compute)
{
    glDeleteTextures(1, &light->radiance);
    glDeleteTextures(1, &light->shadows);
    device_buffer_release(&light->rows, compute);
    device_buffer_release(&light->shadow, compute);
    device_buffer_release(&light->texels, compute);
    *light = (VolumeLighting){0};
}

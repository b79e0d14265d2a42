#include "render/volume/volume_lighting.h"

#include <string.h>

#include "core/base/numbers.h"
#include "kernels/render/volume/lighting.h"
#include "render/layers/slice_texture.h"
#include "sim/grid/phases.h"

enum { ROW_ALIGNMENT = 16 };

static const char source[] = "kernels/render/volume/lighting.cl";
static const double fire_reach = 0.3;   /* the share of the flames' light that gets out, over π */
static const double fire_warmth = 0.55; /* the place in the range whose hue their light has */

static const Layer *smoke_layer(const Scene *scene)
{
    for (const Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++)
        if (layer->show == SHOW_DYE) return layer;
    return NULL;
}

const Layer *flame_layer(const Scene *scene)
{
    for (const Layer *layer = scene->layers; layer < scene->layers + scene->layer_count; layer++)
        if (layer->show == SHOW_TEMPERATURE && !is_field(layer)) return layer;
    return NULL;
}

static Optics optics_of(const Smoke *smoke)
{
    const Scene *scene = smoke->scene;
    const Layer *dye = smoke_layer(scene), *flames = flame_layer(scene);
    Optics optics = {.extinction = dye ? (float)(scene->look.dye * dye->strength) : 0,
                     .open_walls = walls_open(scene),
                     .heat_ratio = grid_ratio(smoke->grid, smoke->dye_grid)};
    if (!flames) return optics;
    const double span = flames->range.at[1] - flames->range.at[0];
    optics.flame_scale = (float)(1 / span);
    optics.flame_shift = (float)((scene->smoke.ambient - flames->range.at[0]) / span);
    return optics;
}

/* A texel reaches a whole cell from its centre. */
static void include_row(Box *box, const float ends[2], int y, int z)
{
    const float low[3] = {ends[0], (float)y, (float)z}, high[3] = {ends[1], (float)y, (float)z};
    for (int axis = 0; axis < 3 && ends[0] <= ends[1]; axis++) {
        box->low[axis] = fminf(box->low[axis], low[axis] - 0.5F);
        box->high[axis] = fmaxf(box->high[axis], high[axis] + 1.5F);
    }
}

static void find_boxes(SmokeLight *light, const RowSurvey *rows, const int cells[3], const Setting *setting)
{
    const int thickness = max_int(divide_up(cells[1], MOST_SLABS), 4);
    light->box_counts[0] = light->box_counts[1] = 0;
    for (int first = 0; first < cells[1]; first += thickness)
        for (int kind = 0; kind < 2; kind++) {
            Box box = {{INFINITY, INFINITY, INFINITY}, {0}};
            for (int z = 0; z < cells[2]; z++)
                for (int y = first; y < min_int(first + thickness, cells[1]); y++) {
                    include_row(&box, rows[z * cells[1] + y].flames, y, z);
                    if (kind == 0) include_row(&box, rows[z * cells[1] + y].smoke, y, z);
                }
            if (isinf(box.low[0])) continue;
            for (int axis = 0; axis < 3; axis++) {
                box.low[axis] = fmaxf(box.low[axis] / (float)cells[axis], 0) * setting->sides[axis];
                box.high[axis] = fminf(box.high[axis] / (float)cells[axis], 1) * setting->sides[axis];
            }
            light->boxes[kind][light->box_counts[kind]++] = box;
        }
}

static void find_lamp(SmokeLight *light, const RowSurvey *rows, const int cells[3], const Scene *scene, double cell)
{
    double glow = 0, moments[3] = {0};
    light->densest = 1e-3F;
    for (int z = 0; z < cells[2]; z++)
        for (int y = 0; y < cells[1]; y++, rows++) {
            light->densest = fmaxf(light->densest, rows->densest);
            glow += rows->glow;
            moments[0] += rows->glow_moment, moments[1] += (double)rows->glow * y, moments[2] += (double)rows->glow * z;
        }
    const Layer *flames = flame_layer(scene);
    const double hue[3] = {1, FLAME_GREEN_SHARE(fire_warmth), fmax(FLAME_BLUE_SHARE(fire_warmth), 0.02)};
    const double volume = glow * pow(cell, 3),
                 power = flames ? fire_reach * volume * scene->look.flames * flames->strength : 0;
    for (int i = 0; i < 3; i++) {
        light->fire_place[i] = (float)((moments[i] / fmax(glow, 1e-9) + 0.5) * cell);
        light->fire_light[i] = flames ? (float)(power * hue[i] * flames->tint.at[i]) : 0;
    }
    light->fire_softness = (float)(pow(volume, 2.0 / 3) + 0.01);
}

static Lighting lighting_of(const SmokeLight *light, const Smoke *smoke, const Setting *setting, float cell)
{
    const Scene *scene = smoke->scene;
    const Layer *dye = smoke_layer(scene);
    const float *to_sun = setting->to_sun;
    Lighting lighting = {.fire_softness = light->fire_softness,
                         .toward_sun = {to_sun[0] / to_sun[1], to_sun[2] / to_sun[1]},
                         .sun_step = cell / to_sun[1],
                         .cell = cell,
                         .per_densest = 1 / light->densest,
                         .cell_size = smoke_cell_size(smoke, smoke->dye_grid),
                         .obstacle_count = smoke->shapes->obstacle_count,
                         .pitch = round_up(smoke->dye_grid.cells[0], ROW_ALIGNMENT)};
    for (int i = 0; i < 3 && dye; i++) {
        lighting.sun[i] = (float)(dye->tint.at[i] * scene->look.sun.at[i]);
        lighting.sky[i] = (float)(dye->tint.at[i] * scene->look.sky.at[i] * SKY_SHARE_OF_SMOKE);
        lighting.fire[i] = (float)(dye->tint.at[i] * light->fire_light[i]);
        lighting.fire_place[i] = light->fire_place[i];
    }
    return lighting;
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

bool smoke_light_update(SmokeLight *light, World *world, const Setting *setting, Error *error)
{
    Compute *compute = world->compute;
    const Smoke *smoke = world->smoke;
    const Grid grid = smoke->dye_grid;
    if (memcmp(light->size, grid.cells, sizeof light->size) != 0) smoke_light_release(light, compute);
    memcpy(light->size, grid.cells, sizeof light->size);
    const int margins[3] = {grid.cells[0] + 2 * SHADE_MARGIN + ROW_ALIGNMENT, grid.cells[2] + 2 * SHADE_MARGIN, 1};
    const Grid shades = grid_make(margins, NULL, 2);
    const size_t row_count = (size_t)grid.cells[1] * grid.cells[2],
                 bytes = 4 * row_count * round_up(grid.cells[0], ROW_ALIGNMENT);
    if (!room_for(&light->rows, compute, row_count * sizeof(RowSurvey), error) ||
        !room_for(&light->shade, compute, 4 * (size_t)shades.plane * sizeof(float), error) ||
        !room_for(&light->texels, compute, 2 * bytes, error))
        return false;

    Program *program = smoke_program(smoke, source);
    const Optics optics = optics_of(smoke);
    const float cell = setting->sides[1] / (float)grid.cells[1];
    const Extent all_rows = {1, grid.cells[1], grid.cells[2]}, level = {grid.cells[0], 1, grid.cells[2]};
    LAUNCH(program, "survey_rows", all_rows, light->rows.buffer, smoke->dye, grid, smoke->heat, smoke->grid, optics);
    const RowSurvey *rows = compute_map(compute, light->rows.buffer);
    if (rows) find_boxes(light, rows, grid.cells, setting);
    if (rows) find_lamp(light, rows, grid.cells, world->scene, cell);
    compute_unmap(compute, light->rows.buffer, rows);

    const Lighting lighting = lighting_of(light, smoke, setting, cell);
    for (int y = grid.cells[1] - 1; y >= 0; y--)
        LAUNCH(program, "light_level", level, light->texels.buffer, light->shade.buffer, shades, y, smoke->dye, grid,
               smoke->heat, smoke->grid, optics, lighting, smoke->shapes->store);
    const uint8_t *texels = compute_map(compute, light->texels.buffer);
    const bool good = texels && upload(&light->body, light->size, lighting.pitch, texels, error) &&
                      upload(&light->glow, light->size, lighting.pitch, texels + bytes, error);
    compute_unmap(compute, light->texels.buffer, texels);
    return compute_check(compute, error) && good;
}

void smoke_light_release(SmokeLight *light, Compute *compute)
{
    glDeleteTextures(1, &light->body);
    glDeleteTextures(1, &light->glow);
    compute_release(compute, &light->rows.buffer);
    compute_release(compute, &light->shade.buffer);
    compute_release(compute, &light->texels.buffer);
    *light = (SmokeLight){0};
}

#include "render/layers/slice_texture.h"

#include <stdlib.h>
#include <string.h>

#include "kernels/render/texels.h"
#include "render/flat/liquid_lighting.h"
#include "render/optics.h"

enum { MOST_ENLARGED = 4 };

/* Smoothing spreads a lone cell's fill thinly. An edge a little under one half keeps small drops in sight. */
static const float edge_fill = 0.42F;

bool is_field(const Layer *layer)
{
    if (layer->show == SHOW_TEMPERATURE) return strcmp(layer->gradient.name, "black-body") != 0;
    return layer->show == SHOW_VELOCITY || layer->show == SHOW_PRESSURE || layer->show == SHOW_VORTICITY ||
           layer->show == SHOW_LEVELS;
}

bool shows_field(const Scene *scene)
{
    for (int index = 0; index < scene->layer_count; index++)
        if (is_field(&scene->layers[index])) return true;
    return false;
}

static bool fit(Slab *slab, const Scene *scene, int width, Error *error)
{
    const LookSettings *look = &scene->look;
    int cells[3];
    scene_cells(scene, scene->domain.cells, cells);
    const int across = scene->dimensions == 2 ? 2 : look->slice, axes[3] = {across == 0, across == 2 ? 1 : 2, across};
    const int times = (int)clamp(round(width / 2.5 / cells[axes[0]]), 1, MOST_ENLARGED);
    slab->plane = min_int((int)(look->slice_at * cells[across]), cells[across] - 1);
    if (slab->look && slab->times == times && slab->axes[2] == across) return true;

    memcpy(slab->axes, axes, sizeof axes);
    slab->times = times;
    for (int i = 0; i < 2; i++) slab->cells[i] = cells[axes[i]];
    const size_t count = (size_t)slab->cells[0] * (size_t)slab->cells[1];
    free(slab->look);
    slab->look = calloc(count * (size_t)(2 + times + times * times), sizeof(Quad));
    if (!slab->look) return OUT_OF_MEMORY(error);
    slab->values = slab->look + count;
    slab->wide = slab->values + count;
    slab->large = slab->wide + count * (size_t)times;
    return true;
}

static bool read_plane(const Slab *slab, World *world, BlockContent content, Quad *to, Error *error)
{
    int low[3] = {0}, cells[3];
    scene_cells(world->scene, world->scene->domain.cells, cells);
    low[slab->axes[2]] = slab->plane;
    cells[slab->axes[2]] = 1;
    cl_mem window = world_read_block(world, content, low, cells);
    compute_read(world->compute, window, 0, (size_t)slab->cells[0] * (size_t)slab->cells[1] * sizeof(Quad), to);
    return compute_check(world->compute, error);
}

/* By the cubic B-spline, which leaves no trace of the grid. Each of `count` samples is a run of `run` values. */
static void stretch(Quad *restrict to, Quad *restrict from, int count, int times, int run)
{
    for (int phase = 0; phase < times; phase++) {
        const float offset = ((float)phase + 0.5F) / (float)times - 0.5F, t = offset - floorf(offset), s = 1 - t;
        const float weights[4] = {s * s * s / 6, 2.0F / 3 - t * t * (1 - t / 2), 2.0F / 3 - s * s * (1 - s / 2),
                                  t * t * t / 6};
        for (int sample = 0; sample < count; sample++) {
            Quad *taps[4], *result = to + (size_t)(sample * times + phase) * run;
            for (int tap = 0; tap < 4; tap++)
                taps[tap] = from + (size_t)min_int(max_int(sample + tap - 1 - (offset < 0), 0), count - 1) * run;
            for (int i = 0; i < run; i++)
                for (int channel = 0; channel < 4; channel++)
                    result[i][channel] = weights[0] * taps[0][i][channel] + weights[1] * taps[1][i][channel] +
                                         weights[2] * taps[2][i][channel] + weights[3] * taps[3][i][channel];
        }
    }
}

static void enlarge(Slab *slab)
{
    const int width = slab->cells[0], times = slab->times;
    for (size_t row = 0; row < (size_t)slab->cells[1]; row++)
        stretch(slab->wide + row * width * times, slab->values + row * width, width, times, 1);
    stretch(slab->large, slab->wide, slab->cells[1], times, width * times);
}

static bool upload(const Slab *slab, Texture *texture, GLenum format, Error *error)
{
    if (!texture_shape(texture, slab->cells[0] * slab->times, slab->cells[1] * slab->times, format, error))
        return false;
    texture_upload(texture, GL_RGBA, GL_FLOAT, texture->width, slab->large);
    return true;
}

/* Beyond the border lies its copy. */
static int neighbour(const Slab *slab, int cell, int along_row, int along_column)
{
    const int width = slab->cells[0], x = cell % width + along_row, y = cell / width + along_column;
    return min_int(max_int(y, 0), slab->cells[1] - 1) * width + min_int(max_int(x, 0), width - 1);
}

/* The fill of 3x3 cells, weighted, changes almost evenly across the edge, so it serves as a distance. */
static void measure_outline(Slab *slab)
{
    const int width = slab->cells[0], height = slab->cells[1];
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            float fill = 0, rise[2] = {0};
            for (int j = -1; j <= 1; j++)
                for (int i = -1; i <= 1; i++) {
                    const int at =
                        min_int(max_int(y + j, 0), height - 1) * width + min_int(max_int(x + i, 0), width - 1);
                    const float share = within(slab->look[at][3], 0, 1) * (i ? 0.2F : 0.6F) * (j ? 0.2F : 0.6F);
                    fill += share, rise[0] += (float)i * share, rise[1] += (float)j * share;
                }
            const float steepness = sqrtf(rise[0] * rise[0] + rise[1] * rise[1]) + 0.01F;
            const Quad outline = {(fill - edge_fill) * EDGE_CELLS / (1 - edge_fill), -rise[0] / steepness,
                                  -rise[1] / steepness};
            memcpy(slab->values[y * width + x], outline, sizeof outline);
        }
}

bool slab_update(Slab *slab, World *world, int width, Error *error)
{
    if (!fit(slab, world->scene, width, error) || !read_plane(slab, world, BLOCK_APPEARANCE, slab->look, error))
        return false;
    measure_outline(slab);
    enlarge(slab);
    if (!upload(slab, &slab->outline, GL_RGBA32F, error)) return false;
    if (world->scene->dimensions == 3) return true;
    pool_light(slab->values, slab->look, slab->wide, world->scene, world_time(world));
    enlarge(slab);
    return upload(slab, &slab->body, GL_RGBA32F, error);
}

/* Air and solids have no flow: every part of it is exactly 0. */
static bool has_flow(const Quad flow)
{
    return flow[0] != 0 || flow[1] != 0 || flow[2] != 0 || flow[3] != 0;
}

/* How a part of the velocity changes along the rows (side 0) or the columns, for each cell. One-sided at the edge. */
static float change_along(const Slab *slab, Quad *flow, int cell, int side, int part)
{
    int ends[2];
    for (int end = 0; end < 2; end++) {
        ends[end] = neighbour(slab, cell, side ? 0 : 2 * end - 1, side ? 2 * end - 1 : 0);
        if (!has_flow(flow[ends[end]])) ends[end] = cell;
    }
    return (flow[ends[1]][part] - flow[ends[0]][part]) / (ends[0] == cell || ends[1] == cell ? 1.0F : 2.0F);
}

static double quantity(const Slab *slab, Quad *flow, int cell, Subject show, double cell_size)
{
    const float *at = flow[cell];
    if (show == SHOW_PRESSURE || show == SHOW_TEMPERATURE || show == SHOW_LEVELS) return at[3];
    if (show == SHOW_VELOCITY) return sqrtf(at[0] * at[0] + at[1] * at[1] + at[2] * at[2]);
    const double handed = slab->axes[2] == 1 ? -1 : 1; /* x, z and y make a left-handed set */
    return handed / cell_size *
           (change_along(slab, flow, cell, 0, slab->axes[1]) - change_along(slab, flow, cell, 1, slab->axes[0]));
}

bool slab_field(Slab *slab, World *world, const Layer *layer, Texture *texture, Error *error)
{
    Quad *flow = slab->wide;
    if (!read_plane(slab, world,
                    layer->show == SHOW_TEMPERATURE ? BLOCK_HEAT
                    : layer->show == SHOW_LEVELS    ? BLOCK_LEVEL
                                                    : BLOCK_FLOW,
                    flow, error))
        return false;
    const double low = layer->range.at[0], span = layer->range.at[1] - low;
    const int count = slab->cells[0] * slab->cells[1];
    /* Weighted, so that the zeros of air and solids do not bleed into the water. */
    for (int cell = 0; cell < count; cell++) {
        const float weight = has_flow(flow[cell]) ? 1 : 1e-4F;
        const double value = weight == 1 ? quantity(slab, flow, cell, layer->show, scene_cell_size(world->scene)) : 0;
        memcpy(slab->values[cell], (Quad){weight * within((float)((value - low) / span), -4, 4), weight}, sizeof(Quad));
    }
    enlarge(slab);
    for (int texel = 0; texel < count * slab->times * slab->times; texel++)
        slab->large[texel][0] /= slab->large[texel][1];
    return upload(slab, texture, GL_R32F, error);
}

float slab_draw(const Slab *slab, const Scene *scene, const float sides[3])
{
    static const char *const names[] = {"first_side", "second_side", "corner"};
    const float position = ((float)slab->plane + 0.5F) / (float)scene->domain.cells;
    for (int i = 0; i < 3; i++) {
        float vector[3] = {0};
        vector[slab->axes[i]] = i == 2 ? position : sides[slab->axes[i]];
        glUniform3fv(uniform("%s", names[i]), 1, vector);
    }
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    return position;
}

void slab_release(Slab *slab)
{
    free(slab->look);
    texture_release(&slab->outline);
    texture_release(&slab->body);
    *slab = (Slab){0};
}

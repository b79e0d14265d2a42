#include "render/layers/slice_texture.h"

#include <stdlib.h>
#include <string.h>

#include "core/base/assert.h"
#include "kernels/render/texels.h"
#include "render/optics.h"

enum { MAX_UPSAMPLING = 4 };

/* Smoothing spreads a lone cell's fill thinly. An edge a little under one half keeps small drops in sight. */
static const float edge_fill = 0.42F;

bool layer_shows_flames(const Layer *layer)
{
    return layer->show == SHOW_TEMPERATURE && strcmp(layer->gradient.name, "black-body") == 0;
}

static bool fit(SliceTexture *slice, const Scene *scene, int width, Error *error)
{
    const LookSettings *look = &scene->look;
    int cells[3];
    scene_cells(scene, scene->domain.cells, cells);
    const int across = scene->dimensions == 2 ? 2 : look->slice, axes[3] = {across == 0, across == 2 ? 1 : 2, across};
    const int factor = (int)clamp(round(width / 2.5 / cells[axes[0]]), 1, MAX_UPSAMPLING);
    slice->plane = min_int((int)(look->slice_at * cells[across]), cells[across] - 1);
    if (slice->appearance && slice->factor == factor && slice->axes[2] == across && slice->cells[0] == cells[axes[0]] &&
        slice->cells[1] == cells[axes[1]])
        return true;

    memcpy(slice->axes, axes, sizeof axes);
    slice->factor = factor;
    for (int i = 0; i < 2; i++) slice->cells[i] = cells[axes[i]];
    const size_t count = (size_t)slice->cells[0] * (size_t)slice->cells[1];
    free(slice->appearance);
    slice->appearance = calloc(count * (size_t)(2 + factor + factor * factor), sizeof(Float4));
    if (!slice->appearance) return OUT_OF_MEMORY(error);
    slice->values = slice->appearance + count;
    slice->wide = slice->values + count;
    slice->large = slice->wide + count * (size_t)factor;
    return true;
}

/* Gives false if the fluid has no cells to read. A failure of the device is left in the Compute. */
static bool read_plane(const SliceTexture *slice, const WorldView *view, BlockContent content, Float4 *to)
{
    int low[3] = {0}, cells[3];
    scene_cells(view->scene, view->scene->domain.cells, cells);
    low[slice->axes[2]] = slice->plane;
    cells[slice->axes[2]] = 1;
    cl_mem block = world_read_block(view->world, content, low, cells);
    if (block) compute_read(view->compute, block, 0, sizeof(Float4) * slice->cells[0] * slice->cells[1], to);
    return block != NULL;
}

/* Upsamples along one axis by the cubic B-spline, which leaves no trace of the grid. Each of `count` samples is a
 * run of `run` values. */
static void upsample_axis(Float4 *restrict to, Float4 *restrict from, int count, int factor, int run)
{
    for (int phase = 0; phase < factor; phase++) {
        const float offset = ((float)phase + 0.5F) / (float)factor - 0.5F, t = offset - floorf(offset), s = 1 - t;
        const float weights[4] = {s * s * s / 6, 2.0F / 3 - t * t * (1 - t / 2), 2.0F / 3 - s * s * (1 - s / 2),
                                  t * t * t / 6};
        for (int sample = 0; sample < count; sample++) {
            Float4 *taps[4], *result = to + (size_t)(sample * factor + phase) * run;
            for (int tap = 0; tap < 4; tap++)
                taps[tap] = from + (size_t)min_int(max_int(sample + tap - 1 - (offset < 0), 0), count - 1) * run;
            for (int i = 0; i < run; i++)
                for (int channel = 0; channel < 4; channel++)
                    result[i][channel] = weights[0] * taps[0][i][channel] + weights[1] * taps[1][i][channel] +
                                         weights[2] * taps[2][i][channel] + weights[3] * taps[3][i][channel];
        }
    }
}

static void upsample(SliceTexture *slice)
{
    const int width = slice->cells[0], factor = slice->factor;
    for (size_t row = 0; row < (size_t)slice->cells[1]; row++)
        upsample_axis(slice->wide + row * width * factor, slice->values + row * width, width, factor, 1);
    upsample_axis(slice->large, slice->wide, slice->cells[1], factor, width * factor);
}

static bool upload(const SliceTexture *slice, Texture *texture, GLenum format, Error *error)
{
    if (!texture_shape(texture, slice->cells[0] * slice->factor, slice->cells[1] * slice->factor, format, error))
        return false;
    texture_upload(texture, GL_RGBA, GL_FLOAT, texture->width, slice->large);
    return true;
}

/* The index of a neighbouring cell, clamped to the plane. */
static int neighbour(const SliceTexture *slice, int cell, int along_row, int along_column)
{
    const int width = slice->cells[0], x = cell % width + along_row, y = cell / width + along_column;
    return min_int(max_int(y, 0), slice->cells[1] - 1) * width + min_int(max_int(x, 0), width - 1);
}

/* A weighted mean of the fill over 3x3 cells changes almost linearly across the edge, so it serves as a signed
 * distance. */
static void measure_edge(SliceTexture *slice)
{
    const int width = slice->cells[0], height = slice->cells[1];
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            float fill = 0, rise[2] = {0};
            for (int j = -1; j <= 1; j++)
                for (int i = -1; i <= 1; i++) {
                    const int at =
                        min_int(max_int(y + j, 0), height - 1) * width + min_int(max_int(x + i, 0), width - 1);
                    const float share = within(slice->appearance[at][3], 0, 1) * (i ? 0.2F : 0.6F) * (j ? 0.2F : 0.6F);
                    fill += share;
                    rise[0] += (float)i * share;
                    rise[1] += (float)j * share;
                }
            const float steepness = sqrtf(rise[0] * rise[0] + rise[1] * rise[1]) + 0.01F;
            const Float4 edge = {(fill - edge_fill) * EDGE_CELLS / (1 - edge_fill), -rise[0] / steepness,
                                 -rise[1] / steepness};
            memcpy(slice->values[y * width + x], edge, sizeof edge);
        }
}

bool slice_upload_values(SliceTexture *slice, Texture *texture, Error *error)
{
    ASSERT(slice->is_fresh);
    upsample(slice);
    return upload(slice, texture, GL_RGBA32F, error);
}

bool slice_update(SliceTexture *slice, const WorldView *view, int width, Error *error)
{
    if (slice->is_fresh) return true;
    if (!fit(slice, view->scene, width, error)) return false;
    slice->is_fresh = read_plane(slice, view, BLOCK_APPEARANCE, slice->appearance);
    if (!compute_check(view->compute, error)) return false;
    if (!slice->is_fresh) return true;
    measure_edge(slice);
    return slice_upload_values(slice, &slice->edge, error);
}

/* Air and solids have no flow: all four of their values are exactly 0. */
static bool has_flow(const Float4 flow)
{
    return flow[0] != 0 || flow[1] != 0 || flow[2] != 0 || flow[3] != 0;
}

/* The derivative of a component of the velocity along the rows (side 0) or the columns, per cell. The difference is
 * one-sided at the liquid's edge. */
static float change_along(const SliceTexture *slice, Float4 *flow, int cell, int side, int part)
{
    int ends[2];
    for (int end = 0; end < 2; end++) {
        ends[end] = neighbour(slice, cell, side ? 0 : 2 * end - 1, side ? 2 * end - 1 : 0);
        if (!has_flow(flow[ends[end]])) ends[end] = cell;
    }
    return (flow[ends[1]][part] - flow[ends[0]][part]) / (ends[0] == cell || ends[1] == cell ? 1.0F : 2.0F);
}

static double quantity(const SliceTexture *slice, Float4 *flow, int cell, Subject show, double cell_size)
{
    const float *at = flow[cell];
    if (show == SHOW_PRESSURE || show == SHOW_TEMPERATURE || show == SHOW_LEVELS) return at[3];
    if (show == SHOW_VELOCITY) return sqrtf(at[0] * at[0] + at[1] * at[1] + at[2] * at[2]);
    const double handed = slice->axes[2] == 1 ? -1 : 1; /* x, z and y make a left-handed set */
    return handed / cell_size *
           (change_along(slice, flow, cell, 0, slice->axes[1]) - change_along(slice, flow, cell, 1, slice->axes[0]));
}

bool slice_field(SliceTexture *slice, const WorldView *view, const Layer *layer, Texture *texture, Error *error)
{
    const BlockContent content = layer->show == SHOW_TEMPERATURE ? BLOCK_HEAT
                                 : layer->show == SHOW_LEVELS    ? BLOCK_LEVEL
                                                                 : BLOCK_FLOW;
    Float4 *flow = slice->wide;
    const bool has_cells = slice->is_fresh && read_plane(slice, view, content, flow);
    if (!compute_check(view->compute, error)) return false;
    if (!has_cells) return true;
    const double low = layer->range.at[0], span = layer->range.at[1] - low;
    const int count = slice->cells[0] * slice->cells[1];
    /* Normalized convolution: each value is upsampled with a weight, so that the zeros of air and solids do not
     * bleed into the liquid. */
    for (int cell = 0; cell < count; cell++) {
        const float weight = has_flow(flow[cell]) ? 1 : 1e-4F;
        const double value = weight == 1 ? quantity(slice, flow, cell, layer->show, scene_cell_size(view->scene)) : 0;
        memcpy(slice->values[cell], (Float4){weight * within((float)((value - low) / span), -4, 4), weight},
               sizeof(Float4));
    }
    upsample(slice);
    for (int texel = 0; texel < count * slice->factor * slice->factor; texel++)
        slice->large[texel][0] /= slice->large[texel][1];
    return upload(slice, texture, GL_R32F, error);
}

void slice_release(SliceTexture *slice)
{
    free(slice->appearance);
    texture_release(&slice->edge);
    *slice = (SliceTexture){0};
}

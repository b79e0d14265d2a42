#include "render/layers/slice_texture.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"

static Program *kernels_of(const SliceTexture *slice)
{
    return program_get(slice->compute, "kernels/render/layers/slice.cl", 2);
}

bool layer_shows_flames(const Layer *layer)
{
    return layer->show == SHOW_TEMPERATURE && strcmp(layer->gradient.name, "black-body") == 0;
}

static size_t plane_bytes(const SliceTexture *slice)
{
    return sizeof(cl_float4) * slice->size.width * slice->size.height;
}

static bool fit(SliceTexture *slice, const Scene *scene, int width, Error *error)
{
    const LookSettings *look = &scene->look;
    int cells[3];
    scene_cells(scene, scene->domain.cells, cells);
    const int across = scene->dimensions == 2 ? 2 : look->slice, axes[3] = {across == 0, across == 2 ? 1 : 2, across};
    memcpy(slice->axes, axes, sizeof axes);
    slice->size = (PlaneSize){cells[axes[0]], cells[axes[1]]};
    slice->factor = (int)clamp(round(width / 2.5 / slice->size.width), 1, MAX_UPSAMPLING);
    slice->plane = min_int((int)(look->slice_at * cells[across]), cells[across] - 1);
    const size_t bytes = plane_bytes(slice);
    return device_buffer_reserve(&slice->appearance, slice->compute, bytes, error) &&
           device_buffer_reserve(&slice->values, slice->compute, bytes, error) &&
           device_buffer_reserve(&slice->wide, slice->compute, bytes * slice->factor, error);
}

/* NULL if the fluid has no cells to read. The fluid uses the buffer again for the next block. */
static cl_mem read_plane(const SliceTexture *slice, const WorldView *view, BlockContent content)
{
    int low[3] = {0}, cells[3];
    scene_cells(view->scene, view->scene->domain.cells, cells);
    low[slice->axes[2]] = slice->plane;
    cells[slice->axes[2]] = 1;
    return world_view_block(view->world, content, low, cells);
}

/* The cubic B-spline leaves no trace of the grid. */
static Upsampling b_spline(int factor)
{
    Upsampling spline = {.factor = factor};
    for (int phase = 0; phase < factor; phase++) {
        const float offset = ((float)phase + 0.5F) / (float)factor - 0.5F, t = offset - floorf(offset), s = 1 - t;
        const float weights[4] = {s * s * s / 6, 2.0F / 3 - t * t * (1 - t / 2), 2.0F / 3 - s * s * (1 - s / 2),
                                  t * t * t / 6};
        memcpy(spline.weights[phase] + (offset >= 0), weights, sizeof weights);
    }
    return spline;
}

static bool upsample(SliceTexture *slice, bool normalizes, SharedBuffer *texels, Texture *texture, Error *error)
{
    ASSERT(slice->is_fresh);
    const int factor = slice->factor;
    const PlaneSize wide = {slice->size.width * factor, slice->size.height};
    const size_t bytes = plane_bytes(slice) * factor * factor / (normalizes ? 4 : 1);
    if (!texture_shape(texture, wide.width, wide.height * factor, normalizes ? GL_R32F : GL_RGBA32F, error) ||
        !shared_buffer_acquire(texels, slice->interop, bytes, error))
        return false;
    Upsampling spline = b_spline(factor);
    LAUNCH(kernels_of(slice), "upsample_axis", slice_extent(slice), slice->wide.buffer, slice->values.buffer,
           slice->size, spline);
    spline.axis = 1;
    spline.normalizes = normalizes;
    const Extent rows = {wide.width, wide.height, 1};
    LAUNCH(kernels_of(slice), "upsample_axis", rows, texels->buffer, slice->wide.buffer, wide, spline);
    interop_to_texture(texels, (TexelLayout){normalizes ? GL_RED : GL_RGBA, GL_FLOAT, .pitch = wide.width}, texture);
    return true;
}

bool slice_upsample_values(SliceTexture *slice, SharedBuffer *texels, Texture *texture, Error *error)
{
    return upsample(slice, false, texels, texture, error);
}

bool slice_update(SliceTexture *slice, const WorldView *view, Interop *interop, int width, Error *error)
{
    if (slice->is_fresh) return true;
    slice->interop = interop;
    slice->compute = view->compute;
    if (!fit(slice, view->scene, width, error)) return false;
    cl_mem block = read_plane(slice, view, BLOCK_APPEARANCE);
    if (!block) return compute_check(view->compute, error);
    slice->is_fresh = true;
    compute_copy(view->compute, slice->appearance.buffer, block, plane_bytes(slice));
    LAUNCH(kernels_of(slice), "measure_edge", slice_extent(slice), slice->values.buffer, block, slice->size);
    return slice_upsample_values(slice, &slice->edge_texels, &slice->edge, error);
}

static SliceMeasure measure_of(const SliceTexture *slice, const Scene *scene, const Layer *layer)
{
    const double low = layer->range.at[0], span = layer->range.at[1] - low;
    SliceMeasure measure = {layer->show == SHOW_VELOCITY ? QUANTITY_SPEED : QUANTITY_LAST_CHANNEL,
                            {slice->axes[0], slice->axes[1]},
                            (float)(1 / span),
                            (float)(-low / span)};
    if (layer->show == SHOW_VORTICITY) {
        const double handedness = slice->axes[2] == 1 ? -1 : 1; /* x, z and y make a left-handed set */
        measure.quantity = QUANTITY_VORTICITY;
        measure.scale = (float)(handedness / scene_cell_size(scene) / span);
    }
    return measure;
}

bool slice_field(SliceTexture *slice, const WorldView *view, const Layer *layer, SharedBuffer *texels, Texture *texture,
                 Error *error)
{
    const BlockContent content = layer->show == SHOW_TEMPERATURE ? BLOCK_HEAT
                                 : layer->show == SHOW_LEVELS    ? BLOCK_LEVEL
                                                                 : BLOCK_FLOW;
    cl_mem flow = slice->is_fresh ? read_plane(slice, view, content) : NULL;
    if (!flow) return compute_check(view->compute, error);
    LAUNCH(kernels_of(slice), "measure_flow", slice_extent(slice), slice->values.buffer, flow, slice->size,
           measure_of(slice, view->scene, layer));
    return upsample(slice, true, texels, texture, error);
}

void slice_release(SliceTexture *slice)
{
    ScratchBuffer *const buffers[] = {&slice->appearance, &slice->values, &slice->wide};
    for (int i = 0; i < COUNT_OF(buffers); i++) scratch_buffer_release(buffers[i], slice->compute);
    shared_buffer_release(&slice->edge_texels);
    texture_release(&slice->edge);
    *slice = (SliceTexture){0};
}

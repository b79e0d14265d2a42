#include "render/surface/liquid_volume.h"

#include <string.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "render/surface/atomic_bounds.h"
#include "render/surface/buffer_sizes.h"

enum {
    GRAIN = 4,             /* a layout starts and ends at multiples of this many texels, so that it seldom changes */
    LONGEST = 256,         /* texels on a side, which OpenGL allows everywhere */
    BLOCK_CELLS = 1 << 22, /* are read at a time, at 16 bytes each */
};

/* They end half a domain outside an open wall, so that stray drops do not coarsen the rest. */
static VolumeBox limits_of(const Scene *scene, const Environment *environment)
{
    VolumeBox limits;
    const int reach = scene->domain.cells / 2;
    scene_cells(scene, scene->domain.cells, limits.high);
    for (int axis = 0; axis < 3; axis++) {
        limits.low[axis] = environment->walled[axis][0] ? 0 : -reach;
        limits.high[axis] += environment->walled[axis][1] ? 0 : reach;
    }
    return limits;
}

/* The cells round the mesh, with a rim of `rim` cells. */
static VolumeBox box_round_mesh(const LiquidVolume *volume, int rim)
{
    VolumeBox box;
    for (int axis = 0; axis < 3; axis++) {
        const int first = volume->limits.low[axis], end = volume->limits.high[axis];
        box.low[axis] = (int)clamp(bounds_low(&volume->found, axis) - rim, first, end - 1);
        box.high[axis] = (int)clamp(bounds_high(&volume->found, axis) + rim, box.low[axis] + 1, end);
    }
    return box;
}

/* Texels keep to the same cells while the box moves. */
static VolumeLayout layout_over(VolumeBox box, int stride)
{
    VolumeLayout layout = {.stride = stride};
    const double grain = GRAIN * stride;
    for (int axis = 0; axis < 3; axis++) {
        const double first = floor(box.low[axis] / grain), end = ceil(box.high[axis] / grain);
        layout.low[axis] = (int)(first * grain);
        layout.size[axis] = (int)(end - first) * GRAIN;
    }
    return layout;
}

static size_t texel_count(const VolumeLayout *layout)
{
    return (size_t)layout->size[0] * (size_t)layout->size[1] * (size_t)layout->size[2];
}

/* The finest that holds the mesh and a rim of air. It depends on this frame's mesh alone. */
static VolumeLayout wanted_layout(const LiquidVolume *volume)
{
    const VolumeBox box = box_round_mesh(volume, 1);
    for (int stride = 1;; stride++) {
        const VolumeLayout layout = layout_over(box, stride);
        const int longest = max_int(max_int(layout.size[0], layout.size[1]), layout.size[2]);
        if (longest <= LONGEST && texel_count(&layout) <= (size_t)volume->most_texels) return layout;
    }
}

/* Reads the cells by blocks of whole planes, so that a huge domain need not fit in memory. */
static void pack(const LiquidVolume *volume, const WorldView *view, Program *program)
{
    const VolumeLayout layout = volume->packed;
    const int stride = layout.stride, *end = volume->limits.high;
    int low[3] = {layout.low[0], layout.low[1], 0}, cells[3];
    for (int axis = 0; axis < 2; axis++)
        cells[axis] = min_int((layout.size[axis] - 1) * stride + 1, end[axis] - low[axis]);
    const int most_planes = (int)clamp(BLOCK_CELLS / ((double)cells[0] * cells[1] * stride), 1, layout.size[2]);
    const int block_planes = divide_up(layout.size[2], divide_up(layout.size[2], most_planes));
    for (int first = 0; first < layout.size[2]; first += block_planes) {
        const int planes = min_int(block_planes, layout.size[2] - first);
        low[2] = min_int(layout.low[2] + first * stride, end[2] - 1);
        cells[2] = min_int((planes - 1) * stride + 1, end[2] - low[2]);
        cl_mem block = world_view_block(view->world, BLOCK_APPEARANCE, low, cells);
        ASSERT(block || view->compute->failure.status);
        LAUNCH(program, "pack_volume", ((Extent){layout.size[0], layout.size[1], planes}), volume->texels.buffer,
               layout, first, block, cells[0], cells[1], cells[2]);
    }
}

bool liquid_volume_update(LiquidVolume *volume, const RenderFrame *frame, const DeviceMesh *mesh, int most_texels,
                          Error *error)
{
    const WorldView *view = &frame->view;
    volume->limits = limits_of(view->scene, &frame->scene3d.environment);
    volume->longest_cells = view->scene->domain.cells;
    volume->most_texels = most_texels;
    const int travel = 2 + volume->longest_cells / 32; /* cells that liquid seldom exceeds between two frames */
    volume->packed = layout_over(box_round_mesh(volume, 1 + travel), wanted_layout(volume).stride);
    const size_t bytes = texel_count(&volume->packed) * sizeof(GLubyte[4]);
    if (!shared_buffer_acquire(&volume->texels, frame->interop, roomy_size(bytes), error) ||
        !device_buffer_reserve(&volume->bounds, view->compute, sizeof volume->found, error))
        return false;

    Program *program = program_get(view->compute, "kernels/render/surface/volume.cl", 3);
    compute_clear(view->compute, volume->bounds.buffer);
    LAUNCH(program, "bound_vertices", ((Extent){divide_up(mesh->room.vertices, RUN), 1, 1}), volume->bounds.buffer,
           mesh->vertices, mesh->tally, (float)(1 / scene_cell_size(view->scene)));
    pack(volume, view, program);
    interop_to_buffer(&volume->texels, bytes);
    interop_read(frame->interop, volume->bounds.buffer, 0, sizeof volume->found, &volume->found);
    return true;
}

bool liquid_volume_is_whole(const LiquidVolume *volume)
{
    const VolumeLayout wanted = wanted_layout(volume), *packed = &volume->packed;
    bool is_whole = wanted.stride == packed->stride;
    for (int axis = 0; axis < 3; axis++) {
        const int first = (wanted.low[axis] - packed->low[axis]) / packed->stride;
        is_whole &= first >= 0 && first + wanted.size[axis] <= packed->size[axis];
    }
    return is_whole;
}

bool liquid_volume_complete(LiquidVolume *volume, Error *error)
{
    ASSERT(liquid_volume_is_whole(volume));
    const VolumeLayout wanted = wanted_layout(volume), *packed = &volume->packed;
    if (!volume->texture) glGenTextures(1, &volume->texture);
    glBindTexture(GL_TEXTURE_3D, volume->texture);
    const int *size = wanted.size;
    if (memcmp(size, volume->shown.size, sizeof wanted.size) != 0 && !volume_texture_shape(size, GL_RGBA8, error))
        return false;
    volume->shown = wanted;

    size_t first = 0;
    for (int axis = 2; axis >= 0; axis--)
        first = first * (size_t)packed->size[axis] + (size_t)((wanted.low[axis] - packed->low[axis]) / packed->stride);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, volume->texels.name);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, packed->size[0]);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, packed->size[1]);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): OpenGL takes offsets as pointers
    const void *offset = (const void *)(first * sizeof(GLubyte[4]));
    glTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 0, size[0], size[1], size[2], GL_RGBA, GL_UNSIGNED_BYTE, offset);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    glPixelStorei(GL_UNPACK_IMAGE_HEIGHT, 0);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    return gl_check(error);
}

void liquid_volume_bind(const LiquidVolume *volume, int unit)
{
    const VolumeLayout *shown = &volume->shown;
    const float cell = 1 / (float)volume->longest_cells, texel = cell * (float)shown->stride;
    float low[3], scale[3];
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = ((float)shown->low[axis] + 0.5F) * cell - texel / 2;
        scale[axis] = 1 / (texel * (float)shown->size[axis]);
    }
    glUniform3fv(uniform("volume_low"), 1, low);
    glUniform3fv(uniform("volume_scale"), 1, scale);
    glUniform1f(uniform("volume_texel"), texel);
    uniform_sampler("volume", unit, GL_TEXTURE_3D, volume->texture);
}

void liquid_volume_release(LiquidVolume *volume, Compute *compute)
{
    glDeleteTextures(1, &volume->texture);
    shared_buffer_release(&volume->texels);
    scratch_buffer_release(&volume->bounds, compute);
    *volume = (LiquidVolume){0};
}

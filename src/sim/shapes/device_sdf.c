#include "sim/shapes/device_sdf.h"

#include <stdlib.h>

#include "core/base/assert.h"
#include "core/base/numbers.h"
#include "core/compute/program.h"
#include "kernels/sim/shapes/distance_transform.h"
#include "kernels/sim/shapes/voxelise.h"

enum { WIDEST_SPAN = 16, CPU_SLABS = 8 };

_Static_assert(sizeof(Triangle) == sizeof(cl_int4), "kernels read a triangle as an int4");

bool device_sdf_create(Sdf *sdf, Error *error)
{
    return sdf->device || (sdf->device = calloc(1, sizeof *sdf->device)) || OUT_OF_MEMORY(error);
}

static void forget_host_copies(DeviceSdf *device)
{
    free(device->host_texels);
    free(device->host_pixels);
    device->host_texels = NULL;
    device->host_pixels = NULL;
}

void device_sdf_destroy(Sdf *sdf, Compute *compute)
{
    DeviceSdf *device = sdf->device;
    if (!device) return;
    cl_mem *const buffers[] = {&device->pixels.buffer,  &device->to_linear,        &device->triangles,
                               &device->vertices,       &device->keys.buffer,      &device->winding.buffer,
                               &device->squares.buffer, &device->envelopes.buffer, &device->runs.buffer};
    for (int i = 0; i < COUNT_OF(buffers); i++) compute_release(compute, buffers[i]);
    forget_host_copies(device);
    free(device);
    sdf->device = NULL;
}

void device_sdf_touch_rows(Sdf *sdf, int first, int end)
{
    int *rows = sdf->device->stale_rows;
    rows[0] = rows[1] > rows[0] ? min_int(rows[0], first) : first;
    rows[1] = max_int(rows[1], end);
}

static void transform_lines(DeviceSdf *device, Program *program, LineSet lines)
{
    if (lines.length == 1) return;
    LAUNCH(program, "transform_lines", ((Extent){lines.counts[0], lines.counts[1], 1}), device->squares.buffer,
           device->envelopes.buffer, lines);
}

static void reserve_transform(DeviceSdf *device, Compute *compute, size_t samples)
{
    scratch_buffer_reserve(&device->squares, compute, samples * sizeof(float));
    scratch_buffer_reserve(&device->envelopes, compute, samples * sizeof(Parabola));
}

static cl_mem linear_table(DeviceSdf *device, Compute *compute)
{
    if (device->to_linear) return device->to_linear;
    float to_linear[256];
    for (int i = 0; i < COUNT_OF(to_linear); i++) to_linear[i] = (float)srgb_to_linear(i / 255.0);
    device->to_linear = compute_raw_buffer(compute, sizeof to_linear);
    compute_write(compute, device->to_linear, 0, sizeof to_linear, to_linear);
    return device->to_linear;
}

static void build_from_picture(const Sdf *sdf, Compute *compute, cl_mem store)
{
    DeviceSdf *device = sdf->device;
    const int width = sdf->picture.width, height = sdf->picture.height, pitch = round_up(width, WIDEST_SPAN);
    cl_mem pixels = scratch_buffer_reserve(&device->pixels, compute, picture_bytes(&sdf->picture));
    const size_t first = 4 * (size_t)width * device->stale_rows[0], end = 4 * (size_t)width * device->stale_rows[1];
    if (first < end) compute_write(compute, pixels, first, end - first, sdf->picture.rgba + first);
    device->stale_rows[0] = device->stale_rows[1] = 0;

    Program *program = program_get(compute, "kernels/sim/shapes/picture_sdf.cl", 2);
    reserve_transform(device, compute, 2 * (size_t)pitch * (size_t)height);
    LAUNCH(program, "transform_columns", ((Extent){width, 2, 1}), device->squares.buffer, pitch, pixels, width, height);
    transform_lines(device, program, (LineSet){width, 1, {height, 2}, {pitch, pitch * height}});
    cl_mem to_linear = sdf->has_colours ? linear_table(device, compute) : NULL;
    LAUNCH(program, "finish_picture_sdf", ((Extent){width, height, 1}), store, (int)sdf->offset, device->squares.buffer,
           pitch, pixels, width, height, to_linear);
}

/* Rounds values to 16 bits, and returns their unit. */
static float quantise(int16_t *to, const float *values, size_t count)
{
    float largest = 1e-20F;
    for (size_t i = 0; i < count; i++) largest = glm_max(largest, fabsf(values[i]));
    const float scale = INT16_MAX / largest;
    for (size_t i = 0; i < count; i++) to[i] = (int16_t)(scale * values[i] + copysignf(0.5F, values[i]));
    return 1 / scale;
}

static void upload_mesh(DeviceSdf *device, Compute *compute, const MeshSdf *mesh_sdf, float units[2])
{
    const Model *model = &mesh_sdf->model;
    const size_t count = 3 * (size_t)model->vertex_count, vertex_bytes = 2 * count * sizeof(int16_t);
    ASSERT(model->triangle_count < (1 << TRIANGLE_BITS) - 1);
    if (!device->triangles) {
        const size_t bytes = (size_t)model->triangle_count * sizeof(Triangle);
        device->triangles = compute_raw_buffer(compute, bytes);
        device->vertices = compute_raw_buffer(compute, vertex_bytes);
        compute_write(compute, device->triangles, 0, bytes, model->triangles);
    }
    int16_t *packed = malloc(vertex_bytes);
    if (!packed) {
        OUT_OF_MEMORY(&compute->failure);
        return;
    }
    for (size_t i = 0; i < 2; i++) units[i] = quantise(packed + i * count, mesh_sdf->positions[i * count / 3], count);
    compute_write(compute, device->vertices, 0, vertex_bytes, packed);
    free(packed);
}

static void build_from_mesh(const Sdf *sdf, Compute *compute, cl_mem store)
{
    DeviceSdf *device = sdf->device;
    const VoxelGrid grid = mesh_sdf_grid(sdf->mesh_sdf);
    const int width = grid.sides[0], height = grid.sides[1], depth = grid.sides[2], layer = width * height;
    VoxelVolume volume = {
        {width, height, depth},   grid.band, grid.is_flattened, grid.model->vertex_count, grid.model->triangle_count,
        grid.model->first_closed, {0}};
    upload_mesh(device, compute, sdf->mesh_sdf, volume.units);
    const size_t capacity = sdf->floats / 4 + 1; /* texels; it grows more seldom than a pose's box */
    cl_mem keys = scratch_buffer_reserve(&device->keys, compute, capacity * sizeof(int));
    cl_mem winding = scratch_buffer_reserve(&device->winding, compute, capacity * sizeof(int));
    reserve_transform(device, compute, capacity);
    compute_clear(compute, keys);
    compute_clear(compute, winding);

    Program *program = program_get(compute, "kernels/sim/shapes/voxelise.cl", 3);
    const int slabs = compute->lanes > 1 ? CPU_SLABS : 1;
    LAUNCH(program, "scatter_triangles", ((Extent){volume.triangle_count, slabs, 1}), keys, winding, device->vertices,
           device->triangles, volume);
    LAUNCH(program, "measure_band", ((Extent){width, height, 1}), store, (int)sdf->offset, device->squares.buffer,
           winding, keys, device->vertices, device->triangles, volume);
    transform_lines(device, program, (LineSet){width, 1, {height, depth}, {width, layer}});
    transform_lines(device, program, (LineSet){height, width, {width, depth}, {1, layer}});
    transform_lines(device, program, (LineSet){depth, layer, {width, height}, {1, width}});
    LAUNCH(program, "finish_mesh_sdf", ((Extent){height, depth, 1}), store, (int)sdf->offset, device->squares.buffer,
           winding, keys, volume);
}

void device_sdf_build(Sdf *sdf, Compute *compute, cl_mem store)
{
    forget_host_copies(sdf->device);
    (sdf->mesh_sdf ? build_from_mesh : build_from_picture)(sdf, compute, store);
}

Picture sdf_picture(const Sdf *sdf, Compute *compute)
{
    Picture picture = sdf->picture;
    DeviceSdf *device = sdf->device;
    if (picture.rgba || !picture.width || !device) return picture;
    if (!device->host_pixels && (device->host_pixels = calloc(picture_bytes(&picture), 1)))
        compute_read(compute, device->pixels.buffer, 0, picture_bytes(&picture), device->host_pixels);
    if (!(picture.rgba = device->host_pixels)) OUT_OF_MEMORY(&compute->failure);
    return picture;
}

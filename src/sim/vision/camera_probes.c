#include "sim/vision/camera_probes.h"

#include <string.h>

#include "core/base/numbers.h"

enum { MASK_SAMPLES = FRAME_SAMPLES * FRAME_SAMPLES, MOTION_SIDE = 80 };

static Program *camera_program(Compute *compute)
{
    return program_get(compute, "kernels/sim/vision/camera.cl", 2);
}

void camera_probes_sample_mask(CameraProbes *probes, Compute *compute, cl_mem rgba,
                               const int pixels[FRAME_SAMPLES * FRAME_SAMPLES])
{
    if (!probes->samples) {
        probes->device_pixels = compute_buffer(compute, sizeof probes->pixels);
        probes->samples = compute_raw_buffer(compute, sizeof(uint16_t[MASK_SAMPLES]));
    }
    if (memcmp(pixels, probes->pixels, sizeof probes->pixels) != 0) {
        memcpy(probes->pixels, pixels, sizeof probes->pixels);
        compute_write(compute, probes->device_pixels, 0, sizeof probes->pixels, pixels);
    }
    LAUNCH(camera_program(compute), "sample_mask", ((Extent){MASK_SAMPLES, 1, 1}), probes->samples,
           probes->device_pixels, (int)MASK_SAMPLES, rgba);
    readback_start(&probes->mask, compute, probes->samples, sizeof(uint16_t[MASK_SAMPLES]));
}

bool camera_probes_take_mask(CameraProbes *probes, Compute *compute, uint16_t samples[FRAME_SAMPLES * FRAME_SAMPLES])
{
    return readback_finish(&probes->mask, compute, samples);
}

void camera_probes_sample_motion(CameraProbes *probes, Compute *compute, cl_mem motion, Grid grid,
                                 double pixels_in_metre)
{
    const int skip = divide_up(max_int(grid.cells[0], grid.cells[1]), MOTION_SIDE);
    int *cells = probes->cells;
    for (int axis = 0; axis < 2; axis++) {
        cells[axis] = max_int(grid.cells[axis] / skip, 1);
        probes->scale[axis] = (axis ? -pixels_in_metre : pixels_in_metre) / grid.cells[axis];
    }
    if (!probes->velocities)
        probes->velocities = compute_raw_buffer(compute, sizeof(float[MOTION_SIDE][MOTION_SIDE][2]));
    LAUNCH(camera_program(compute), "sample_motion", ((Extent){cells[0], cells[1], 1}), probes->velocities, cells[0],
           cells[1], motion, grid);
    readback_start(&probes->motion, compute, probes->velocities, sizeof(float[2]) * cells[0] * cells[1]);
}

Field camera_probes_take_motion(CameraProbes *probes)
{
    const float *velocities = readback_peek(&probes->motion);
    Field field = {2, {probes->cells[0], probes->cells[1], 1}, 2, NULL};
    Error ignored;
    if (!velocities || !field_allocate(&field, &ignored)) field = (Field){0};
    for (int i = 0; field.values && i < 2 * field.cells[0] * field.cells[1]; i++)
        field.values[i] = (float)(probes->scale[i % 2] * velocities[i]);
    readback_discard(&probes->motion);
    return field;
}

void camera_probes_release(CameraProbes *probes, Compute *compute)
{
    readback_cancel(&probes->mask);
    readback_cancel(&probes->motion);
    compute_release(compute, &probes->device_pixels);
    compute_release(compute, &probes->samples);
    compute_release(compute, &probes->velocities);
    memset(probes, 0, sizeof *probes);
}

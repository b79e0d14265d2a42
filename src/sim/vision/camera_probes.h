/* The sparse samples of a camera's mask and motion that the host steers by. Each is read back without waiting. */
#pragma once

#include "core/base/field.h"
#include "core/compute/grid.h"
#include "core/compute/readback.h"
#include "sim/vision/auto_frame.h"

/* All zeros is a valid start. */
typedef struct {
    int pixels[FRAME_SAMPLES * FRAME_SAMPLES]; /* as they are in `device_pixels` */
    cl_mem device_pixels, samples, velocities;
    Readback mask, motion;
    int cells[2];    /* of the motion's samples */
    double scale[2]; /* from m/s to the sides of the picture in a second */
} CameraProbes;

/* Samples a picture of RGBA bytes at these indices, of which -1 is none. */
void camera_probes_sample_mask(CameraProbes *probes, Compute *compute, cl_mem rgba,
                               const int pixels[FRAME_SAMPLES * FRAME_SAMPLES]);
/* Waits for those samples: green, and alpha in the higher byte. Returns false if none were asked for. */
bool camera_probes_take_mask(CameraProbes *probes, Compute *compute, uint16_t samples[FRAME_SAMPLES * FRAME_SAMPLES]);

/* Samples the planes of CameraInput.motion. `pixels_in_metre` is that of their grid, times the time scale. */
void camera_probes_sample_motion(CameraProbes *probes, Compute *compute, cl_mem motion, Grid grid,
                                 double pixels_in_metre);
/* Waits for those samples, and gives them as world_motion_field does. The caller frees the values. The field has no
 * cells if none were asked for. */
Field camera_probes_take_motion(CameraProbes *probes);

void camera_probes_release(CameraProbes *probes, Compute *compute);

/* Person segmentation: fuses a segmentation network and background subtraction into one mask of the visitors. See
 * docs/contributors/vision.md. */
#pragma once

#include "core/scene/camera_settings.h"
#include "io/neural/network.h"

typedef struct Segmenter Segmenter;

/* For pictures of this size. `is_fine` is `camera.fine`. */
Segmenter *segmenter_create(Compute *compute, int width, int height, bool is_fine, Error *error);
void segmenter_destroy(Segmenter *segmenter);

/* Writes the mask into the alpha of `rgba`. Without a network, background subtraction works alone. `is_blank` comes
 * from deflicker_blank_flag, and `interval` is as in CameraFrame. The mask is still being made when this returns. */
bool segmenter_run(Segmenter *segmenter, Network *network, cl_mem rgba, const CameraSettings *settings, cl_mem is_blank,
                   double interval, Error *error);

/* Whether the whole picture has just begun to move, as after a bump. A camera that is carried about moves for
 * longer. */
bool segmenter_was_bumped(const Segmenter *segmenter);

/* One mask of the visitors, from a network that knows people and a model of the room. See docs/outline.md. */
#pragma once

#include "core/scene/scene.h"
#include "io/neural/network.h"

typedef struct Segmenter Segmenter;

/* For pictures of this size. `is_fine` is `camera.fine`. */
Segmenter *segmenter_create(Compute *compute, int width, int height, bool is_fine, Error *error);
void segmenter_destroy(Segmenter *segmenter);

/* Writes the mask into the alpha of `rgba`. Without a network the model of the room works alone. `is_blank` is as
 * deflicker_saw_blank gives it. `interval` is as in CameraFrame. */
bool segmenter_run(Segmenter *segmenter, Network *network, cl_mem rgba, const CameraSettings *settings, bool is_blank,
                   double interval, Error *error);

/* Whether the whole room has just begun to move. A camera that is carried about goes on for longer. */
bool segmenter_felt_bump(const Segmenter *segmenter);

/* Labels each connected region of change as a whole: foreground, a shadow, or a ghost. A ghost is the trace of
 * something that was learnt as background and has since left. */
#pragma once

#include "kernels/sim/vision/background_model.h"
#include "sim/vision/background_settings.h"
#include "sim/vision/connected_components.h"

/* `marks` and `labels` have the layout of one plane of the model. Small specks are removed, and small holes filled. */
void foreground_regions_label(ConnectedComponents *regions, const uint32_t *marks, BackgroundSettings settings,
                              uint32_t *labels);

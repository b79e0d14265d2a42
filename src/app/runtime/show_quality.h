/* Changes the quality or the device of a show that is running. A refusal leaves the show as it was. */
#pragma once

#include "app/runtime/show_state.h"

bool show_choose_quality(Show *show, QualityMode mode, Error *error);

/* Reports the cost of a live frame, as adaptive_quality_update takes it. In QUALITY_AUTO, the level may then change. */
bool show_adapt_quality(Show *show, double load, double seconds, Error *error);

/* Starts the scene again on another OpenCL device. */
bool show_choose_device(Show *show, int device, Error *error);

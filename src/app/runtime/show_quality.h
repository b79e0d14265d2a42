/* Changes the quality or the device of a show that is running. A refusal leaves the show as it was. */
#pragma once

#include "app/runtime/show_state.h"

bool show_choose_quality(Show *show, QualityMode mode, Error *error);

/* Reports the cost of a live frame, as adaptive_quality_update takes it. In QUALITY_AUTO, the level may then change. */
bool show_adapt_quality(Show *show, double load, double seconds, Error *error);

/* Answers a lack of memory at a rung to which automatic quality has climbed: goes down by one, and stays below. False
 * if the quality is not to blame, or could not be changed. */
bool show_lower_ceiling(Show *show);

/* Starts the scene again on another OpenCL device. */
bool show_choose_device(Show *show, int device, Error *error);
/* After a failure, which a high rung may have caused: the next start begins as the scene is written. */
void show_forget_quality(const Show *show);

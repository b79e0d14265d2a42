/* Dye as paint, for `layer.blend = pigment`; kernels/sim/smoke/wet_paint.cl has the physics. */
#pragma once

#include "core/base/field.h"
#include "sim/smoke/state.h"

/* Turns the dye into paint or back if the scene's layers have changed, and makes the paper. */
void wet_paint_follow_scene(Smoke *smoke);
void wet_paint_make_paper(Smoke *smoke);
/* Carries the paint by the flow, and lets it soak, dry and separate. It follows advect_backtrace. */
void wet_paint_step(Smoke *smoke);
/* Turns a field that was read from the dye's planes into its colour times its thickness. */
bool wet_paint_decode(Smoke *smoke, Field *dye, Error *error);
void wet_paint_release(Smoke *smoke);

/* What the scene's parts, and strokes, put into smoke or take out of it. */
#pragma once

#include "sim/grid/paint.h"
#include "sim/smoke/state.h"

/* Paints every field with the fills in the shape of the camera's outline, or with all others. */
void smoke_apply_fills(Smoke *smoke, bool of_outline);

/* Paints one field with the emitters, pumps, sinks and obstacles. */
void smoke_apply_sources(Smoke *smoke, Quantity quantity);

/* `heat` is in kelvins above ambient. A heat or fuel of 0 leaves that field as it is. */
void smoke_stroke(Smoke *smoke, const GridStroke *stroke, float heat, float fuel);

/* A scene in the solver's terms: its walls, its parts as brushes, and the time step that suits it. */
#pragma once

#include "kernels/water/step.h"
#include "water/water.h"

Bounds setting_bounds(const Scene *scene);
Layout setting_layout(const Scene *scene);
Ground setting_ground(const Water *water);
Physics setting_physics(const Water *water);

/* In SI units. */
WaterBrush setting_brush(const Scene *scene, const Part *part, int kind);
void setting_fills(const Scene *scene, WaterBrush fills[MAX_PARTS]);

/* The cells that a shape may touch, within the bounds. False if there are none. */
bool setting_cells_of(const Scene *scene, Shape shape, int margin, int low[3], int high[3]);

/* A scene in the solver's terms: its walls, its parts as brushes, and the time step that suits it. */
#pragma once

#include "kernels/sim/lbm/parameters.h"
#include "sim/lbm/water.h"

/* Where there is no wall, water ends at the fall limit on the sides that `gravity` points to. */
Bounds setting_bounds(const Scene *scene, const Numbers *gravity);
TileLayout setting_layout(const Scene *scene);
LbmDomain setting_ground(const Water *water);
bool setting_walls_move(const Scene *scene);
/* `water.levels`, or as many as the grid can hold. */
int setting_levels(const Scene *scene);
LbmParameters setting_physics_at(const Water *water, int level);
LbmDomain setting_ground_at(const Water *water, int level);
LbmParameters setting_physics(const Water *water);

/* In SI units. */
WaterBrush setting_brush(const Shapes *shapes, const Part *part, int kind);
/* Gives their count. A region of the sea has one more than the scene, and a sea alone none. */
int setting_fills(const Shapes *shapes, WaterBrush fills[MAX_FILLS]);

/* The cells that a shape may touch, within the bounds. False if there are none. */
bool setting_cells_of(const Scene *scene, const Bounds *bounds, Shape shape, int margin, int low[3], int high[3]);

/* Mesh repair, so that a mesh has a well-defined inside. */
#pragma once

#include "sim/meshes/model.h"

/* Welds the vertices and orients the triangles. Then fills the holes of each connected component whose holes have at
 * most `max_hole_fraction` of its area; a negative fraction leaves every component an open sheet. */
bool model_repair(Model *model, double max_hole_fraction, Error *error);

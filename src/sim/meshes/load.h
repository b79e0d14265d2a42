/* Makes the Model of a scene's part: imports it, validates it, repairs it and measures it. */
#pragma once

#include "core/scene/part.h"
#include "sim/meshes/model.h"

/* The part's mesh is one of the `given` list, a file, or a built-in model. `is_obstacle` leaves wide openings unfilled,
 * and `plays` starts the first animation if the part names none. After a failure there is nothing to free. */
bool model_load(Model *model, const Part *part, const GivenMesh *given, bool is_obstacle, bool plays, Error *error);

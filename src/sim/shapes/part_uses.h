/* Enumerates the parts of a scene that have a shape, with what each is used for. */
#pragma once

#include "sim/shapes/cutout.h"
#include "sim/shapes/mesh_sdf.h"

typedef struct {
    const Part *part;
    const char *section;
    bool wants_colours;
    PartRole role;
} PartUse;

/* Finds part number `index` among the fills, emitters, sinks, pumps, obstacles, homes of particles and control
 * targets. Returns false past the last. */
bool part_use_at(const Scene *scene, int index, PartUse *use);
/* Puts the part's section and name in front of the error's message. Returns false. */
bool part_use_blame(PartUse use, Error *error);
/* Calls cutout_make for the part, and names the part in any error. */
bool part_use_cut_out(PartUse use, PictureReader reader, Picture *picture, Error *error);

/* The parts of a scene that have a shape, with what each is used for. */
#pragma once

#include "sim/shapes/shapes.h"

typedef struct {
    const Part *part;
    const char *section;
    bool wants_colours;
    Role role;
} Use;

/* The homes of particles are among them. False past the last. */
bool use_at(const Scene *scene, int index, Use *use);
/* Names the part in the error. Both give false. */
bool use_blame(Use use, Error *error);
bool refuse_sdf_count(Error *error);
bool use_cut_out(Use use, PictureReader reader, Picture *picture, Error *error);

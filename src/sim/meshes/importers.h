/* The sources of a Model's triangles and poses, which model_load chooses among. */
#pragma once

#include "sim/meshes/model.h"

/* file_check.c. Refuses a file that is truncated or too large, before it is parsed. `format` is the file's suffix. */
bool model_check_file(const char *format, const char *bytes, size_t size, Error *error);

/* import.c. Reads a mesh file. `animation` and `plays` are as model_choose_animation takes them. */
bool model_import(Model *model, const char *path, const char *animation, bool plays, Error *error);
/* built_in.c. Makes the procedural model of this name. */
bool model_build(Model *model, const char *name, const char *animation, bool plays, Error *error);

/* The stages by which a Model is made. */
#pragma once

#include "sim/meshes/model.h"

/* These two set `is_short_of_memory` instead of failing. */
void model_add_vertex(Model *model, ModelVertex vertex);
void model_add_triangle(Model *model, Triangle triangle);

/* Room for the poses of an animation of these seconds; 0 makes one pose. */
bool model_make_poses(Model *model, int bone_count, double seconds, Error *error);

/* Which of these animations the part asks for, or -1 for none. */
bool model_choose_animation(const char *wish, bool plays, const char *const *names, int count, int *chosen,
                            Error *error);

/* file_check.c. Refuses a file that is cut off or too large, before it is parsed. `format` is a suffix. */
bool model_check_file(const char *format, const char *bytes, size_t size, Error *error);

/* import.c and built_in.c. */
bool model_import(Model *model, const char *path, const char *animation, bool plays, Error *error);
bool model_build(Model *model, const char *name, const char *animation, bool plays, Error *error);

/* mend.c. Welds and orients the triangles, and puts lids on each piece whose holes have at most `widest` of its area.
 */
bool model_mend(Model *model, double widest, Error *error);

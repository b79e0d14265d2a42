/* libundine: Undine's fluid, without a window.
 *
 * The library has no global state, never prints and never exits. A world may be used by one thread at a time. A call
 * that fails gives a status other than UNDINE_OK, and writes the cause into `message` unless that is NULL. */
#pragma once

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct undine_world undine_world;

typedef enum { UNDINE_OK = 0, UNDINE_FAILED = 1, UNDINE_BAD_INPUT = 2 } undine_status;

typedef struct {
    char text[2048];
} undine_message;

const char *undine_version(void);

/* `scene` is a preset's name or a file. `settings` is NULL, or a NULL-ended list of "section.key=value". `device`
 * counts as `undine doctor` does; -1 takes a GPU if there is one. */
undine_status undine_world_create(undine_world **world, const char *scene, const char *const *settings, int device,
                                  undine_message *message);

/* Clears the pointer. */
void undine_world_destroy(undine_world **world);

/* Changes a live parameter, given as "section.key=value". */
undine_status undine_world_set(undine_world *world, const char *setting, undine_message *message);

/* Stirs along a line in the next step. Places run from 0 to 1 across the domain, from the top left; `seconds` is the
 * time that the pointer took, and `shade` a place from 0 to 1 in `stir.palette`. */
undine_status undine_world_stroke(undine_world *world, float from_x, float from_y, float to_x, float to_y,
                                  float seconds, float shade, undine_message *message);

/* Takes one step and waits for it. Fails if the fluid is no longer finite. */
undine_status undine_world_step(undine_world *world, undine_message *message);

/* Simulated seconds since the start. */
double undine_world_time(const undine_world *world);

/* Reads a field that `undine bake` knows, in the same units and order. `shape` gets the cells along x, y and z and the
 * number of channels. `values` has room for `capacity` floats, or is NULL to ask only for the shape. */
undine_status undine_world_read(undine_world *world, const char *field, int shape[4], float *values, size_t capacity,
                                undine_message *message);

#ifdef __cplusplus
}
#endif

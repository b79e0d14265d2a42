/* The marks of the particles that a layer shows. */
#pragma once

#include "kernels/render/points/sprites.h"
#include "sim/world/world.h"

/* A device buffer that only grows. All zeros is a valid start. */
typedef struct {
    cl_mem buffer;
    size_t bytes;
} Room;

/* New room is filled with zeros. */
bool room_for(Room *room, Compute *compute, size_t bytes, Error *error);

typedef struct {
    Room room;
    int count;
    int path; /* the MarkPath that their clouds ask for, or -1 */
} Marks;

/* `width` and `height` are the pixels that the domain covers. */
bool marks_make(Marks *marks, const World *world, const Layer *layer, int width, int height, Error *error);

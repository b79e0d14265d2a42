/* Distributes a cloud's rest positions, its homes, over its shape. */
#pragma once

#include "sim/particles/cloud.h"
#include "sim/shapes/shapes.h"

/* Gives every particle its home anew if the shape has changed, or `always`. A shape that only moves costs nothing. */
bool homes_update(Cloud *cloud, const Shapes *shapes, bool always, Error *error);

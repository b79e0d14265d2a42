/* Takes the steps out of a picture's edges, on the host: software OpenGL would spend as long on every flat pixel as on
 * the few at an edge. */
#pragma once

#include "core/base/picture.h"

/* Both are of one size, and their colour is premultiplied. */
void edges_smooth(Picture *to, const Picture *from);

/* Fast approximate anti-aliasing (FXAA). It runs on the host, because software OpenGL would spend as long on every
 * flat pixel as on the few at an edge. */
#pragma once

#include "core/base/picture.h"

/* The pictures have the same size, and their colour is premultiplied by alpha. */
void fxaa_apply(Picture *to, const Picture *from);

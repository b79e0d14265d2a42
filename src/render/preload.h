/* Builds the OpenCL programs that drawing a world will need. It uses no OpenGL, so it may run on any thread. */
#pragma once

#include "sim/world/view.h"

/* A program that it misses is built with the first picture, as all are without this call. */
void renderer_preload(World *world);

/* A thumbnail for a scene that prints a picture, such as a logo's file that plays as a scene. */
#pragma once

#include "core/base/picture.h"

/* The picture on its paper. False if the scene prints none, or does not load. The caller frees the pixels. */
bool logo_thumbnail_draw(const char *source, Picture *thumbnail);

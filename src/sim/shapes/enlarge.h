/* Upscaling of flat artwork that keeps its edges sharp. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

/* Replaces the picture by one with `factor` times the pixels on each side. On failure it stays as it was. */
bool picture_enlarge(Picture *picture, int factor, Error *error);

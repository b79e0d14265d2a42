/* GIF by giflib, with a palette for each frame by libimagequant. */
#pragma once

#include "io/video/animation_format.h"

extern const AnimationFormat gif_format;

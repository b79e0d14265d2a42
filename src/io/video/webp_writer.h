/* Animated WebP, by libwebp. */
#pragma once

#include "io/video/animation_format.h"

extern const AnimationFormat webp_format;

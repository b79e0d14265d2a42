/* A picture as the bytes of a PNG file that is tagged sRGB. */
#pragma once

#include "core/base/picture.h"
#include "io/video/ffmpeg.h"

/* The caller frees the packet. `quick` trades size for time. */
AVPacket *png_encode(const Picture *picture, bool with_alpha, bool quick, Error *error);

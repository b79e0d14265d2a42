/* sRGB pictures as limited-range BT.709 Y'CbCr. */
#pragma once

#include <libavutil/frame.h>

#include "core/base/picture.h"

/* Fills a frame of the picture's size: planar 4:2:0 of 8 bits, or 4:4:4 of 8 or 10, each with or without alpha.
 * 4:2:0 chroma sits in the centre of its four pixels. */
void yuv_from_picture(const Picture *picture, AVFrame *frame);

/* Mends what FFmpeg gets wrong about transparency. */
#pragma once

#include <libavcodec/avcodec.h>
#include <stdbool.h>

/* FFmpeg 5.1 ignores the transparent level (tRNS) of a grey PNG of 1, 2 or 4 bits. This turns such a file into one
 * with a palette, whose pixels are stored alike, and leaves any other packet alone. False if memory ran out. */
bool alpha_keep_in_grey_png(AVPacket *packet);

/* Divides the colours of a frame of RGB32 by its alpha. False if memory ran out. */
bool alpha_unpremultiply(AVFrame *frame);

/* Whether a frame of RGBA has a partly transparent pixel. */
bool alpha_has_edges(const AVFrame *frame);

/* FFmpeg's scaler mixes in the colours of transparent pixels, which leaves a fringe. This filters each partly
 * transparent pixel of `scaled` again from `full`, with premultiplied alpha. Both are RGBA. */
void alpha_remove_fringe(const AVFrame *full, AVFrame *scaled);

/* Gives each transparent pixel of an RGBA frame that touches a visible one the colour of that. Kernels sample a
 * camera's picture bilinearly, with straight alpha, and would otherwise find hidden colours at its edges. */
void alpha_bleed(AVFrame *frame);

/* Tone mapping of high dynamic range video, in HLG or PQ (ITU-R BT.2100), to sRGB. */
#pragma once

#include <libavutil/frame.h>
#include <stdbool.h>

typedef struct HdrToneMap HdrToneMap;

bool hdr_needs_tone_map(const AVFrame *frame);

/* For frames with the transfer function, primaries and peak of this one. NULL if memory ran out. free() frees it. */
HdrToneMap *hdr_tone_map_create(const AVFrame *frame);

/* Converts a frame of RGBA64 in place: each row then starts with as many pixels of RGBA in 8 bits. */
void hdr_tone_map_apply(const HdrToneMap *map, AVFrame *frame);

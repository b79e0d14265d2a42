/* A reel is Ut Video in Matroska, which is lossless and several times as quick as FFV1 or PNG. That codec takes the
 * size from the container, which knows only one. So each frame carries its own in a Matroska block addition. */
#pragma once

#include <libavutil/pixfmt.h>

#define REEL_LAYOUT AV_PIX_FMT_GBRAP

/* The block addition as FFmpeg passes it, in big-endian numbers: an identifier of 8 bytes, then two sides of 4. */
enum { REEL_NOTE_ID = 1, REEL_NOTE_WIDTH_AT = 8, REEL_NOTE_HEIGHT_AT = 12, REEL_NOTE_BYTES = 16 };

/* The plane that holds red (0), green, blue or alpha (3). */
static inline int reel_plane(int channel)
{
    return channel == 3 ? 3 : (channel + 2) % 3;
}

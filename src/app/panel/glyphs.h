/* Gives the panel the letters that it has met, each from the first of the system's fonts that has it. */
#pragma once

#include <fontconfig/fontconfig.h>
#include <stdbool.h>
#include <stdint.h>

enum { MOST_GLYPHS = 4096, MOST_FONTS = 8 };

/* All zeros is a valid start. */
typedef struct {
    FcConfig *config;
    FcFontSet *fonts;
    uint16_t points[MOST_GLYPHS];
    uint8_t is_known[0x10000 / 8];
    uint16_t ranges[MOST_FONTS][2 * MOST_GLYPHS + 1];
    int count, count_loaded;
    float pixels;
} Glyphs;

void glyphs_note(Glyphs *glyphs, const char *text);

/* Call it between frames. It does nothing unless there are new letters, or the size has changed. */
void glyphs_load(Glyphs *glyphs, float pixels);
void glyphs_release(Glyphs *glyphs);

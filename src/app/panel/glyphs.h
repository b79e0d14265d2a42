/* The panel's font atlas. It holds the characters that have been met, each from the first system font that has it.
 * Characters past MAX_GLYPHS are drawn as the replacement character. */
#pragma once

#include <fontconfig/fontconfig.h>
#include <stdbool.h>
#include <stdint.h>

enum { MAX_GLYPHS = 4096, MAX_FONTS = 8 };

/* All zeros is a valid start. */
typedef struct {
    FcConfig *config;
    FcFontSet *fonts;
    uint16_t points[MAX_GLYPHS];
    uint8_t is_known[0x10000 / 8];
    uint16_t ranges[MAX_FONTS][2 * MAX_GLYPHS + 1];
    int count, count_loaded;
    float pixels;
} Glyphs;

/* Asks for the characters of this UTF-8 text. */
void glyphs_note(Glyphs *glyphs, const char *text);

/* Rebuilds the atlas if there are new characters or the size has changed. Call it between frames. */
void glyphs_load(Glyphs *glyphs, float pixels);
void glyphs_release(Glyphs *glyphs);

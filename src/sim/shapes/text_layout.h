/* Text shaping and layout, with Raqm: kerning, ligatures, bidirectional order and centred lines. */
#pragma once

#include "sim/shapes/fonts.h"

/* Lengths are in 64ths of a pixel, at a size of TYPE_EM, with y up. */
enum { TYPE_EM = 1024 * 64, TYPE_LOADING = FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP };
enum { LONGEST_TEXT = 4096, LONGEST_LINE = 60 }; /* characters; a longer text is refused, and a longer line wraps */

typedef struct {
    FT_Face face;
    unsigned index;
    FT_Vector position;
} Glyph;

typedef struct {
    Glyph *glyphs; /* the owner frees them, also after a failure */
    int count;
} TextLayout;

/* `text` is as text_rasterise takes it, and `layout` must start empty. */
bool text_lay_out(const char *text, Fonts *fonts, TextLayout *layout, Error *error);

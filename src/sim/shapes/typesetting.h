/* From text to glyphs in their places: kerned, joined, in reading order and in centred lines. */
#pragma once

#include "sim/shapes/fonts.h"

/* Lengths are in 64ths of a pixel, at a size of TYPE_EM, with y up. */
enum { TYPE_EM = 1024 * 64, TYPE_LOADING = FT_LOAD_NO_HINTING | FT_LOAD_NO_BITMAP };
enum { LONGEST_TEXT = 4096, LONGEST_LINE = 60 }; /* characters */

typedef struct {
    FT_Face face;
    unsigned index;
    FT_Vector position;
} Glyph;

typedef struct {
    Glyph *glyphs; /* the owner frees them, also after a failure */
    int count;
} Page;

/* `text` is as lettering_draw takes it, and `page` starts empty. */
bool typeset(const char *text, Fonts *fonts, Page *page, Error *error);

/* Finding and opening fonts. */
#pragma once

#include <ft2build.h>
#include <stdint.h>
#include FT_FREETYPE_H

#include "core/base/error.h"

typedef struct Fonts Fonts;

/* `name` is a file if it starts with a slash. Otherwise it is an installed font, such as "DejaVu Serif" or "DejaVu
 * Serif Bold", or a generic family: "sans-serif", "serif" or "monospace", perhaps with " bold", " italic" or both.
 * Case, spaces and punctuation are ignored. Only a generic family falls back on other fonts. */
Fonts *fonts_open(const char *name, Error *error);
void fonts_close(Fonts *fonts);

/* The font that was asked for. Every face is scalable, and is valid until fonts_close. */
FT_Face fonts_first(const Fonts *fonts);
/* The first face that has all of these code points, or NULL. */
FT_Face fonts_covering(Fonts *fonts, const uint32_t *points, int count);
bool fonts_fall_back(const Fonts *fonts);

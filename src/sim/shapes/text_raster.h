/* Rasterises text with FreeType. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

/* Draws white letters whose alpha is their coverage, in centred lines. The picture is cropped to the ink plus a
 * small margin, and is at most 2048 pixels on a side. In `text`, which is UTF-8, \n starts a line and \\ is a
 * backslash. Lines wrap at 60 characters, and a blank text gives a small transparent picture. `font` is a name for
 * fonts_open; an empty one means the system's bold sans-serif, with fallback fonts. A missing font or glyph is
 * refused by name. The caller frees the pixels. */
bool text_rasterise(const char *text, const char *font, Picture *picture, Error *error);
/* The same with a short text's em at `largest_em` pixels, and not at 256. */
bool text_rasterise_up_to(const char *text, const char *font, int largest_em, Picture *picture, Error *error);

/* Text as a picture. */
#pragma once

#include "core/base/error.h"
#include "core/base/picture.h"

/* White letters whose alpha is their cover, in centred lines, cropped to the ink with a few clear pixels round it, and
 * at most 2048 pixels on a side. In `text`, which is UTF-8, \n starts a line and \\ is a backslash. Lines wrap at 60
 * characters, and a blank text gives a small clear picture. `font` is as fonts_open takes it; empty takes the system's
 * bold sans-serif, and other installed fonts for the letters that it lacks. A missing font or glyph is refused by name.
 * The caller frees the pixels. */
bool lettering_draw(const char *text, const char *font, Picture *picture, Error *error);

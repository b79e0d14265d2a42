/* Text as editors save it, turned into one form. */
#pragma once

#include <stddef.h>

#include "core/base/error.h"

/* UTF-8 with \n line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or else Windows-1252 (which holds
 * Latin-1), with any line ends. The caller frees it. Bytes that are not text are refused. */
char *encoding_normalise(const char *bytes, size_t size, Error *error);

/* The code point at *at in UTF-8, which it steps past; -1 for a byte that starts none. */
int encoding_next(const char **at);

/* Lowers the letters of ASCII, Latin-1, Greek and Cyrillic in place, whatever the locale. */
void encoding_lower(char *text);

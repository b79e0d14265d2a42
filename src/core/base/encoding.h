/* Converts text from the encodings that editors save to UTF-8. */
#pragma once

#include <stddef.h>

#include "core/base/error.h"

/* Returns UTF-8 with LF line ends and no byte-order mark, which the caller frees. The input may be UTF-8, UTF-16,
 * UTF-32 or Windows-1252 (a superset of Latin-1), with any line ends. Bytes that are not text are refused. */
char *encoding_normalise(const char *bytes, size_t size, Error *error);

/* Decodes the UTF-8 code point at *at, and advances *at past it. Returns -1 for an invalid sequence. */
int encoding_next(const char **at);

/* Lowers the letters of ASCII, Latin-1, Greek and Cyrillic in place, whatever the locale. */
void encoding_lower(char *text);

/* The bytes of the space that starts a text, such as a no-break one, or 0. */
size_t space_length(const char *text);
bool is_blank(const char *text);

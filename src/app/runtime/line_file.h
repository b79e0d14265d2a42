/* A small text file of the user's, with one statement on each line. */
#pragma once

#include "core/base/error.h"

/* The line has no blanks round it, and may be changed. */
typedef bool (*LineHandler)(void *context, char *line, Error *error);

/* Takes any usual encoding and line break, and leaves out empty lines and comments. Those start with a ; or a # that
 * begins a word, is not in quotes and is no colour code. An error names the file and the line. */
bool line_file_read(const char *path, LineHandler handler, void *context, Error *error);

/* Ends the line before its first "=", and returns what follows that; NULL if it has none. Both lose their blanks. */
char *line_split(char *line);

/* Adds a line to the file, or makes it. What it held stays, in UTF-8. */
bool line_file_append(const char *path, const char *line, Error *error);

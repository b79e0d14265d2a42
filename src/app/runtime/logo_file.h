/* Files that are a logo and no scene: a picture, or a text file with a few words. */
#pragma once

#include "core/scene/scene.h"

/* Whether this is a .txt file with no line that looks like a section or a key. */
bool logo_file_has_words(const char *path);
/* Its lines, as the key `text` takes them. */
bool logo_file_read_words(const char *path, char words[TEXT_SIZE], Error *error);

/* Whether a name that stands where a scene's is expected is that of a picture or of words. */
bool logo_file_is_named(const char *name);
/* The preset `logo` with this file in it, and then the overrides. */
Scene *logo_file_load(const char *path, Overrides overrides, Text *warnings, Error *error);

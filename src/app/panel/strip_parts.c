#include "app/panel/strip_parts.h"

#include <stdio.h>
#include <string.h>

#include "core/base/spelling.h"

static const char cure[] = "name scenes, colours or picture, with commas between them, or all";

bool strip_parts_parse(const Options *options, StripParts *parts, Error *error)
{
    static const char separators[] = ", +";
    *parts = (StripParts){0};
    if (!options->strip) return true;
    if (!options->kiosk) return REFUSE(error, "--strip is for a kiosk's visitors: add --kiosk");
    for (const char *at = options->strip; *(at += strspn(at, separators)); at += strcspn(at, separators)) {
        char word[NAME_SIZE];
        snprintf(word, sizeof word, "%.*s", (int)strcspn(at, separators), at);
        const bool all = same_word(word, "all"), scenes = same_word(word, "scenes"),
                   colours = same_word(word, "colours") || same_word(word, "colors"),
                   picture = same_word(word, "picture") || same_word(word, "pictures");
        if (!all && !scenes && !colours && !picture)
            return REFUSE(error, "--strip: there is no part \"%s\"; %s", word, cure);
        parts->scenes |= all || scenes;
        parts->colours |= all || colours;
        parts->picture |= all || picture;
    }
    return parts->scenes || parts->colours || parts->picture || REFUSE(error, "--strip: %s", cure);
}

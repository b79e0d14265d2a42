/* What --strip offers to a kiosk's visitors. */
#pragma once

#include "app/runtime/options.h"

typedef struct {
    bool scenes, colours, picture;
} StripParts;

/* Without the flag, no part is set. */
bool strip_parts_parse(const Options *options, StripParts *parts, Error *error);

/* The projectors' settings as text: the flags that give them, read and written. */
#pragma once

#include "app/runtime/options.h"
#include "core/base/text.h"
#include "render/screen/projector_layout.h"

/* Reads --projectors, --overlap, --corners, --gamma, --rotate and --flip. */
bool projector_flags_read(const Options *options, ProjectorSettings *settings, Error *error);

/* Adds the flags that give these settings, as a shell takes them. */
void projector_flags_write(const ProjectorSettings *settings, Text *text);

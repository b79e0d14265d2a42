/* What `undine` can be asked to do. */
#pragma once

#include "app/runtime/options.h"

bool command_play(const Options *options, Error *error);
bool command_render(const Options *options, Error *error);
bool command_bake(const Options *options, Error *error);
bool command_doctor(const Options *options, Error *error);

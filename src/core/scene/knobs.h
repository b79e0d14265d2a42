/* The few controls that a scene names for the panel's front page. */
#pragma once

#include "core/scene/entries.h"

/* Refuses knobs that name no live parameter. */
bool knobs_resolve(Scene *scene, const Entries *entries, Error *error);

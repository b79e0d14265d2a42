/* Lindenmayer systems: an axiom, whose symbols are rewritten by rules again and again. */
#pragma once

#include "core/scene/particle_settings.h"

enum { MAX_SYMBOLS = 1000000 };

static inline bool symbol_draws(char symbol)
{
    return symbol == 'F' || symbol == 'G';
}

/* Counts symbols and writes none, so a system of any size is refused at once. `key` is set to the key to blame. */
bool lsystem_check(const PlantSettings *plant, const char **key, Error *error);

/* The last generation, which the caller frees. Its brackets match. */
char *lsystem_grow(const PlantSettings *plant, Error *error);

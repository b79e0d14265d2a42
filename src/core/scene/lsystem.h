/* Lindenmayer systems: an axiom, whose symbols are rewritten by rules again and again. */
#pragma once

#include "core/scene/particle_settings.h"

enum { MAX_SYMBOLS = 1000000 };

static inline bool symbol_draws(char symbol)
{
    return symbol == 'F' || symbol == 'G';
}

/* Validates an L-system by counting its symbols without expanding it, so that one of any size is refused at once.
 * `key` is set to the key at fault. */
bool lsystem_check(const PlantSettings *plant, const char **key, Error *error);

/* Returns the last generation, whose brackets are balanced. The caller frees it. */
char *lsystem_grow(const PlantSettings *plant, Error *error);

/* Finds the known word nearest to a mistyped one, for "did you mean" messages. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *typed;
    const char *nearest; /* NULL until a word was offered */
    int distance;
} Spelling;

void spelling_offer(Spelling *spelling, const char *word);

/* Compares two words, ignoring letter case and the difference between hyphen, underscore and space. */
bool same_word(const char *a, const char *b);

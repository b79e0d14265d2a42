/* Finds the right word nearest to a mistyped one. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *typed;
    const char *nearest; /* NULL until a word was offered */
    int distance;
} Spelling;

void spelling_offer(Spelling *spelling, const char *word);

/* Equal but for letter case and the choice of hyphen, underscore or space. */
bool same_word(const char *a, const char *b);

/* Finds the known word that an unknown one stands for, for "did you mean" messages. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *typed;
    const char *nearest; /* by meaning, else by spelling; NULL until a word was offered */
    int remoteness;      /* of `nearest`; less is nearer */
    int distance;        /* the least edit distance to any word that was offered */
} Spelling;

void spelling_offer(Spelling *spelling, const char *word);

/* Whether `nearest` is near enough to be suggested. */
bool spelling_is_close(const Spelling *spelling);

/* Whether the typed word is `nearest`, or another word for it. */
bool spelling_is_meant(const Spelling *spelling);

/* Steps through the words for which `typed` is a synonym, best first. Start with *row = 0. Returns NULL at the end. */
const char *next_meaning(const char *typed, int *row);

/* Compares two words, ignoring letter case, the difference between hyphen, underscore and space, and that between
 * British and American spelling. */
bool same_word(const char *a, const char *b);

/* What people and other fluid programs call the things that Undine has a word for. They serve hints only. */
#pragma once

typedef struct {
    const char *word;   /* NULL ends the table */
    const char *others; /* separated by spaces */
} Synonyms;

/* A row counts only where its word is allowed. Of two that fit there, the earlier is suggested. */
extern const Synonyms synonyms[];

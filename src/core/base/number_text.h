/* Numbers to and from text, the same in every locale. */
#pragma once

#include "core/base/text.h"

enum { MAX_NUMBERS = 6 };

typedef struct {
    int count;
    double at[MAX_NUMBERS];
} Numbers;

/* Reads from `fewest` to `most` finite numbers, separated by spaces or commas. A comma between digits is a decimal
 * comma if only that reading gives an allowed count. If both readings do, the text is refused. */
bool numbers_parse(const char *text, int fewest, int most, Numbers *numbers, Error *error);

/* The shortest form that reads back to the same double. */
void number_print(Text *text, double number);
void numbers_print(Text *text, const double *numbers, int count);

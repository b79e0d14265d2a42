/* Numbers to and from text, the same in every locale. */
#pragma once

#include "core/base/text.h"

enum { MAX_NUMBERS = 6 };

typedef struct {
    int count;
    double at[MAX_NUMBERS];
    /* For a place (placement.h): each number's share of the domain, and the metres of `at` that are due to it. */
    double percents[MAX_NUMBERS], anchors[MAX_NUMBERS];
} Numbers;

typedef struct {
    int fewest, most;
    const char *unit;   /* that the numbers are wanted in, as unit_conversion takes it */
    bool is_difference; /* of temperatures */
    bool has_radius;    /* after a position */
} NumberFormat;

/* Reads finite numbers, separated by spaces or commas. A comma between digits is a decimal comma if only that reading
 * gives an allowed count. If both readings do, the text is refused. A unit holds for the numbers before it, back to
 * the unit before. A time may also be written as 1:30, 1:30:00 or 1 min 30 s. */
bool numbers_read(const char *text, NumberFormat format, Numbers *numbers, Error *error);

/* The same for numbers with no unit. */
bool numbers_parse(const char *text, int fewest, int most, Numbers *numbers, Error *error);

/* The same for one time. */
bool seconds_parse(const char *text, double *seconds, Error *error);

/* Turns each comma between two digits into a point. Returns whether there was one. */
bool with_decimal_points(char *text);

/* The shortest form that reads back to the same double. */
void number_print(Text *text, double number);
void numbers_print(Text *text, const double *numbers, int count);

/* Colour gradients: named ones, and lists of stops. */
#pragma once

#include "core/base/text.h"

enum { MAX_STOPS = 16 };

typedef struct {
    char name[24]; /* empty for a list of stops */
    int count;
    double stops[MAX_STOPS][4]; /* a position from 0 to 1, in ascending order; then linear RGB */
} Gradient;

/* Parses a name, or stops separated by |. A stop is "position red green blue", or "red green blue" for even spacing. */
bool gradient_parse(const char *text, Gradient *gradient, Error *error);
void gradient_print(Text *text, const Gradient *gradient);
void gradient_colour(const Gradient *gradient, double position, float colour[3]);

/* The name of a built-in gradient, or NULL if `index` is past the last. */
const char *gradient_name(int index);

double srgb_to_linear(double encoded);

/* Reads an sRGB colour of the form #RGB or #RRGGBB as linear light. `text` starts with the #. */
bool hex_colour_parse(const char *text, double rgb[3], Error *error);

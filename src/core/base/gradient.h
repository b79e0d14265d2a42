/* Colour gradients: named ones, and lists of stops. */
#pragma once

#include "core/base/text.h"

enum { MAX_STOPS = 16 };

typedef struct {
    char name[24]; /* empty for a list of stops */
    int count;
    double stops[MAX_STOPS][4]; /* a place from 0 to 1, never falling; then linear red, green, blue */
} Gradient;

/* A name, or stops parted by |. A stop is "red green blue", evenly spaced, or "place red green blue". */
bool gradient_parse(const char *text, Gradient *gradient, Error *error);
void gradient_print(Text *text, const Gradient *gradient);
void gradient_colour(const Gradient *gradient, double position, float colour[3]);

/* NULL past the last. */
const char *gradient_name(int index);

double srgb_to_linear(double encoded);

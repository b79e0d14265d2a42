/* The colours that fill whole areas of a picture, such as paper and a logo's inks. A palette must hold them exactly. */
#pragma once

#include "core/base/picture.h"

enum { MOST_FLAT_COLOURS = 16 };

/* Zeros are a valid start. */
typedef struct {
    uint8_t rgb[MOST_FLAT_COLOURS][3];
    int count;
    double share; /* of the picture's visible pixels that have one of them */
} FlatColours;

/* Finds the picture's flat colours, and removes the renderer's dither from them: a pixel within one level of such a
 * colour takes it. `flat` comes with the previous frame's, which stay flat while they cover enough. False
 * if memory ran out. */
bool flat_colours_snap(FlatColours *flat, Picture *picture);

/* Returns the index of the flat colour that is within `levels` in every channel, or -1. */
int flat_colours_find(const FlatColours *flat, const uint8_t *rgb, int levels);

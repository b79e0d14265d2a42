/* What a peer has sent, in the form that events take. */
#pragma once

#include "base/picture.h"
#include "base/text.h"
#include "world/stroke.h"

enum { MOST_PARCEL_STROKES = 128 };

/* The motion is as world/push.h has it, and the walls are an alpha. */
typedef enum { PARCEL_PICTURE, PARCEL_MOTION, PARCEL_WALLS, PARCEL_PICTURES } ParcelPicture;

/* All zeros is empty. */
typedef struct {
    Picture pictures[PARCEL_PICTURES];
    bool has[PARCEL_PICTURES];
    Stroke strokes[MOST_PARCEL_STROKES];
    int stroke_count;
    Text messages; /* Jitter's, whole and one after another */
} Parcel;

/* Empties `from` into `to`, where newer pictures replace older ones. False if strokes or messages found no room. */
bool parcel_move(Parcel *from, Parcel *to);
void parcel_empty(Parcel *parcel);
void parcel_free(Parcel *parcel);

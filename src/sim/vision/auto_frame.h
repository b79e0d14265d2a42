/* `camera.frame = auto`: a view that keeps heads and hands in, and moves as a calm camera operator would. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { FRAME_SAMPLES = 64 };

typedef struct {
    bool is_covered, moves;
    uint8_t green;
} MaskSample;

/* In pixels of the crop, from its top left. The height follows from the view's proportions. */
typedef struct {
    double centre[2], width;
} ViewWindow;

/* All zeros is a valid start. */
typedef struct {
    MaskSample samples[FRAME_SAMPLES][FRAME_SAMPLES]; /* of the crop, top row first; the owner keeps them fresh */
    double sides[2], aspect;                          /* of the crop and the view that the rest is for */
    double reach[4], held[4]; /* how far visitors have lately reached (left, top, right, bottom), and seconds since */
    bool has_visitor;
    ViewWindow goal, eased, shown;
    double headroom; /* more room above the visitors, as a share of the crop's height; the owner sets it */
} AutoFrame;

/* `aspect` is the view's width over its height. The first view of these proportions is taken at once. */
ViewWindow auto_frame_follow(AutoFrame *frame, const double sides[2], double aspect, double interval);

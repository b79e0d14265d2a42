/* The passes that advection schemes are made of, shared by host and kernels. */
#pragma once

enum {
    PASS_LINEAR,
    PASS_CUBIC,
    PASS_MACCORMACK, /* needs the field carried the wrong way by PASS_LINEAR */
};

typedef struct {
    int kind;
    float direction;    /* 1, or -1 for the wrong way */
    float keep[3];      /* for each channel, the share that does not fade */
    int passable_walls; /* a bit for each wall that fluid can leave or enter by */
} Pass;

/* How one picture of a scene is to be drawn, beyond what the scene says. All zeros is the usual picture. */
#pragma once

/* For `look.path = auto` in a scene with an environment: EFFORT_USUAL leaves the choice to the OpenGL driver. */
typedef enum { EFFORT_USUAL, EFFORT_LOW, EFFORT_HIGH } Effort;

typedef struct {
    Effort effort;
    /* A film averages several pictures that differ in these. Both count to the right and upward. */
    double lens[2];  /* the point of the lens that it is seen through, in the unit disc */
    double shift[2]; /* how far the view is moved, in heights of the picture */
} Rendition;

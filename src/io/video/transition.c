#include "io/video/transition.h"
#include <stdlib.h>
struct Transition {
    int64_t frames, done;
};
Transition *transition_create(int width, int height, int64_t frames, Error *error)
{
    (void)width;
    (void)height;
    (void)error;
    Transition *t = calloc(1, sizeof *t);
    t->frames = frames;
    return t;
}
void transition_destroy(Transition *t)
{
    free(t);
}
void transition_draw(Transition *t, Picture *p, const Picture *q)
{
    t->done++;
    for (size_t i = 0; i < picture_bytes(p); i++)
        p->rgba[i] = (uint8_t)(p->rgba[i] + (q->rgba[i] - p->rgba[i]) * t->done / t->frames);
}

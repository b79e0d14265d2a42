#include "vision/outline.h"

Outline *outline_create(Compute *compute, int width, int height, Error *error)
{
    (void)compute, (void)width, (void)height;
    REFUSE(error, "outlines are not found yet");
    return NULL;
}

void outline_destroy(Outline *outline)
{
    (void)outline;
}

const Picture *outline_find(Outline *outline, cl_mem rgba, double interval, OutlineSettings settings, Error *error)
{
    (void)outline, (void)rgba, (void)interval, (void)settings, (void)error;
    return NULL;
}

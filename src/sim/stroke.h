/* A piece of a pointer's path. */
#pragma once

/* A drop and a pour add water at the stroke's end; smoke takes them as a brush. A wall and an eraser paint obstacles
 * on a 2D grid, and do nothing elsewhere. A drag moves an obstacle. */
typedef enum { TOOL_BRUSH, TOOL_DROP, TOOL_POUR, TOOL_WALL, TOOL_ERASE, TOOL_DRAG, TOOLS } Tool;

typedef struct {
    float from[2], to[2]; /* on the view plane (core/scene/view_plane.h), from 0 to 1, from the top left */
    float seconds;        /* the simulated time that the pointer took */
    float shade;          /* its colour: 0 to 1 runs up the palette, 1 to 2 down again, and so on */
    float ink;            /* 1, or 0 to stir without colour. In paint, less than 1 is a lighter, narrower touch. */
    Tool tool;
} Stroke;

/* Follows the mouse and each finger, and cuts their paths into strokes for the steps of a frame. */
#pragma once

#include <SDL.h>

#include "core/scene/view.h"
#include "render/screen/projector.h"
#include "sim/world/world.h"

enum { MAX_POINTERS = 32, MAX_PATH_POINTS = 48 };
/* The most that one step can give. */
enum { MAX_POINTER_STROKES = MAX_POINTERS * (MAX_PATH_POINTS - 1) };

typedef struct {
    bool active, is_mouse;
    bool pressed, lifted; /* a lifted pointer stays active until its path has been used */
    bool colours;
    Tool tool; /* a brush, unless it paints, erases or drags obstacles */
    int64_t device, finger;
    float path[MAX_PATH_POINTS][2]; /* in a Stroke's coordinates; the first point is where the last frame ended */
    int count;
    double last_event;    /* wall time of its last event */
    double still_seconds; /* simulated, since it last moved */
    float shade, travel;  /* as in Stroke; the length of the whole path before this frame */
    double held_seconds;  /* simulated */
    bool pours;
} Pointer;

/* All zeros is a valid start. */
typedef struct {
    Pointer at[MAX_POINTERS];
    int touches;                /* pointers so far; each takes the next colour */
    int64_t ignored_events;     /* of pointers that found every slot taken */
                                /* The caller keeps these up to date. */
    const World *world;         /* whose obstacles may be grabbed, or NULL */
    const Projector *projector; /* or NULL */
    View view;
    int window_size[2]; /* in the units of mouse events, which on HiDPI are not pixels */
    bool hover, ignores_keys;
    bool can_paint;    /* the fluid takes painted obstacles */
    double pour_delay; /* simulated seconds. Unless 0, a tap drops water, and a pointer held this long pours it */
} Pointers;

void pointers_handle_event(Pointers *pointers, const SDL_Event *event, double now);

/* Handles a finger whose position is given in the picture, not in the window, as TUIO's is. */
void pointers_touch(Pointers *pointers, const SDL_TouchFingerEvent *event, double now);

/* Forgets the fingers of a touch screen, with no last stroke or drop. Call it when they turn out to be a gesture. */
void pointers_cancel_fingers(Pointers *pointers, int64_t device);

/* Ends the pointer of a mouse that only hovers. Call it when the mouse leaves the fluid. */
void pointers_end_hover(Pointers *pointers);

/* False for a touchpad, whose positions are on the pad and not in the picture. */
bool finger_is_on_screen(const SDL_TouchFingerEvent *event);

/* Writes the strokes of step number `step` of this frame's `steps`, and returns their count. A capacity of
 * MAX_POINTER_STROKES holds them all. */
int pointers_strokes(const Pointers *pointers, int step, int steps, double time_step, Stroke *strokes, int capacity);

/* Forgets the paths so far, whether they were used or not, and lets go of fingers that have long been silent. */
void pointers_end_frame(Pointers *pointers, double simulated_seconds, double now);

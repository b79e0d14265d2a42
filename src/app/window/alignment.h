/* Lines projectors up by hand, under --test-pattern: corners are dragged or nudged, and keys set the overlap and the
 * gamma. The flags that give the result go to standard output. */
#pragma once

#include <SDL.h>

#include "render/screen/projector.h"

typedef struct {
    bool is_on;
    bool is_dragging;
    SDL_FingerID finger;     /* that drags; others are ignored */
    double last_position[2]; /* of the pointer that drags, as shares of the window */
    bool is_unprinted;       /* the settings have changed since the flags were printed */
} Alignment;

/* Returns true if it has taken the event. */
bool alignment_handle_event(Alignment *alignment, Projector *projector, SDL_Window *window, const SDL_Event *event);

/* Names the keys and the present settings while the pattern shows, and is otherwise empty. */
void alignment_caption(const Projector *projector, char *text, size_t size);

/* The moments between steps that a show draws in slow motion. A bake draws none, and gives whole steps. */
#pragma once

#include "app/runtime/show_state.h"

/* Asks the show's world to keep what those moments need, and ripples, if the show is drawn. */
void show_prepare_for_drawing(Show *show);
bool show_has_inbetweens(const Show *show);
bool show_is_slow(const Show *show);

/* In slow motion, puts the picture so many seconds as shown before the end of the last step. */
void show_set_lead(Show *show, double seconds);

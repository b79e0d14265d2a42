/* Stores, recalls and blends a show's snapshots. Each change is an ordinary setting, so it is saved for replay. What
 * the scene lacks or refuses is left out. */
#pragma once

#include "app/runtime/show_state.h"

/* Numbers count from 1. The snapshot is kept even if writing --snapshots fails. */
bool show_store_snapshot(Show *show, int number, Error *error);
bool show_recall_snapshot(Show *show, int number, double seconds, Error *error);
bool show_blend_snapshots(Show *show, int first, int second, double share, Error *error);

/* Gives the scene that plays the colours, light and materials of another, over these seconds. */
bool show_take_look(Show *show, const Scene *scene, double seconds, Error *error);

/* Moves a recall that is under way on by these seconds. */
bool show_advance_morph(Show *show, double seconds, Error *error);

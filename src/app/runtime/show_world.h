/* Makes a show's worlds, and cross-fades from one to the next. */
#pragma once

#include "app/runtime/show_state.h"

/* Refuses a scene whose pictures, meshes or fonts cannot be used. */
bool show_check_files(const Scene *scene, Error *error);

/* The level of quality that a mode stands for; for QUALITY_AUTO, the one that it starts at. */
int quality_mode_level(QualityMode mode);
/* Returns `proposed`, unless the user has chosen a fixed quality. A grid that --set gives is never scaled. */
Quality show_quality_for(const Show *show, const Scene *scene, Quality proposed);
/* The same for a rung of the ladder. */
Quality show_quality_at(const Show *show, const Scene *scene, int level);

/* Whether automatic quality may change the rung. */
bool show_adapts(const Show *show);
/* The rung at which a scene starts: the one that is remembered for it, or else about the one that plays. */
int show_starting_level(const Show *show, const Scene *scene);

/* Makes a world and warms it up, so that no kernel is compiled during a frame. The caller destroys it. */
undine_world *show_create_world(Show *show, const Scene *scene, Quality quality, Error *error);
/* The same for `first_scene`, at its remembered rung if that fits, and else at `quality`. */
undine_world *show_create_first_world(Show *show, Error *error);

/* Whether the standby is free: it is making no world, and none fades out. */
bool show_can_prepare(const Show *show);
/* Starts making this scene's world ahead, in place of any other. */
bool show_prepare_scene(Show *show, const Scene *scene, Error *error);
/* That world, if it is the one that is asked for; else NULL. It waits for one that is not ready yet. */
undine_world *show_take_standby(Show *show, const Scene *scene, Quality quality);
void show_drop_standby(Show *show);

/* Makes this world the one that plays. The old one fades out over these seconds, and is then destroyed. */
void show_replace_world(Show *show, undine_world *handle, double fade_seconds);

/* Tells the presenter that it must let go of this world's buffers. */
void show_release_world(Show *show, const World *world);

/* Steps the fading world up to the show's time, and ends the fade when it is over. */
void show_step_fade(Show *show);
/* The fading world's opacity, from 1 down to 0. */
double show_fade_share(const Show *show);

/* Slow motion: the view of a moment between two steps. The steps themselves are those of real time, so the flow is the
 * same at any speed. Before each slow step the world copies what is drawn of it, and the view then interpolates:
 *
 *   a gas's dye and temperature      along the flow, from both ends of the step
 *   other fields, blocks, the sea    linearly
 *   particles, obstacles' poses      linearly
 *   a liquid's mesh, spray           back from the step's end, by their velocity
 *   keyframes                        evaluated at that moment
 *
 * What finds no room on the device is shown as it is at the step's end. */
#pragma once

#include "core/compute/device_mesh.h"
#include "sim/world/state.h"

/* Call it in each step, once the scene is animated and before anything has moved. `target` is where the view looked
 * before that. */
void inbetween_keep(World *world, Numbers target);
/* For when the world changes by other means than a step. */
void inbetween_forget(World *world);
void inbetween_release(World *world);

/* As world_is_slow and world_show_inbetween. */
bool inbetween_is_slow(const World *world);
bool inbetween_show(World *world, double share, Error *error);

/* These turn what is of the step's end into what is of the moment that is shown, if one is. */
void inbetween_adjust_block(World *world, cl_mem block, BlockContent content, const int low[3], const int cells[3]);
void inbetween_adjust_mesh(World *world, const DeviceMesh *mesh);

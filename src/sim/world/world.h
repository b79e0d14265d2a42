/* A world owns a scene, its fluid and all that acts on the fluid, and steps them together. The same scene, calls and
 * device give the same bits. Only src/sim knows what is inside a World; the renderer has view.h. */
#pragma once

#include "core/base/field.h"
#include "core/base/mesh.h"
#include "core/scene/capabilities.h"
#include "core/scene/drives.h"
#include "core/scene/quality.h"
#include "sim/shapes/shapes.h"
#include "sim/stroke.h"
#include "sim/vision/camera_input.h"

typedef struct World World;

/* ---- world.c: making and changing it ---- */

/* Copies the scene. The Compute is the caller's, and must outlive the world. `reader` decodes picture files. */
World *world_create_with(Compute *compute, const Scene *scene, PictureReader reader, Quality quality, Error *error);
/* The same at the quality that the scene is written for, with the library's own reader of pictures. */
World *world_create(Compute *compute, const Scene *scene, Error *error);
void world_destroy(World *world);
bool world_reset(World *world, Error *error);

/* Runs each kernel of a new world once, so that none is compiled in a later step, and resets. */
bool world_warm_up(World *world, bool with_camera, Error *error);

/* Changes a live parameter, given as after --set. A refusal leaves the world as it was. */
bool world_set(World *world, const char *assignment, Error *error);

/* Resamples the fluid onto the grids of this quality. A refusal leaves the world as it was. */
bool world_change_quality(World *world, Quality quality, Error *error);

/* screen.c. Tells the width over the height of the picture, or 0. A domain that takes the screen's shape changes, and
 * its fluid is stretched onto it; before the first step it starts anew. A refusal leaves the world as it was. */
bool world_set_screen(World *world, double aspect, Error *error);
/* Whether that would change the domain. */
bool world_would_reshape(const World *world, double aspect);

/* recording.c. The scene of the run that a [control] section follows; NULL if it does not suit `scene`. The caller
 * frees it. */
Scene *recording_load(const Scene *scene, const ControlSettings *settings, Error *error);

/* checkpoint.c. Lets a checkpoint outlive a change to its preset. `asked` is the scene that `preset` and the overrides
 * give today, or NULL if they give none. If the checkpoint at `path` came from the same request and holds another
 * scene, `*held` is that scene, which the caller frees; else it is NULL. The same preset with other overrides is
 * refused. */
bool checkpoint_find_preset_scene(const char *path, const char *preset, Overrides overrides, const Scene *asked,
                                  Scene **held, Error *error);

/* ---- step.c ---- */

/* The stroke acts in the next step. */
void world_stroke(World *world, Stroke stroke);
/* Queues one step on the device, and returns. */
bool world_step(World *world, Error *error);

/* ---- view.c: moments between two steps, which make slow motion smooth. They change no result. ---- */

/* Tells the world that it is drawn. Until then it has no ripples and keeps nothing, and the next two are false. */
void world_prepare_for_drawing(World *world);
/* Whether `domain.time_scale` makes the next step last so long that moments within it should be drawn. */
bool world_is_slow(const World *world);
/* Makes every step count as such a one, for motion blur. */
void world_force_inbetweens(World *world);
/* Whether the last step was such a one. */
bool world_has_inbetweens(const World *world);
/* Makes the view that of this share of the last step, until the next call. With 1, it is the world as it is. */
bool world_show_inbetween(World *world, double share, Error *error);

/* ---- pictures.c: what cameras and peers send. It acts in the next step. ---- */

/* A camera's picture. `interval` is the seconds since its last one, or 0 after a cut. */
bool world_feed_camera(World *world, const Picture *picture, double interval, Error *error);
/* The same for a picture whose alpha is the visitors' mask. */
bool world_feed_masked_camera(World *world, const Picture *picture, double interval, Error *error);
/* The same for either kind of picture, which may be on the device already. */
bool world_feed(World *world, const CameraFeed *feed, Error *error);
/* Lets the host take what it measures in a camera's picture a fixed few steps later, so that it never waits for the
 * device. That is the visitors' cover, motion and places, which steer the framing, [drive] and [idle]. The picture, its
 * flow and its outline still act at once, and so does all of a picture after a cut. */
void world_let_camera_lag(World *world, bool may_lag);
/* The picture of a peer's camera. */
bool world_feed_remote_camera(World *world, const Picture *picture, Error *error);
/* Called at the start of each step, to take the measures that are due. */
void world_settle_camera(World *world);
/* Motion from a peer, encoded as in sim/vision/motion_picture.h. */
bool world_feed_motion(World *world, const Picture *motion, Error *error);
/* The picture's alpha stands in for the visitors' outline if the scene uses one, and else replaces the painted
 * obstacles, if the fluid can have any. */
bool world_feed_walls(World *world, const Picture *walls, Error *error);

/* ---- results.c: these wait for the device ---- */

/* In m/s. Fails if the fluid is no longer finite, and then gives NaN. */
bool world_max_speed(World *world, double *speed, Error *error);
/* A figure by its name in undine_world_measure, such as "mass". Refuses one that the fluid lacks. */
bool world_measure(World *world, const char *name, double *value, Error *error);
bool world_read_field(World *world, FieldName name, Field *field, Error *error);
/* `count` layers of it along z, for a fluid that can be too large to read at once. */
bool world_read_layers(World *world, FieldName name, int first, int count, Field *field, Error *error);
/* The closed surface of a 3D liquid, without any sea round it. It lasts until the next call or change of grid. */
const Mesh *world_extract_surface(World *world, Error *error);

/* Fails while the fluid wants more memory than it may have. The world can go on. */
bool world_within_budget(const World *world, Error *error);
/* What is odd about a new world, though it runs; or NULL. */
const char *world_warning(World *world);

/* ---- queries.c ---- */

/* The scene as it acts now, with its quality, keyframes and drives; and the scene as the user has it. Both pointers
 * last as long as the world. */
const Scene *world_scene(const World *world);
const Scene *world_written_scene(const World *world);
Compute *world_compute(const World *world);

/* Simulated seconds since the start, and those of the next step. */
double world_time(const World *world);
double world_time_step(const World *world);
/* Since the start or the last reset. */
int64_t world_steps(const World *world);

const Signals *world_signals(const World *world);
const CameraInput *world_camera(const World *world);
/* The same, with the pixels of `whole` and `picture` on the host. It may wait for the device. */
const CameraInput *world_fetch_camera(World *world);
/* The simulated time of the last stroke or picture that counted as a visitor's. */
double world_last_input_time(const World *world);
/* The obstacles that visitors have painted, as a picture's alpha. It has no pixels until there are any. */
const Picture *world_painting(const World *world);
/* Whether a draggable obstacle is seen at this position, given as in a Stroke. */
bool world_can_grab(const World *world, const float position[2]);
/* The control particles that [control] section number `index` has at present. */
int world_control_particles(const World *world, int index);

/* Estimates, from the scene alone, the steps in a simulated second at its most violent moment, and the liquid's cells
 * at the start. False if its solver has no estimate. */
bool world_estimate_cost(const Scene *scene, double *steps_per_second, double *liquid_cells);

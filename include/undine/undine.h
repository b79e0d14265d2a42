/* libundine: Undine's fluid, without a window.
 *
 * The library has no global state, never prints and never exits. A call that fails gives a status other than
 * UNDINE_OK, and writes the cause into `message` unless that is NULL. Other pointers may be NULL only where that is
 * said; else the call is refused. No call keeps a pointer to the caller's memory. Each `destroy` takes NULL too, and
 * clears the pointer.
 *
 * A handle may be used by one thread at a time, and the worlds on one device count as one handle. Units are SI, y is
 * up, and texts are UTF-8. The same scene, calls and device give the same bits. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct undine_scene undine_scene;
typedef struct undine_device undine_device;
typedef struct undine_world undine_world;
typedef struct undine_mesh undine_mesh;

typedef enum { UNDINE_OK = 0, UNDINE_FAILED = 1, UNDINE_BAD_INPUT = 2, UNDINE_CANCELLED = 3 } undine_status;

typedef struct {
    char text[2048];
} undine_message;

/* Such as "0.1.0". */
const char *undine_version(void);

/* ---- Scenes: what is to be simulated ---- */

/* `source` is a preset's name or a file, or NULL to start with nothing. It is read when the scene is used. */
undine_status undine_scene_create(undine_scene **scene, const char *source, undine_message *message);
void undine_scene_destroy(undine_scene **scene);

/* `name` is "section.key" or "section.name.key", and adds that section if it is new. `value` is as in a scene file,
 * but taken as it stands: quotes and semicolons are text. Both are judged when the scene is used. */
undine_status undine_scene_set(undine_scene *scene, const char *name, const char *value, undine_message *message);

/* The same for 1 to 6 numbers. */
undine_status undine_scene_set_numbers(undine_scene *scene, const char *name, const double *numbers, int count,
                                       undine_message *message);

/* Copies a mesh, which `mesh` keys may then call by `name`: a word without dots or slashes. `positions` holds x, y and
 * z for each vertex in each of `frame_count` frames, and `triangles` three vertices' numbers each. One frame is a still
 * mesh. More are played once, at `fps` frames in a simulated second. */
undine_status undine_scene_add_mesh(undine_scene *scene, const char *name, const float *positions, int vertex_count,
                                    const uint32_t *triangles, int triangle_count, int frame_count, double fps,
                                    undine_message *message);

/* Checks the scene and its files, without a device. */
undine_status undine_scene_check(undine_scene *scene, undine_message *message);

/* A line for each value that is valid but probably not read as it was meant, such as "0 -9,81" in 3D: where it stands,
 * how it is read, and what to write. NULL if there is none, or if the scene is refused. The text lasts until the scene
 * is changed or destroyed. */
const char *undine_scene_warnings(undine_scene *scene);

/* ---- Worlds: a scene that runs ---- */

/* `number` counts as `undine doctor` does; -1 takes a GPU if there is one. Worlds on one device share their compiled
 * kernels. Destroy them before it. */
undine_status undine_device_create(undine_device **device, int number, undine_message *message);
void undine_device_destroy(undine_device **device);

/* The scene is copied. With a NULL `device`, the world opens one of its own. */
undine_status undine_world_open(undine_world **world, undine_scene *scene, undine_device *device,
                                undine_message *message);

/* The same in one call. `scene` is a preset's name or a file, `settings` is NULL or a NULL-ended list of
 * "section.key=value", and `device` is a device's number. */
undine_status undine_world_create(undine_world **world, const char *scene, const char *const *settings, int device,
                                  undine_message *message);
void undine_world_destroy(undine_world **world);

/* Compiles now the kernels that the first steps would, and resets. Say whether it will be shown pictures. */
undine_status undine_world_prepare(undine_world *world, int with_camera, undine_message *message);

/* What is odd about a new world, though it runs; or NULL. The text lasts. */
const char *undine_world_warning(undine_world *world);

/* As undine_scene_warnings: of the world's scene at first, and then of the last undine_world_set that succeeded. The
 * text lasts until the next one, or until the world is destroyed. */
const char *undine_world_text_warnings(undine_world *world);

/* ---- Events. They act in the next step, and a refusal leaves the world as it was. ---- */

/* Changes a live parameter, given as "section.key=value". */
undine_status undine_world_set(undine_world *world, const char *setting, undine_message *message);

/* Back to time 0. Parameters that were changed stay so. */
undine_status undine_world_reset(undine_world *world, undine_message *message);

/* Multiplies the scene's cells, dye cells and particles, each by 0.01 to 100, and keeps the fluid. */
undine_status undine_world_refine(undine_world *world, double cells, double dye_cells, double particles,
                                  undine_message *message);

/* Stirs along a line. Places run from 0 to 1 across the domain, from the top left; `seconds` is the time that the
 * pointer took, and `shade` a place from 0 to 1 in `stir.palette`. */
undine_status undine_world_stroke(undine_world *world, float from_x, float from_y, float to_x, float to_y,
                                  float seconds, float shade, undine_message *message);

/* A drop and a pour add liquid at the line's end. A wall and an eraser paint obstacles on a 2D grid. A drag moves an
 * obstacle that is `draggable`. */
typedef enum { UNDINE_BRUSH, UNDINE_DROP, UNDINE_POUR, UNDINE_WALL, UNDINE_ERASER, UNDINE_DRAG } undine_tool;

/* A stroke with any tool. `ink` is 1, or 0 for no colour. */
undine_status undine_world_use_tool(undine_world *world, undine_tool tool, const float from[2], const float to[2],
                                    float seconds, float shade, float ink, undine_message *message);

typedef enum {
    UNDINE_CAMERA,     /* its motion stirs, and its outline is a shape */
    UNDINE_FAR_CAMERA, /* a second camera's, which is only shown */
    UNDINE_MOTION,     /* two big-endian 16-bit numbers for each pixel: 32768 + 2048 × widths or heights in a second */
    UNDINE_WALLS,      /* its alpha is the outline if the scene uses one, and else painted obstacles */
    UNDINE_MASKED_CAMERA /* as UNDINE_CAMERA, but its alpha is the outline, and no model of the room looks for one */
} undine_picture_kind;

/* `rgba` is sRGB with straight alpha, top row first, of 1 to 16384 pixels a side; motion has at most 640. `interval` is
 * the seconds since the camera's last picture. */
undine_status undine_world_show(undine_world *world, undine_picture_kind kind, const uint8_t *rgba, int width,
                                int height, double interval, undine_message *message);

/* Tells the width over the height of the picture that the world is drawn in, from 0.01 to 100. `camera.frame = auto`
 * and `whole` then fit later pictures to what shows there. With 0, as at first, they fit the domain. With
 * `domain.shape = screen` a 2D domain takes these proportions, and its fields change their size: a running fluid is
 * stretched onto it, and one that has not stepped yet starts anew. */
undine_status undine_world_set_screen(undine_world *world, double aspect, undine_message *message);

/* Feeds the scene's [drive] sections with a level from 0 to 1. Signals 0 to 5 are sound: level, bass, low, high, treble
 * and onset. MIDI control n is 6 + 256 × channel + n, and a note 128 more; channel 0 is any. */
undine_status undine_world_signal(undine_world *world, int signal, double level, undine_message *message);

/* ---- Time ---- */

/* Takes one step and waits for it. Fails if the fluid is no longer finite. */
undine_status undine_world_step(undine_world *world, undine_message *message);

/* The two halves of that. Several steps may be queued before one wait, which is faster. */
undine_status undine_world_queue_step(undine_world *world, undine_message *message);
undine_status undine_world_wait(undine_world *world, undine_message *message);

/* Fails while water wants more memory than it may have. The world can go on without what did not fit. */
undine_status undine_world_check_memory(undine_world *world, undine_message *message);

/* Is told the share that is done, after each step and on the same thread. It may cancel, and call nothing else. */
typedef void (*undine_progress)(void *user, double share);

/* Steps to the step nearest this simulated time, and waits. Fails as the two calls above do. `progress` may be NULL. */
undine_status undine_world_run(undine_world *world, double time, undine_progress progress, void *user,
                               undine_message *message);

/* Makes the run that is under way, or else the next one, end with UNDINE_CANCELLED between two steps. The world can go
 * on from there. This alone may be called from any thread, or from a signal handler. */
void undine_world_cancel(undine_world *world);

/* Simulated seconds since the start, and those of the next step. NaN for NULL. */
double undine_world_time(const undine_world *world);
double undine_world_time_step(const undine_world *world);

/* ---- Results. These wait for the device. ---- */

/* `name` is max_speed or solver_bytes; for a liquid also mass or volume; for [water] also mass_entered, mass_left,
 * mass_held, mass_trapped, clamped or liquid_updates. They are as in a bake's stats.csv. cell_size and steps are known
 * too. A sea has sea_level, its mean height, and sea_limited, which is 1 once its flow has been held within what the
 * model can bear. */
undine_status undine_world_measure(undine_world *world, const char *name, double *value, undine_message *message);

/* Reads a field that `undine bake` knows, in the same units and order. `shape` gets the cells along x, y and z and the
 * number of channels. `values` has room for `capacity` floats, or is NULL to ask only for the shape. */
undine_status undine_world_read(undine_world *world, const char *field, int shape[4], float *values, size_t capacity,
                                undine_message *message);

/* For [water] too large to read at once: `count` layers along z from `first`, of velocity, pressure, dye or fill. */
undine_status undine_world_read_layers(undine_world *world, const char *field, int first, int count, float *values,
                                       size_t capacity, undine_message *message);

/* Makes a mesh that is the caller's. `what` is "surface", for a 3D liquid, with the thin water that
 * flies as drops; or, as loose points, "drops", "foam" or
 * "particles", which has tracers too. It may be empty. */
undine_status undine_world_mesh(undine_world *world, const char *what, undine_mesh **mesh, undine_message *message);
void undine_mesh_destroy(undine_mesh **mesh);

/* 0 for NULL. */
int undine_mesh_vertex_count(const undine_mesh *mesh);
int undine_mesh_triangle_count(const undine_mesh *mesh);

/* Three vertices' numbers for each, anticlockwise from outside. They last as long as the mesh. */
const uint32_t *undine_mesh_triangles(const undine_mesh *mesh);

/* `attribute` is place, velocity, normal or dye, with three floats for each vertex; or radius, with one. What a mesh
 * lacks is 0. Velocities are for a second as shown: times `domain.time_scale`. */
undine_status undine_mesh_read(const undine_mesh *mesh, const char *attribute, float *values, size_t capacity,
                               undine_message *message);

/* ---- Checkpoints ---- */

/* The file appears whole or not at all. `note` is the caller's own text, or NULL. Refused for a world that has been
 * shown pictures or refined, or that has strokes waiting; and for water, from a change of its shape to its next step.
 */
undine_status undine_world_save(undine_world *world, const char *path, const char *note, undine_message *message);

/* Checks the whole file, and gives its note. `note` has room for `capacity` bytes, or is NULL. */
undine_status undine_checkpoint_check(const char *path, char *note, size_t capacity, undine_message *message);

/* Goes on from a checkpoint, with the same bits on the same device. One that is damaged, newer or of another scene is
 * refused; the world is then as it was, or else reset. If it holds the world's preset as an earlier release had it, the
 * world becomes that scene. */
undine_status undine_world_load(undine_world *world, const char *path, undine_message *message);

#ifdef __cplusplus
}
#endif

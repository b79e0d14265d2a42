/* A scene: all the settings of a simulation and its picture, as plain data. A part that needs only one section can
 * include that section's header alone. */
#pragma once

#include <stdint.h>

#include "core/base/communicator.h"
#include "core/scene/animation_settings.h"
#include "core/scene/camera_settings.h"
#include "core/scene/control_settings.h"
#include "core/scene/domain_settings.h"
#include "core/scene/knob_settings.h"
#include "core/scene/look_settings.h"
#include "core/scene/particle_settings.h"
#include "core/scene/sea_settings.h"
#include "core/scene/smoke_settings.h"
#include "core/scene/stir_settings.h"
#include "core/scene/view_settings.h"
#include "core/scene/water_settings.h"

/* The values are bits, so that a section can name a set of solvers. */
typedef enum { SOLVER_SMOKE = 1, SOLVER_WATER = 2, SOLVER_LEVELSET = 4 } Solver;
enum { LIQUID_SOLVERS = SOLVER_WATER | SOLVER_LEVELSET, ALL_SOLVERS = SOLVER_SMOKE | LIQUID_SOLVERS };

/* How the user asked for a scene. Checkpoints record it; see stored.h. */
typedef struct {
    char preset[NAME_SIZE];   /* empty unless the scene came from a preset */
    uint64_t overridden_keys; /* a hash of their names */
} PresetRequest;

/* A scene is one allocation, released by free(). The lists that are pointers point into its tail, behind this struct,
 * and hold only their `count` members. So copy a scene with scene_copy or scene_clone, never by assignment. */
typedef struct {
    size_t bytes; /* of the whole allocation */
    PresetRequest request;
    int dimensions;
    Solver solver;
    Communicator *communicator;    /* borrowed; NULL unless several processes share the simulation */
    const GivenMesh *given_meshes; /* borrowed until a world has been created */
    double screen_aspect;          /* the width over the height of the picture that it plays on; 0 if there is none */
    DomainSettings domain;
    int wall_count;
    Wall walls[MAX_WALLS]; /* indexed by 2 × axis, + 1 for the high side */
    SmokeSettings smoke;
    FireSettings fire;
    PaintSettings paint;
    WaterSettings water;
    SpraySettings spray;
    int sea_count;
    SeaSettings seas[1];
    Parts fills, emitters, sinks, pumps, obstacles;
    int control_count;
    ControlSettings *controls;
    StirSettings stir;
    IdleSettings idle;
    CameraSettings camera;
    TracerSettings tracers;
    int cloud_count;
    CloudSettings *clouds;
    ViewSettings view;
    OrbitSettings orbit;
    LookSettings look;
    int layer_count;
    Layer *layers;
    int track_count;
    Track *tracks;
    int drive_count;
    Drive *drives;
    int knob_count;
    Knob *knobs;
} Scene;

static inline bool scene_has_liquid(const Scene *scene)
{
    return (int)scene->solver & LIQUID_SOLVERS;
}

/* Whether the scene has a sea with no region of 3D water in it. */
static inline bool scene_is_sea_alone(const Scene *scene)
{
    return scene->sea_count && !scene->seas->coupled;
}

static inline bool scene_wall_is_solid(const Scene *scene, int wall)
{
    const int type = scene->walls[wall].type;
    return type == WALL_NO_SLIP || type == WALL_FREE_SLIP || type == WALL_PART_SLIP;
}

/* Whether any layer shows this subject. */
static inline bool scene_shows(const Scene *scene, Subject subject)
{
    for (int i = 0; i < scene->layer_count; i++)
        if (scene->layers[i].show == (int)subject) return true;
    return false;
}

/* The index of the obstacle that a sea's 3D region follows, or -1. */
int scene_followed(const Scene *scene);

/* Texts of the form "section.key=value" or "section.name.key=value", which override the file. */
typedef struct {
    const char *const *texts;
    int count;
} Overrides;

/* Loads a preset or a file. The scene is validated, and every "auto" is resolved. The caller frees it. */
Scene *scene_load(const char *name, Overrides overrides, Error *error);

/* Loads a scene from UTF-8 text. `path` names the text in messages, and relative file names start from its folder. */
Scene *scene_parse(const char *text, const char *path, Overrides overrides, Error *error);

/* The same two, which also append a line to `warnings` for each value that is probably not read as it was meant. A line
 * gives the file, the line's number and the right spelling. */
Scene *scene_load_and_warn(const char *name, Overrides overrides, Text *warnings, Error *error);
Scene *scene_parse_and_warn(const char *text, const char *path, Overrides overrides, Text *warnings, Error *error);

/* The same warnings for an assignment that scene_set_live has made to this scene. */
void scene_warn_of_setting(const Scene *scene, const char *assignment, Text *warnings);

/* Copies between scenes whose lists are equally long, such as a scene and its clone; but for the drives, if `to` has
 * room for them (storage.h). Pointers into `to` stay valid. */
void scene_copy(Scene *to, const Scene *from);

/* A copy in new memory, which the caller frees. */
Scene *scene_clone(const Scene *scene, Error *error);

/* Changes one live parameter, given in the form of an override. A refusal leaves the scene as it was. */
bool scene_set_live(Scene *scene, const char *assignment, Error *error);

/* Prints every value, as a scene file that reads back to the same scene. */
void scene_print(Text *text, const Scene *scene);

/* Prints the reference of every section and key, as Markdown. */
void scene_print_reference(Text *text);

/* The number of cubic cells along each axis, given `cells` along the longest. A 2D scene has 1 along z. */
void scene_cells(const Scene *scene, int cells, int counts[3]);

/* These three are in metres. */
double scene_longest_side(const Scene *scene);
double scene_cell_size(const Scene *scene);
/* The domain's sides after rounding to whole cells. */
void scene_sides(const Scene *scene, double sides[3]);

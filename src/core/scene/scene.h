/* A scene is plain data, copied by scene_copy. sections.c gives each field's unit, range and meaning. */
#pragma once

#include "core/base/communicator.h"
#include "core/base/parameter.h"
#include "core/scene/look.h"
#include "core/scene/particle_settings.h"
#include "core/scene/subjects.h"

enum { MAX_WALLS = 6, MAX_LAYERS = 8, MAX_TRACKS = 64, MAX_CONTROLS = 8, ADDRESS_SIZE = 160, KEYS_SIZE = 4096 };

typedef enum { WALL_NO_SLIP, WALL_FREE_SLIP, WALL_PERIODIC, WALL_OPEN, WALL_PART_SLIP, WALL_NONE } WallType;
/* Bits, so that a section can serve several. */
typedef enum { SOLVER_SMOKE = 1, SOLVER_WATER = 2, SOLVER_LEVELSET = 4 } Solver;
typedef enum { PROFILE_EVEN, PROFILE_PARABOLIC } Profile;
typedef enum { SEMI_LAGRANGIAN, MACCORMACK, CORRECTED_MAP, CUBIC } Advection;
typedef enum { FIT_CONTAIN, FIT_COVER, FIT_STRETCH } Fit;
typedef enum { BLEND_ADD, BLEND_SUBTRACT, BLEND_COVER, BLEND_ABSORB } Blend;
typedef enum { EASING_LINEAR, EASING_SMOOTH, EASING_IN, EASING_OUT, EASING_HOLD } Easing;
typedef enum { LOOP_ONCE, LOOP_REPEAT, LOOP_BOUNCE } Loop;
typedef enum { EDGES_ABSORB, EDGES_REFLECT } Edges;
typedef enum { HAND_STIRS, HAND_BUILDS, HAND_ERASES } Hand;

typedef struct {
    Numbers size, gravity;
    int cells, walls, seed;
    double time_scale, slip;
} DomainSettings;

typedef struct {
    char name[NAME_SIZE];
    int type, profile;
    Numbers velocity;
    double temperature, slip;
} Wall;

/* Of the grid solver: [smoke] and [levelset] each set some. */
typedef struct {
    double viscosity, density, expansion, ambient, diffusivity, cooling, vorticity, drag, fade, time_step;
    Numbers fade_channels;
    int advection, dye_advection, dye_cells, pressure_cycles;
    double drop_radius;
    int keep_volume;
} SmokeSettings;

typedef struct {
    double ignition, rate, heat, expansion, radiation, vorticity;
    Numbers soot;
} FireSettings;

typedef struct {
    double viscosity, density, surface_tension, smagorinsky, lattice_speed, compression, fall_limit, memory,
        drop_radius;
    int colour, levels;
} WaterSettings;

typedef struct {
    double drops, foam, calm, drag, lifetime, size;
    int count;
} SpraySettings;

typedef struct {
    char name[NAME_SIZE], follow[NAME_SIZE];
    double depth, viscosity, drag, rain, drop_radius;
    Numbers size, centre;
    int coupled, cells, edges;
} SeaSettings;

typedef struct {
    Part target;
    double attraction, lift, updraught, steering, detail, reach, spacing, radius, speed, seconds;
    double zooming, inflate, condensation, evaporation, scatter, level;
    int cells, backward, close_up;
    char path[TEXT_SIZE], run[PATH_SIZE];
} ControlSettings;

/* From where a 3D scene is seen. */
typedef struct {
    double yaw, pitch, zoom, lens, turn;
    Numbers target;
} OrbitSettings;

typedef struct {
    double radius, force, dye, streaks, heat, fuel;
    int hover, tool;
    Gradient palette;
} StirSettings;

typedef struct {
    int brushes, watch;
    double delay, period, speed;
} IdleSettings;

typedef enum { FRAME_AUTO, FRAME_COVER, FRAME_WHOLE } FrameMode;
typedef enum { FINDER_AUTO = -1, FINDER_PERSON, FINDER_ROOM, FINDER_DEPTH } FinderMode;
enum { CORNERS_SIZE = 256 };

typedef struct {
    int use, flip, pixels, fine, frame, finder, hands;
    double blend, imprint, force, ink, contrast, memory, rotate, zoom, depth_unit;
    double body, trail, heat, flicker, gusts, reflection, room, vividness, rim;
    Numbers crop, pan, depth, wind, tint;
    Gradient tones;
    char corners[CORNERS_SIZE];
} CameraSettings;

typedef struct {
    int count;
    double lifetime;
} TracerSettings;

typedef struct {
    int fit, tone_map, dither, alpha;
    Numbers background, obstacles;
    double exposure, shading, bloom, bloom_threshold, vividness;
} ViewSettings;

typedef struct {
    char name[NAME_SIZE];
    int show, blend;
    double strength, size, repeats, contours;
    Numbers range, tint;
    Gradient gradient;
    char picture[PATH_SIZE];
} Layer;

/* The keyframes of one parameter. */
typedef struct {
    char name[NAME_SIZE];
    int easing, loop;
    char parameter[ADDRESS_SIZE], keys[KEYS_SIZE];
} Track;

/* What a parameter can follow. */
typedef enum {
    FROM_LEVEL, /* measures of a sound */
    FROM_BASS,
    FROM_LOW,
    FROM_HIGH,
    FROM_TREBLE,
    FROM_ONSET,
    FROM_CONTROL, /* MIDI; these two take a number and a channel */
    FROM_NOTE,
    FROM_PRESENCE, /* measures of a camera's visitors */
    FROM_NEARNESS,
    FROM_MOTION
} From;

/* One parameter that follows a signal. */
typedef struct {
    char name[NAME_SIZE];
    int from, number, channel;
    Numbers range;
    char parameter[ADDRESS_SIZE], low[TEXT_SIZE], high[TEXT_SIZE];
} Drive;

typedef struct {
    int dimensions;
    Solver solver;
    Communicator *communicator;    /* borrowed; NULL unless several processes share its water */
    const GivenMesh *given_meshes; /* borrowed, until a world is made */
    DomainSettings domain;
    int wall_count;
    Wall walls[MAX_WALLS]; /* 2 × axis, + 1 for the high side */
    SmokeSettings smoke;
    FireSettings fire;
    WaterSettings water;
    SpraySettings spray;
    int sea_count;
    SeaSettings seas[1];
    Parts fills, emitters, sinks, pumps, obstacles;
    int control_count;
    ControlSettings controls[MAX_CONTROLS];
    StirSettings stir;
    IdleSettings idle;
    CameraSettings camera;
    TracerSettings tracers;
    int cloud_count;
    CloudSettings clouds[MAX_CLOUDS];
    ViewSettings view;
    OrbitSettings orbit;
    LookSettings look;
    int layer_count;
    Layer layers[MAX_LAYERS];
    int track_count;
    Track tracks[MAX_TRACKS];
    int drive_count;
    Drive drives[MAX_TRACKS];
} Scene;

static inline bool scene_has_liquid(const Scene *scene)
{
    return scene->solver != SOLVER_SMOKE;
}

/* Its 3D water then stays empty. */
static inline bool scene_is_sea_alone(const Scene *scene)
{
    return scene->sea_count && !scene->seas->coupled;
}

/* Whether a layer shows this. */
static inline bool scene_shows(const Scene *scene, Subject subject)
{
    for (int i = 0; i < scene->layer_count; i++)
        if (scene->layers[i].show == (int)subject) return true;
    return false;
}

/* The obstacle that a sea's region follows, or -1. */
int scene_followed(const Scene *scene);

/* Texts of the form "section.key=value" or "section.name.key=value", which override the file. */
typedef struct {
    const char *const *texts;
    int count;
} Overrides;

/* `name` is a preset or a file. The scene comes checked, with every "auto" resolved; the caller frees it. */
Scene *scene_load(const char *name, Overrides overrides, Error *error);

/* The same from UTF-8 text. `path` names it in messages, and files that it names are sought beside that. */
Scene *scene_parse(const char *text, const char *path, Overrides overrides, Error *error);

/* Touches only the sections in use: all of a Scene is some megabytes. */
void scene_copy(Scene *to, const Scene *from);

/* The same into new memory, which the caller frees. */
Scene *scene_clone(const Scene *scene, Error *error);

/* Changes one live parameter, given as an override is. A refusal leaves the scene as it was. */
bool scene_set_live(Scene *scene, const char *assignment, Error *error);

/* Every value, as a scene file that reads back to the same scene. */
void scene_print(Text *text, const Scene *scene);

/* Every section and key, as Markdown. */
void scene_print_reference(Text *text);

/* Cubic cells along each axis, for `cells` along the longest; 1 along an axis that the scene lacks. */
void scene_cells(const Scene *scene, int cells, int counts[3]);

/* In metres. */
double scene_longest_side(const Scene *scene);
double scene_cell_size(const Scene *scene);
/* The domain's sides after rounding to whole cells. */
void scene_sides(const Scene *scene, double sides[3]);

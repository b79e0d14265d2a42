/* A world with all that feeds it: a camera, a replay, and the saving of both. Play, render and bake each run one.
 * It acts on the world only through the public functions. */
#pragma once

#include "app/runtime/background_compile.h"
#include "app/runtime/governor.h"
#include "app/runtime/hand_pointers.h"
#include "app/runtime/options.h"
#include "app/runtime/saved_input.h"
#include "io/audio/sound.h"
#include "io/finder/finder_thread.h"
#include "sim/api/handles.h"

#define CROSS_FADE_SECONDS 1.2

/* The world before this one, which plays on while it fades out. */
typedef struct {
    undine_world *handle; /* NULL if there is none */
    World *world;
    double start, seconds, played; /* as shown */
} Fade;

typedef struct {
    const Options *options;
    Scene *first_scene;
    Compute *compute;
    undine_world *handle;
    World *world; /* inside the handle, for drawing */
    Fade fade;
    bool is_drawn; /* else nothing fades */
    QualityWish quality_wish;
    Quality first_quality;
    Governor governor;
    Sound *sound;
    Camera *camera;
    bool camera_is_depth;
    FinderThread *finder; /* NULL until a camera is opened */
    uint64_t finder_hash; /* of the scene and the settings that it last worked for */
    int masked_sides[2];  /* of the last picture with a mask; 0 once the camera is lost */
    bool wants_mask;      /* even if the scene does not, as for the panel's preview */
    double screen_aspect; /* of the picture that is drawn; 0 if none is */
    HandPointers hands;
    int device;                    /* as after --device */
    bool ignores_camera;           /* while a peer's pictures stand in for it */
    char camera_source[PATH_SIZE]; /* as after --camera; empty leaves it to the scene */
    double camera_start;           /* the time of show_look at which a file starts; NaN for the next one */
    char learning[ADDRESS_SIZE];   /* the parameter that the next MIDI control is to drive, or empty */
    InputReader *replay;           /* NULL once it is over */
    InputWriter *saving;
    int64_t steps, scenes; /* so far; the second counts changes */
    int64_t replay_lag;    /* steps taken beyond the performance's own, by water on another grid */
    int64_t timed_step;    /* the last one whose time was saved */
    double seconds;        /* as shown */
    double simulated_seconds;
    bool knows_sea_is_limited;
    /* Either may be left without a function. */
    Waiter while_compiling;
    Task before_world_ends;
    const World *ending; /* for before_world_ends, which also comes before a liquid or a 3D scene gets another grid */
} Show;

/* A show starts in three calls, so that callers can refuse things in between while that is still quick and nothing is
 * written. This one reads the scene or the replay. Close the show whether it fails or not. */
bool show_load(Show *show, const Options *options, Error *error);

/* Refuses a scene whose pictures, meshes or fonts cannot be used. */
bool show_check_files(const Scene *scene, Error *error);

/* Opens the camera, the sound and the device, and makes the world. */
bool show_build(Show *show, Error *error);

/* For output that is not live: refuses a camera that gives no picture. */
bool show_check_camera(Show *show, Error *error);

/* Starts saving input. Call it once nothing else can be refused. */
bool show_begin(Show *show, Error *error);

/* Gives `good`, unless finishing the saved input fails. The first error is kept. */
bool show_close(Show *show, bool good, Error *error);

/* Acts on the event now, and saves it. A scene that is refused leaves the old one playing. */
bool show_apply(Show *show, Event event, Error *error);

/* Starts this scene, at the quality reached so far, and fades the old one out over these seconds. */
bool show_change_scene(Show *show, const Scene *scene, double fade_seconds, Error *error);

/* From 1 down to 0: how much of the picture the fading world still has. */
double show_fade_share(const Show *show);

/* show_choices.c. A refusal leaves the show as it was. Another device starts the scene again. */
bool show_choose_quality(Show *show, QualityWish wish, Error *error);
bool show_choose_device(Show *show, int device, Error *error);
/* Tells the cost of a live frame, as governor_hear takes it. With automatic quality, that may then change. */
bool show_adapt(Show *show, double load, double seconds, Error *error);
/* What the user's wish makes of a proposed quality. A grid given by --set is left alone. */
Quality show_quality_for(const Show *show, const Scene *scene, Quality proposed);

/* show_camera.c. Opens or closes the camera, as the source and the scene ask. */
bool show_fit_camera(Show *show, const Scene *scene, Error *error);
/* A refusal leaves the show as it was. */
bool show_choose_camera(Show *show, const char *source, Error *error);
/* A peer's picture in place of the camera's. It reaches the world once the finder has seen it. */
bool show_offer_picture(Show *show, const CameraFrame *frame, Error *error);
/* For a window: lets the finder load its kernels and models while the first world does. */
bool show_start_finder(Show *show, Error *error);
/* The sides of the picture that is drawn, to which the camera's next frames are fitted. */
void show_set_screen(Show *show, int width, int height);
/* Passes on what the finder has made of the camera's frame for this time, if that is new. */
bool show_see(Show *show, double camera_seconds, bool wait, Error *error);
/* Applies the strokes that tracked hands make in the next step. */
bool show_use_hands(Show *show, Error *error);

/* Passes on the sound and the camera's frame for this time, if they are new. */
bool show_look(Show *show, double camera_seconds, bool wait, Error *error);
bool show_step(Show *show, Error *error);

/* For output that is not live: steps to the step nearest `seconds`, or until Ctrl-C, and fails on NaN. */
bool show_run_to(Show *show, double seconds, double *max_speed, Error *error);

/* --seconds × --fps, where a replay may stand in for the seconds. */
int64_t show_frame_count(const Show *show);

/* show_input.c. After a failure nothing more is saved. */
bool show_save(Show *show, Event event, Error *error);
/* Applies the saved events whose step has come. A masked picture, and all after it, waits until just before that step:
 * it is drawn too, and the frame between two steps was drawn without it. */
bool show_replay_due(Show *show, bool before_step, Error *error);

/* The state of a show. Each show_*.c works on this struct; show.h says in which order they build on one another. */
#pragma once

#include "app/runtime/adaptive_quality.h"
#include "app/runtime/background_compile.h"
#include "app/runtime/hand_pointers.h"
#include "app/runtime/options.h"
#include "app/runtime/performance.h"
#include "app/runtime/saved_input.h"
#include "app/runtime/standby.h"
#include "io/audio/sound.h"
#include "io/finder/finder_thread.h"
#include "sim/api/handles.h"

/* The previous world, which plays on while it fades out. */
typedef struct {
    undine_world *handle; /* NULL if there is none */
    World *world;
    double start, seconds, played; /* as shown */
    double first_share;            /* its opacity at the start */
    double pixel_scale;            /* its `Quality.pixels` */
} CrossFade;

typedef struct {
    const Options *options;
    Scene *first_scene;
    Compute *compute;
    undine_world *handle;
    World *world; /* inside the handle; for queries and for drawing */
    CrossFade fade;
    Standby standby;
    Performance performance;
    double dimming;           /* 1 less the master's level, as it is drawn */
    double performed_dimming; /* the same as the performer last gave it; a replay has its own */
    bool is_drawn;            /* without a presenter, nothing fades */
    QualityMode quality_mode;
    Quality quality; /* of the world that plays; before it is made, the one that is proposed for it */
    AdaptiveQuality adaptive;
    int picture_size[2];    /* of a window, in pixels; elsewhere 0, and the options give it */
    const char *remembers;  /* the OpenGL renderer under whose name rungs are remembered; NULL if they are not */
    double settled_seconds; /* for which automatic quality has kept its rung */
    Sound *sound;
    Camera *camera;
    bool camera_is_depth;
    FinderThread *finder; /* NULL until a camera is opened */
    uint64_t finder_hash; /* of the scene and the settings that the finder last worked for */
    int masked_sides[2];  /* of the last picture with a mask; 0 once the camera is lost */
    bool wants_mask;      /* a mask is wanted even if the scene needs none, as for the panel's preview */
    double screen_aspect; /* of the picture that is drawn; 0 if none is */
    double screen_since;  /* the `seconds` at which it last changed */
    HandPointers hands;
    int device;                    /* as after --device */
    bool ignores_camera;           /* while a peer's pictures stand in for the camera */
    char camera_source[PATH_SIZE]; /* as after --camera; empty leaves it to the scene */
    double camera_start;           /* the camera time at which a video file starts; NaN to start it at the next poll */
    char midi_learn_key[ADDRESS_SIZE]; /* the parameter that the next MIDI control is to drive, or empty */
    InputReader *replay;               /* NULL once it is over */
    InputWriter *saving;
    int64_t steps, scenes; /* steps taken and changes of scene so far */
    int64_t events;        /* applied so far */
    int64_t replay_lag;    /* steps ahead of the saved ones, where the time step depends on the grid */
    int64_t timed_step;    /* the last step whose time was saved */
    double seconds;        /* as shown: simulated seconds over `domain.time_scale` */
    double simulated_seconds;
    double last_step_seconds; /* as shown */
    double lead;              /* in slow motion, the seconds as shown by which the world is ahead of its picture */
    bool has_reported_sea_limit;
    /* Either callback may be NULL. */
    ProgressListener while_compiling;
    Callback before_world_ends;
    const World *ending; /* the world that before_world_ends is about; a change of grid may call that too */
} Show;

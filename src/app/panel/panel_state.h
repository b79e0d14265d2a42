/* The state that the panel's frame, its pages and its command handlers share. */
#pragma once

#include "app/panel/calibration.h"
#include "app/panel/colour_editor.h"
#include "app/panel/command_queue.h"
#include "app/panel/front_state.h"
#include "app/panel/input_router.h"
#include "app/panel/panel_host.h"
#include "app/panel/scene_tiles.h"
#include "app/runtime/offered_knobs.h"
#include "app/runtime/palettes.h"
#include "io/camera/v4l2.h"
#include "render/gl/gl.h"

/* Those before the page for performing have tabs. */
typedef enum { PAGE_SCENES, PAGE_SETTINGS, PAGE_CAMERA, PAGE_DEVICE, PAGE_FILES, PAGE_PERFORM, PAGES } PanelPage;

/* The mean time of a frame and of its stages, over the last finished interval. */
typedef struct {
    Stage stages[MAX_STAGES];
    int count;
    double frame_seconds;
    double summed_seconds; /* this and `frames` belong to the interval that is still being measured */
    int frames;
} StageTimings;

typedef struct Panel {
    SceneSource *source;
    Supervisor *supervisor;
    Presenter *presenter;
    SDL_Window *window;
    PanelLayout layout;
    InputRouter router;
    bool is_paused, is_recording; /* the window's state, which the buttons show */
    bool is_open, was_opened;
    bool is_strip;                   /* in a kiosk, the strip stands in for the whole panel */
    PanelPage page, shown_page;      /* a page is refreshed before its first frame */
    double corner_touched;           /* the wall time since which a finger rests in the corner, or 0 */
    double last_frame, last_touched; /* wall times */
    uint64_t frame_hash, drawn_hash; /* of the last frame, and of the one in the texture */
    bool is_stale;                   /* the last frame must not be drawn */
    Texture texture;

    CommandQueue commands;
    SDL_Keycode key;                         /* the shortcut that a pressed button stands for */
    char message[sizeof(Error)], help[1024]; /* the footer shows the message, or else the help */
    bool is_refusal;
    double message_time; /* wall time */

    /* The front page, or the strip. */
    SceneTiles tiles;
    FrontPage front;
    Strip strip;
    PerformPage perform;

    /* The settings page. */
    const Section *section;
    int member;
    char search[VALUE_SIZE];
    char open_key[ADDRESS_SIZE]; /* the key whose drawer is open */
    char held_key[ADDRESS_SIZE]; /* the key whose control is being dragged; it shows `held` meanwhile */
    ParameterValue held;
    ColourEditor colours;

    /* The page of files. */
    char save_name[VALUE_SIZE], open_name[VALUE_SIZE];
    char replacing[PATH_SIZE]; /* the file that the user is being asked about */

    /* The device page. */
    Device devices[MAX_DEVICES];
    int device_count;
    StageTimings timings;

    /* The camera page. */
    CameraInfo cameras[V4L2_DEVICE_NUMBERS];
    int camera_count;
    Preview preview;
    Calibration calibration;
} Panel;

/* The scene as its author has it, without quality or keyframes applied. */
static inline const Scene *panel_scene(const Panel *panel)
{
    return world_written_scene(panel->source->show->world);
}

static inline void panel_queue(Panel *panel, PanelCommand command)
{
    command_queue_add(&panel->commands, command);
}

/* Shows a message in the footer, a refusal in the warning colour. */
void panel_show_message(Panel *panel, bool is_refusal, const char *format, ...) PRINTF_LIKE(3);

void panel_turn_to(Panel *panel, PanelPage page);

/* Turns to the settings of a section or one of its members. `name` is as after --set, without the key. */
void panel_go_to_member(Panel *panel, const char *name);

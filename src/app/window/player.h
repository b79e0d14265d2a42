/* A show in a window. */
#pragma once

#include "app/panel/panel.h"
#include "app/remote/gear.h"
#include "app/runtime/pointers.h"
#include "app/runtime/presenter.h"
#include "app/window/pacer.h"
#include "app/window/steering.h"
#include "render/screen/caption.h"
#include "render/screen/display.h"

typedef struct {
    Options options; /* as given, with the playlist's first scene */
    Show show;
    Supervisor supervisor;
    Gear *gear;
    Projector projector;
    Display display;
    Presenter presenter;
    Caption *caption; /* NULL if there is no font */
    Pointers pointers;
    Steering steering;
    Pacer pacer;
    Source source;
    Panel *panel;
    const World *steered; /* the one that `steering` is for */
    bool paused, step_once, shows_help, needs_drawing, lacked_camera, quitting, draws_in_software;
    double start, last_frame, played_seconds; /* wall time; the last leaves pauses out */
    double next_display_look;
    double looking_seconds, waited_seconds; /* in the last frame: for the camera, and for the screen */

    char recording_path[PATH_SIZE];
    double recording_start, recording_retry; /* the second is 0 unless a recording in segments has failed */
    int64_t frames_recorded;

    char notice[sizeof(Error)];
    double notice_end;
    Error trouble; /* the first failure that play went on after */
} Player;

/* The player must stay where it is. Close it whether this fails or not. */
bool player_open(Player *player, const Options *options, Error *error);
bool player_close(Player *player, bool good, Error *error);

/* Reads input, steps and draws once. */
bool player_frame(Player *player, Error *error);

/* player_screen.c */
bool player_open_screen(Player *player, int width, int height, Error *error);
/* The size at which the picture is drawn, which is the window's unless it is turned on its side. */
void player_picture_size(const Player *player, int *width, int *height);
/* Follows monitors that come and go. */
void player_tend_screen(Player *player, double now);
bool player_draw(Player *player, bool has_stepped, Error *error);
void player_draw_dark(Player *player, const char *caption);

/* player_notices.c. Says something in the window for a few seconds. */
void player_say(Player *player, const char *format, ...) PRINTF_LIKE(2);
/* The same on standard error too, and the program will end with this failure. */
void player_note_trouble(Player *player, const Error *error);
/* All that the window has to say now; the text may be empty. */
void player_caption(Player *player, char *text, size_t size);

/* player_events.c */
void player_read_events(Player *player, double now);

/* player_keys.c */
extern const char player_help[];
const char *player_scene_help(const Scene *scene);
void player_press(Player *player, SDL_Keycode key, bool repeated);
void player_take_file(Player *player, const char *path);

/* player_recording.c. A failure while recording stops the recording, not the play. */
bool player_start_recording(Player *player, const char *path, Error *error);
RecorderSettings player_recording_settings(const Options *options, const char *path);
void player_stop_recording(Player *player);
bool player_frame_is_due(const Player *player);
void player_record(Player *player);
/* A name in the working folder, from the time, that no file has yet. */
void player_fresh_name(char *name, size_t size, const char *suffix);
void player_screenshot(Player *player);

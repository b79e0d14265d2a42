/* The parts of a show that plays in a window. Each file of the player works on this struct. */
#pragma once

#include "app/panel/panel.h"
#include "app/remote/remote.h"
#include "app/runtime/pointers.h"
#include "app/window/frame_pacer.h"
#include "app/window/live_recording.h"
#include "app/window/view_controls.h"

typedef struct {
    Options options; /* as given, with the playlist's first scene */
    Show show;
    SceneSource source;
    Supervisor supervisor;
    Remote *remote;

    OutputScreen screen;
    Presenter presenter;
    LiveRecording recording;
    Notices notices;
    Panel *panel;

    Pointers pointers;
    ViewControls controls;
    const World *controlled_world; /* the controls start anew when another world plays */

    FramePacer pacer;
    bool paused, step_once, shows_help, needs_drawing, lacked_camera, quitting;
    double start, last_frame; /* wall times */
    double played_seconds;    /* wall seconds, without the pauses */
    double input_seconds;     /* that the last frame spent on the camera and the sound */
} Player;

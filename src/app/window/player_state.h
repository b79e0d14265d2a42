/* The parts of a show that plays in a window. Each file of the player works on this struct. */
#pragma once

#include "app/panel/panel.h"
#include "app/remote/remote.h"
#include "app/runtime/pointers.h"
#include "app/window/frame_pacer.h"
#include "app/window/live_recording.h"
#include "app/window/swap_chain.h"
#include "app/window/view_controls.h"
#include "app/window/work_meter.h"

typedef struct {
    Options options; /* as given, with the playlist's first scene */
    Show show;
    SceneSource source;
    Supervisor supervisor;
    Remote *remote;

    OutputScreen screen;
    SwapChain swap_chain;
    Presenter presenter;
    Quality prepared_quality; /* of the world when the presenter was last updated */
    LiveRecording recording;
    Notices notices;
    Panel *panel;

    Pointers pointers;
    ViewControls controls;
    const World *controlled_world; /* the controls start anew when another world plays */

    FramePacer pacer;
    WorkMeter meter;
    bool has_undrawn_steps; /* the presenter has not yet seen the last steps */
    bool step_once, shows_help, needs_drawing, lacked_camera, quitting;
    bool showed_pause;        /* in the last caption */
    bool has_key_cue;         /* a cue from the keyboard waits, whose result gets a notice */
    int64_t announced_scenes; /* `Show.scenes` in the last frame */
    bool was_paused_by_key;
    bool has_rehearsed;       /* in this frame; see presenter_rehearse */
    double next_rehearsal;    /* wall time */
    double start, last_frame; /* wall times */
    double played_seconds;    /* wall seconds, without the pauses */
    double last_stepped;      /* the wall time of the last frame that took steps */
    double last_drawn;        /* and of the last that drew */
} Player;

/* Remote control and data exchange: OSC, TUIO, MIDI, Jitter and another Undine. Each is opened only if a flag asks. */
#pragma once

#include "app/remote/remote_state.h"

/* The most that one step can give: this frame's splats, and the pours that still last. */
enum { MAX_REMOTE_STROKES = 2 * MAX_SPLATS };

/* Refuses a port that is taken. The source, the supervisor and the pointers are used only in later calls. */
Remote *remote_open(const Options *options, SceneSource *source, Supervisor *supervisor, Pointers *pointers,
                    Error *error);
void remote_close(Remote *remote);

/* Handles all that has arrived. Call it at the start of a frame. Unless `is_playing`, strokes and pictures are
 * discarded. */
void remote_poll(Remote *remote, double now, bool is_playing);

/* Writes the strokes that are due in the next step, and returns their count. */
int remote_strokes(Remote *remote, Stroke strokes[MAX_REMOTE_STROKES]);

/* Sends pictures, fields and measures. Call it after a frame's steps, once the presenter is up to date. */
void remote_send(Remote *remote, Presenter *presenter, int width, int height, double frame_seconds);

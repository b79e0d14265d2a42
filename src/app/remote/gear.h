/* An artist's gear: OSC, TUIO, MIDI, Jitter and another Undine. None of it is opened unless a flag asks for it. */
#pragma once

#include "app/kiosk/supervisor.h"
#include "app/remote/peers.h"
#include "app/remote/requests.h"
#include "app/runtime/pointers.h"
#include "app/runtime/presenter.h"
#include "io/audio/midi.h"
#include "io/net/inbox.h"
#include "io/net/tuio.h"

typedef struct {
    Source *source;
    Supervisor *supervisor;
    Pointers *pointers;
    Inbox *osc, *tuio_inbox;
    int osc_out; /* a socket, or -1 */
    Midi *midi;
    Tuio tuio;
    Peers peers;
    Requests requests;

    Stroke pours[MOST_SPLATS];
    double pour_ends[MOST_SPLATS]; /* as shown */
    int next_pour;
    double now, next_scene, next_measures; /* wall time */
    int64_t packets, dropped, frames;
    double frame_seconds;
} Gear;

/* Refuses a port that is taken. It keeps the three pointers, and uses them only in later calls. */
Gear *gear_open(const Options *options, Source *source, Supervisor *supervisor, Pointers *pointers, Error *error);
void gear_close(Gear *gear);

/* Call it at a frame's start. Unless `is_playing`, what would stir is dropped. */
void gear_listen(Gear *gear, double now, bool is_playing);

/* Adds the strokes that are due in the next step, and gives their count. */
int gear_strokes(Gear *gear, Stroke *strokes, int capacity);

/* Call it after a frame's steps, with the film up to date. */
void gear_tell(Gear *gear, Presenter *presenter, int width, int height, double frame_seconds);

/* grants.c */
void gear_handle_requests(Gear *gear);
/* answers.c. They go to --osc-out alone, wherever the question came from. */
void gear_answer(Gear *gear, const char *name);
void gear_refuse(Gear *gear, const char *why);
void gear_send_measures(Gear *gear);

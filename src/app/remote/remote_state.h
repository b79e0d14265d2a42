/* The state that the files of remote control share. */
#pragma once

#include "app/kiosk/supervisor.h"
#include "app/remote/midi_map.h"
#include "app/remote/peers.h"
#include "app/remote/requests.h"
#include "app/runtime/pointers.h"
#include "app/runtime/presenter.h"
#include "io/audio/midi.h"
#include "io/net/inbox.h"
#include "io/net/tuio.h"

typedef struct {
    SceneSource *source;
    Supervisor *supervisor;
    Pointers *pointers;
    Inbox *osc, *tuio_inbox;
    int osc_out; /* a socket, or -1 */
    Midi *midi;
    MidiMap midi_map;
    Tuio tuio;
    Peers peers;
    Requests requests;

    Stroke pours[MAX_SPLATS];
    double pour_ends[MAX_SPLATS]; /* in `Show.seconds` */
    int next_pour;
    int64_t pours_cut_short;   /* because a newer one needed the slot */
    double now, next_measures; /* wall times: of this frame, and before which no measures are sent */
    Error cue_refusal;         /* of the last cue that was refused, until the window has shown it */
    int64_t packets, dropped, frames;
    double frame_seconds;
} Remote;

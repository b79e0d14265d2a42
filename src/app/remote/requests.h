/* What messages from the network ask for, gathered over a frame. Nothing here touches the show. */
#pragma once

#include "app/runtime/cue.h"
#include "core/scene/scene.h"
#include "io/net/message.h"
#include "sim/stroke.h"

enum { MAX_PARAMETER_REQUESTS = 128, MAX_SPLATS = 10, MAX_QUERIES = 32, MAX_COMPLAINTS = 4 };

/* The newest value for a parameter: numbers, or else a text. */
typedef struct {
    char name[ADDRESS_SIZE], text[TEXT_SIZE];
    Numbers numbers;
    int64_t cues_before; /* it waits for that many cues to have run, since it is meant for their scene */
} ParameterRequest;

/* A splat, drop or pour. Its position runs from 0 to 1 across the picture, and its velocity is in those units a second.
 */
typedef struct {
    double position[2], velocity[2], shade; /* the shade is NaN unless it was given */
    Tool tool;
} Splat;

/* All zeros is empty. The code that handles a request removes it. */
typedef struct {
    ParameterRequest settings[MAX_PARAMETER_REQUESTS];
    Splat splats[MAX_SPLATS];
    char queries[MAX_QUERIES][ADDRESS_SIZE];
    Cue cues[MAX_CUES];
    Error complaints[MAX_COMPLAINTS]; /* why the frame's first messages were not understood */
    int setting_count, splat_count, query_count, cue_count, complaint_count;
    int64_t queued_cues; /* `CueQueue.given`, as it will be once the show has been given `cues` */
} Requests;

/* Queues what a message asks for; `context` is the Requests. The address is /undine/view/bloom, or view.bloom as Max
 * writes it. False for a message that is malformed or past a limit, which the caller counts. */
bool requests_add_message(void *context, const Message *message);

/* What messages from the network ask for, gathered over a frame. Nothing here touches the show. */
#pragma once

#include "core/scene/scene.h"
#include "io/net/message.h"
#include "sim/stroke.h"

enum { MAX_PARAMETER_REQUESTS = 128, MAX_SPLATS = 10, MAX_QUERIES = 32 };

/* The newest value for a parameter: numbers, or else a text. */
typedef struct {
    char name[ADDRESS_SIZE], text[TEXT_SIZE];
    Numbers numbers;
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
    int setting_count, splat_count, query_count;
    char scene[NAME_SIZE];
    int scene_number; /* from 1 */
    bool next, reset;
} Requests;

/* Queues what a message asks for; `context` is the Requests. The address is /undine/view/bloom, or view.bloom as Max
 * writes it. False for a message that is malformed or past a limit, which the caller counts. */
bool requests_add_message(void *context, const Message *message);

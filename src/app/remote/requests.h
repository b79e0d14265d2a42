/* What messages from the network ask for, gathered over a frame. Nothing here touches the show. */
#pragma once

#include "core/scene/scene.h"
#include "io/net/message.h"
#include "sim/stroke.h"

enum { MOST_SETTINGS = 128, MOST_SPLATS = 10, MOST_QUERIES = 32 };

/* The newest value for a parameter: numbers, or else a text. */
typedef struct {
    char name[ADDRESS_SIZE], text[TEXT_SIZE];
    Numbers numbers;
} Setting;

/* In the picture, from 0 to 1; its way is for a second. */
typedef struct {
    double position[2], way[2], shade; /* the last is NaN unless it was given */
    Tool tool;
} Splat;

/* All zeros is empty. Whoever grants a request takes it out. */
typedef struct {
    Setting settings[MOST_SETTINGS];
    Splat splats[MOST_SPLATS];
    char queries[MOST_QUERIES][ADDRESS_SIZE];
    int setting_count, splat_count, query_count;
    char scene[NAME_SIZE];
    int scene_number; /* from 1 */
    bool next, reset;
} Requests;

/* A HearMessage. The address is /undine/view/bloom, or as Max would have it, view.bloom. */
bool requests_hear(void *context, const Message *message);

/* What the front page, the page for performing and a kiosk's strip remember between frames. All zeros is a valid start
 * for each. */
#pragma once

#include "app/panel/strip_parts.h"
#include "app/runtime/draft.h"

/* What stands under the pictures. */
typedef enum { SHEET_KNOBS, SHEET_MIXER, SHEET_SAVE } FrontSheet;

typedef struct {
    FrontSheet sheet;
    int64_t scene_number;        /* `Show.scenes` in the last frame; another scene closes the mixer */
    char mixed_label[NAME_SIZE]; /* of the knob that the mixer sets */
    Gradient mixed;
    char name[VALUE_SIZE]; /* to save under */
    bool is_removing;      /* a tap takes an own scene off the list */
} FrontPage;

typedef struct {
    bool is_storing, is_learning;
    int pair[2]; /* the last two snapshots that were used, from 1; the blend runs between them */
    double blend;
} PerformPage;

typedef struct {
    StripParts parts;
    bool is_stacked;      /* the scenes have a row of their own */
    float buttons_width;  /* of the colours and the shutter, in pixels of an ordinary screen */
    float offset, target; /* of the row of scenes, in pixels; the first glides to the second */
    int shown_playing;    /* 1 + the index of the scene that was last brought into view */
    double next_choice;   /* the wall time from which another scene may be chosen */
    double shutter_time;  /* the wall time at which the countdown ends; 0 if none runs */
    double next_picture;  /* the wall time until which the button shows its outcome */
    int pictures_before;  /* in the folder, when the screenshot was asked for */
    const char *outcome;  /* NULL until it is known */
} Strip;

/* What the user has asked for in a frame of the panel. The pages read the scene while they lay themselves out, so they
 * only queue commands, which run after the frame. */
#pragma once

#include "app/runtime/draft.h"

typedef enum {
    PANEL_SET,     /* the key `name` to the value `text` */
    PANEL_ASSIGN,  /* `text` is as after --set, for a live key */
    PANEL_ANIMATE, /* the key `name` */
    PANEL_ADD,     /* a member to `section` */
    PANEL_REMOVE,  /* member `index` of `section` */
    PANEL_RAISE,   /* the same member, before its neighbour */
    PANEL_REVERT,  /* to the scene as it was opened */
    PANEL_CHOOSE,  /* plays scene `index` of the library */
    PANEL_UNLIST,  /* takes that scene off the user's own */
    PANEL_CUE,     /* `text` is as cue_parse takes it */
    PANEL_OPEN,    /* the file `text` */
    PANEL_SAVE,    /* to the file `text` */
    PANEL_KEEP,    /* the same from the front page, where `text` is an own scene */
    PANEL_QUALITY, /* `index` is a QualityMode */
    PANEL_DEVICE,  /* `index` is as after --device */
    PANEL_CAMERA   /* `text` is as after --camera */
} PanelCommandKind;

typedef struct {
    PanelCommandKind kind;
    const char *name, *text; /* NULL where the kind has no use for them */
    const Section *section;
    int index;
} PanelCommand;

/* All zeros is an empty queue. It grows as needed, and owns copies of the commands' texts. */
typedef struct {
    PanelCommand *at;
    int count, capacity;
    bool failed; /* a command was lost for lack of memory */
} CommandQueue;

void command_queue_add(CommandQueue *queue, PanelCommand command);
/* Empties the queue, and frees its memory. */
void command_queue_clear(CommandQueue *queue);

/* A cue is one command of a performer. Keys, OSC, MIDI and the panel all give the same ones. */
#pragma once

#include <math.h>

#include "core/base/parameter.h"
#include "io/net/message.h"

enum { MAX_CUES = 256, MAX_SNAPSHOTS = 32 };

typedef enum {
    /* These act in the order in which they came, since each depends on the scene that plays. */
    CUE_SCENE, /* to `name`, or to scene `number` */
    CUE_NEXT,
    CUE_PREVIOUS,
    CUE_PREPARE, /* makes that scene ready, and does not show it */
    CUE_RESET,
    CUE_FADE,   /* later fades last `value` seconds */
    CUE_STORE,  /* snapshot `number` */
    CUE_RECALL, /* the same */
    CUE_BLEND,  /* the share `value` of the way from snapshot `number` to `other_number` */
    /* These act at once. */
    CUE_MASTER,   /* to the level `value` */
    CUE_BLACKOUT, /* on unless `value` is 0, or with `toggles` the other way */
    CUE_PAUSE,    /* likewise */
    CUE_TAP,
    CUE_TEMPO, /* `value` beats a minute; 0 leaves the tempo to the sound */
} CueKind;

typedef struct {
    CueKind kind;
    char name[NAME_SIZE];
    int number, other_number; /* from 1; 0 if not given */
    double value;             /* NaN if not given */
    double seconds;           /* of its fade; NaN if not given */
    bool toggles;
    bool keeps_fluid; /* for a change of scene */
} Cue;

static inline Cue cue_of(CueKind kind)
{
    return (Cue){.kind = kind, .value = NAN, .seconds = NAN};
}

static inline bool cue_acts_at_once(const Cue *cue)
{
    return cue->kind >= CUE_MASTER;
}

/* Whether `word` names a cue, as "master" and "snapshot.store" do. */
bool cue_is_word(const char *word);
/* Whether it names one that takes no value. */
bool cue_is_button(const char *word);
/* The cue's word that is spelt most like this one; NULL if none is close. */
const char *cue_nearest_word(const char *word);

/* Reads the cue `word` with its values. The last may be missing, for a MIDI control to give. */
bool cue_read(const char *word, const Atom *values, int count, Cue *cue, Error *error);
/* The same from a line such as `scene "my ink" 2`. */
bool cue_parse(const char *text, Cue *cue, Error *error);

/* Whether the cue still lacks the position of a fader or a switch, or the number of a scene or a snapshot. */
bool cue_lacks_value(const Cue *cue);
bool cue_lacks_number(const Cue *cue);
/* Gives a cue that lacks its value the one for a fader at `level`, from 0 to 1. */
void cue_take_level(Cue *cue, double level);

/* First in, first out. All zeros is empty. */
typedef struct {
    Cue at[MAX_CUES];
    int64_t numbers[MAX_CUES]; /* of each, as `given` counts them; one that has merged has the later number */
    int first, count;
    int64_t given, done; /* the cues so far, and the number of the last that was taken */
} CueQueue;

/* Refuses the cue if the queue is full. */
bool cue_queue_add(CueQueue *queue, Cue cue, Error *error);
/* The oldest cue; NULL if there is none. */
const Cue *cue_queue_first(const CueQueue *queue);
/* Takes that out. There must be one. */
Cue cue_queue_take(CueQueue *queue);

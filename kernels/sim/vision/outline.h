/* What the outline's kernels and its host code share. */
#pragma once

/* A cell is one pixel, or two by two. Rows and planes are padded, so that a span may be read two cells to each side. */
typedef struct {
    int width, height; /* cells */
    int pitch, plane;  /* floats */
} OutlineGrid;

enum { OUTLINE_MARGIN = 16 };

/* A tone is an sRGB level plus TONE_BLACK. With that offset, a change of exposure multiplies all tones alike. */
enum { TONE_BLACK = 14, TONE_CLIPPED = 262, TONE_WHITE = 269 };

enum {
    PLANE_SEEN = 0,   /* three tones */
    PLANE_ROOM = 3,   /* three tones, which may lie above white */
    PLANE_UNREST = 6, /* the mean square by which the empty room strays, in tones */
    PLANE_HELD,       /* the grey tone since the cell last changed */
    PLANE_STILL,      /* seconds since then */
    PLANE_HIDDEN,     /* seconds since the room was last seen */
    PLANE_CHANGE,     /* evidence of any change; 1 is just enough */
    PLANE_SOLID,      /* evidence of a change that light alone would not make */
    PLANE_COVER,      /* the last outline */
    PLANE_PERSON,     /* the chance of a person, if that is heeded */
    PLANE_UNKNOWN,    /* above 0 where the room has not yet been seen behind a person */
    OUTLINE_PLANES
};

/* A mark is a Change in its low byte. Where a changed cell borders the room, its other bytes measure that edge. */
typedef enum { CHANGE_NONE, CHANGE_LIGHT, CHANGE_MOVING, CHANGE_STILL } Change;
enum { MARK_KIND = 3, MARK_BORDERS = 4, MARK_SEEN_STEP = 8, MARK_ROOM_STEP = 16, MARK_SHARPNESS = 24 };

/* A verdict has VERDICT_SHOWN set if the cell is part of the outline. */
typedef enum { VERDICT_ROOM, VERDICT_SHADOW, VERDICT_GHOST, VERDICT_SHOWN = 4, VERDICT_DOUBTFUL } Verdict;

enum { PROBES_ACROSS = 32, PROBES_DOWN = 24 };

typedef struct {
    float seen[3], room[3], cover;
} LightProbe;

typedef struct {
    float gain[3]; /* since the picture before */
    float noise;   /* the standard deviation of a tone */
} Lighting;

typedef struct {
    float interval, memory; /* s */
    float share;            /* of the picture that the room takes up */
    int restarts, heeds_people;
} Learning;

/* What the kernels and the host code of background subtraction share. */
#pragma once

/* A cell is one pixel, or two by two. Rows and planes are padded, so that a span may be read two cells to each side. */
typedef struct {
    int width, height; /* cells */
    int pitch, plane;  /* floats */
} BackgroundGrid;

enum { BACKGROUND_MARGIN = 16 };

/* A tone is an sRGB level plus TONE_BLACK. With that offset, a change of exposure multiplies all tones alike. */
enum { TONE_BLACK = 14, TONE_CLIPPED = 262, TONE_WHITE = 269 };

enum {
    PLANE_SEEN = 0,       /* the picture: three tones */
    PLANE_BACKGROUND = 3, /* the background's running mean: three tones, which may lie above white */
    PLANE_VARIANCE = 6,   /* the background's running variance, in tones squared */
    PLANE_HELD,           /* the grey tone since the cell last changed */
    PLANE_STILL,          /* seconds since the cell last changed */
    PLANE_HIDDEN,         /* seconds since the background was last visible */
    PLANE_CHANGE,         /* evidence of any change; the threshold is 1 */
    PLANE_SOLID,          /* evidence of a change that light alone would not make */
    PLANE_COVERAGE,       /* the last picture's foreground coverage */
    PLANE_PERSON,         /* the probability of a person, if the settings use it */
    PLANE_UNKNOWN,        /* above 0 where the background has not yet been seen behind a person */
    BACKGROUND_PLANES
};

/* A mark is a word with a ChangeKind in its low bits. MARK_BORDERS is set where a changed cell borders the
 * background, and the bytes at the other three shifts then measure that edge. */
typedef enum { CHANGE_NONE, CHANGE_LIGHT, CHANGE_MOVING, CHANGE_STILL } ChangeKind;
enum { MARK_KIND = 3, MARK_BORDERS = 4, MARK_SEEN_STEP = 8, MARK_BACKGROUND_STEP = 16, MARK_SHARPNESS = 24 };

/* A label has the bit LABEL_FOREGROUND set if the cell is part of the outline. Doubtful foreground is absorbed
 * sooner. */
typedef enum { LABEL_BACKGROUND, LABEL_SHADOW, LABEL_GHOST, LABEL_FOREGROUND = 4, LABEL_DOUBTFUL } CellLabel;

#define LIKELY_PERSON 0.5f /* a probability */

enum { PROBES_ACROSS = 32, PROBES_DOWN = 24, PROBE_COUNT = PROBES_ACROSS * PROBES_DOWN };
enum { GAIN_BINS = 111, NOISE_BINS = 128 };

/* One of a sparse grid of samples, from which the change of illumination is estimated. */
typedef struct {
    float seen[3], background[3];
    int is_usable, fits;
} LightProbe;

typedef struct {
    float gain[3]; /* since the picture before */
    float noise;   /* the standard deviation of a tone */
} Illumination;

/* What the model knows of the picture as a whole. It stays on the device, and zeros are a valid start. */
typedef struct {
    /* The owner's kernels may set these two between updates. */
    int pictures;  /* how many the background was learnt from; 0 makes the next picture the background */
    int is_paused; /* an update then learns nothing, and finds no foreground */

    Illumination illumination;
    int fitting, fitted_before; /* the probes that match the background, in this picture and in the last */
    float lost;                 /* seconds since many did */
    float rate;                 /* the learning rate: the picture's weight in the running mean */
    int restarts;
    LightProbe probes[PROBE_COUNT];
    int gain_counts[GAIN_BINS], noise_counts[NOISE_BINS];
} ModelState;

/* The flags are those of BackgroundSettings. */
typedef struct {
    float interval, memory; /* s */
    float least_rate;       /* of learning */
    int judges_whole_edge, uses_person_mask, absorbs_large_regions;
} ModelUpdate;

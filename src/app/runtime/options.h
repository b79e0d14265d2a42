/* The command line. */
#pragma once

#include <stdint.h>

#include "core/scene/scene.h"

typedef enum {
    COMMAND_PLAY,
    COMMAND_RENDER,
    COMMAND_BAKE,
    COMMAND_MOTION,
    COMMAND_CHECK,
    COMMAND_SCENES,
    COMMAND_DOCTOR,
    COMMAND_BENCH,
    COMMAND_HELP,
    COMMAND_VERSION,
} Command;

/* In a window, auto adapts to the device. Elsewhere it runs the scene as written, or a replay as it was played. */
typedef enum { QUALITY_AUTO, QUALITY_LOW, QUALITY_MEDIUM, QUALITY_HIGH, QUALITY_ULTRA } QualityMode;
extern const char *const quality_words[]; /* NULL-ended */

enum { MAX_OVERRIDES = 256 };

/* What can go to Jitter. */
typedef enum { MATRIX_COLOUR, MATRIX_VELOCITY, MATRIX_PARTICLES, MATRICES } MatrixKind;

/* Texts point into argv, and are NULL where not given. */
typedef struct {
    Command command;
    const char *operands[2];
    const char *output, *record, *save_input, *replay, *camera, *models, *fields, *mesh;
    const char *playlist, *hours, *closed, *strip, *pictures, *projectors, *overlap, *corners;
    const char *sound, *midi, *midi_map, *snapshots;
    const char *osc, *osc_out, *tuio, *jitter, *jitter_out[MATRICES], *link, *link_listen;
    const char *settings[MAX_OVERRIDES];
    int setting_count;
    Communicator *communicator; /* NULL unless an MPI launcher has started several ranks */
    int size[2];                /* 0 if not given */
    int device, quality, smooth, preview, samples;
    uint32_t displays; /* a bit for each monitor; 0 leaves the choice to SDL */
    int rotate, flip;  /* quarter turns clockwise; a bit for x and one for y */
    double segment, keep, checkpoint;
    double seconds; /* NaN if not given */
    double fps, shutter, skip, tempo;
    double fade;       /* seconds from one scene into the next */
    double loop_blend; /* NaN if not given */
    double gamma;      /* of the projectors */
    bool fullscreen, kiosk, resume, overwrite, json, reference, report, loop, test_pattern;
} Options;

bool options_parse(int count, char **words, Options *options, Error *error);
void options_print_help(void);

static inline const char *options_scene(const Options *options)
{
    return options->operands[0] ? options->operands[0] : "ink";
}

static inline Overrides options_overrides(const Options *options)
{
    return (Overrides){options->settings, options->setting_count};
}

/* Whether a --set names this key. */
bool options_set_key(const Options *options, const char *name);

/* The pictures that make one frame of a film. Motion blur takes several, even without --samples. */
static inline int options_samples(const Options *options)
{
    return options->samples > 0 ? options->samples : options->shutter > 0 ? 8 : 1;
}

/* Gives --size. Without that, a 2D scene gets its own shape within 1280x720, and a 3D scene 16:9. */
void options_picture_size(const Options *options, const Scene *scene, int size[2]);

#include "app/runtime/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/doubts.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "core/compute/device.h"
#include "core/scene/presets.h"
#include "core/scene/screen_shape.h"
#include "core/scene/sections.h"
#include "io/system/log.h"

enum { LARGEST_SIDE = 16384 };
enum {
    PLAY = 1 << COMMAND_PLAY,
    RENDER = 1 << COMMAND_RENDER,
    BAKE = 1 << COMMAND_BAKE,
    MOTION = 1 << COMMAND_MOTION,
    CHECK = 1 << COMMAND_CHECK,
    DOCTOR = 1 << COMMAND_DOCTOR,
    BENCH = 1 << COMMAND_BENCH,
    RUNS = PLAY | RENDER | BAKE,
};

typedef struct {
    const char *name, *usage, *help;
    int most_operands;
} CommandRow;

static const CommandRow commands[] = {
    {"play", "[SCENE]", "play in a window; H shows the keys", 1},
    {"render", "render SCENE -o FILE --seconds S", "draw a video, a GIF, a WebP or name_%04d.png", 1},
    {"bake", "bake SCENE -o DIR --seconds S", "write fields, meshes and stats.csv; needs no OpenGL", 1},
    {"motion", "motion A B -o FILE.flo", "measure the motion from picture A to picture B", 2},
    {"check", "check SCENE", "validate, and print every value", 1},
    {"scenes", "scenes", "list the presets", 0},
    {"doctor", "doctor", "list devices, displays and cameras, and mend what is missing", 0},
    {"bench", "bench [NAME]", "run the benchmarks", 1},
};

typedef enum {
    TAKES_NOTHING,
    TAKES_TEXT,
    TAKES_SETTING,
    TAKES_SIZE,
    TAKES_INDEX,
    TAKES_NUMBER,
    TAKES_WORD,
    TAKES_DISPLAYS
} FlagKind;

typedef struct {
    const char *name, *value;
    FlagKind kind;
    int commands;
    size_t offset;
    double low, high;
    const char *help;
    const char *const *words;
} Flag;

const char *const quality_words[] = {"auto", "low", "medium", "high", "ultra", NULL};

#define AT(field) offsetof(Options, field)
#define LISTENS(name, field, what)                                                                                     \
    {                                                                                                                  \
        name, "[ADDRESS:]PORT", TAKES_TEXT, PLAY, AT(field), 0, 0, "listen for " what, NULL                            \
    }
#define SENDS(name, field, what)                                                                                       \
    {                                                                                                                  \
        name, "[HOST:]PORT", TAKES_TEXT, PLAY, AT(field), 0, 0, what, NULL                                             \
    }
// clang-format off
static const Flag flags[] = {
    {"--output", "PATH", TAKES_TEXT, RENDER | BAKE | MOTION | DOCTOR, AT(output), 0, 0, "where to write; -o for short", NULL},
    {"--seconds", "S", TAKES_NUMBER, RUNS, AT(seconds), 0, 1e7, "how long, such as 90, 1.5min or 1:30", NULL},
    {"--fps", "N", TAKES_NUMBER, RUNS, AT(fps), 1e-3, 1e4, "frames written for each second (30)", NULL},
    {"--samples", "N", TAKES_INDEX, RENDER, AT(samples), 1, 4096, "pictures averaged for each frame: smooth edges, and depth of field", NULL},
    {"--shutter", "SHARE", TAKES_NUMBER, RENDER, AT(shutter), 0, 1, "motion blur over this share of a frame, such as 0.5", NULL},
    {"--skip", "S", TAKES_NUMBER, RENDER, AT(skip), 0, 1e7, "run for this long before the first frame", NULL},
    {"--loop", "", TAKES_NOTHING, RENDER, AT(loop), 0, 0, "end where the film began, with no seam", NULL},
    {"--loop-blend", "S", TAKES_NUMBER, RENDER, AT(loop_blend), 0, 1e7, "how long the end takes to become the start", NULL},
    {"--size", "WxH", TAKES_SIZE, PLAY | RENDER, AT(size), 0, 0, "of the window or the video", NULL},
    {"--set", "SECTION.KEY=VALUE", TAKES_SETTING, RUNS | CHECK, 0, 0, 0, "change the scene; may be repeated", NULL},
    {"--camera", "SOURCE", TAKES_TEXT, RUNS, AT(camera), 0, 0, "a camera's number, device or address, a video, or none", NULL},
    {"--models", "FOLDER", TAKES_TEXT, RUNS | DOCTOR, AT(models), 0, 0, "the networks that find people and hands", NULL},
    {"--quality", "LEVEL", TAKES_WORD, RUNS, AT(quality), 0, 0,
     "low, medium (as written), high or ultra; in a window, auto fits the device", quality_words},
    {"--fullscreen", "", TAKES_NOTHING, PLAY, AT(fullscreen), 0, 0, "start on the whole screen", NULL},
    {"--display", "N", TAKES_DISPLAYS, PLAY, AT(displays), 0, 0, "the monitor, as doctor counts them; or 0,1 or all", NULL},
    {"--record", "FILE", TAKES_TEXT, PLAY, AT(record), 0, 0, "record: .mp4, .webm, .mov, .gif, .webp, name_%04d.png or an address", NULL},
    {"--segment", "S", TAKES_NUMBER, PLAY, AT(segment), 1, 1e7, "cut the recording into files of this length", NULL},
    {"--keep", "MB", TAKES_NUMBER, PLAY, AT(keep), 0.1, 1e9, "remove the oldest of those files past this total", NULL},
    {"--kiosk", "", TAKES_NOTHING, PLAY, AT(kiosk), 0, 0, "run unattended, on the whole screen and without keys", NULL},
    {"--playlist", "FILE", TAKES_TEXT, PLAY | RENDER, AT(playlist), 0, 0, "scenes to play in turn, each with its seconds", NULL},
    {"--fade", "S", TAKES_NUMBER, PLAY | RENDER, AT(fade), 0, 600, "from one scene into the next (1.2); 0 cuts", NULL},
    {"--strip", "PARTS", TAKES_TEXT, PLAY, AT(strip), 0, 0, "offer a kiosk's visitors scenes, colours, picture, or all", NULL},
    {"--pictures", "FOLDER", TAKES_TEXT, PLAY, AT(pictures), 0, 0, "where screenshots and visitors' pictures go", NULL},
    {"--hours", "TIMES", TAKES_TEXT, PLAY, AT(hours), 0, 0, "stay dark but at these, as in tue-sun 10:00-18:00", NULL},
    {"--closed", "DATES", TAKES_TEXT, PLAY, AT(closed), 0, 0, "stay dark on these, as in 25 Dec, 1-14 Aug 2027", NULL},
    {"--rotate", "DEGREES", TAKES_WORD, PLAY, AT(rotate), 0, 0, "turn the picture clockwise: 90, 180 or 270", WORDS("0", "90", "180", "270")},
    {"--flip", "AXES", TAKES_WORD, PLAY, AT(flip), 0, 0, "mirror it along x, y or xy", WORDS("none", "x", "y", "xy")},
    {"--projectors", "N", TAKES_TEXT, PLAY, AT(projectors), 0, 0, "share it among these: 3 side by side, or 2x2", NULL},
    {"--overlap", "WIDTH", TAKES_TEXT, PLAY, AT(overlap), 0, 0, "of two neighbours, which is blended: 15% or 240px", NULL},
    {"--corners", "X,Y...", TAKES_TEXT, PLAY, AT(corners), 0, 0, "pin each projector's corners, clockwise from the top left", NULL},
    {"--gamma", "G", TAKES_NUMBER, PLAY, AT(gamma), 1, 4, "the projectors', for blending their edges (2.2)", NULL},
    {"--test-pattern", "", TAKES_NOTHING, PLAY, AT(test_pattern), 0, 0, "show a grid, and line projectors up by hand", NULL},
    {"--sound", "SOURCE", TAKES_TEXT, RUNS, AT(sound), 0, 0, "for drives and films: auto, an input's number or name, or a file", NULL},
    {"--midi", "PORT", TAKES_TEXT, PLAY, AT(midi), 0, 0, "for drives and cues: auto, or a part of a port's name", NULL},
    {"--midi-map", "FILE", TAKES_TEXT, PLAY, AT(midi_map), 0, 0, "which controls give which cues; MIDI learn adds to it", NULL},
    {"--tempo", "BPM", TAKES_NUMBER, RUNS, AT(tempo), 20, 400, "for drives, in place of the sound's own", NULL},
    {"--snapshots", "FILE", TAKES_TEXT, PLAY, AT(snapshots), 0, 0, "keeps the snapshots from one run to the next", NULL},
    LISTENS("--osc", osc, "OSC"),
    SENDS("--osc-out", osc_out, "send measures and answers as OSC"),
    LISTENS("--tuio", tuio, "TUIO cursors"),
    LISTENS("--jitter", jitter, "Jitter's matrices and messages"),
    SENDS("--jitter-colour", jitter_out[MATRIX_COLOUR], "send the picture to Jitter"),
    SENDS("--jitter-velocity", jitter_out[MATRIX_VELOCITY], "send the velocity to Jitter"),
    SENDS("--jitter-particles", jitter_out[MATRIX_PARTICLES], "send the particles to Jitter"),
    LISTENS("--link-listen", link_listen, "another Undine"),
    SENDS("--link", link, "call another Undine, to stir one another"),
    {"--save-input", "FILE", TAKES_TEXT, RUNS, AT(save_input), 0, 0, "keep the performance", NULL},
    {"--replay", "FILE", TAKES_TEXT, RUNS | CHECK, AT(replay), 0, 0, "play a kept performance, in place of SCENE", NULL},
    {"--fields", "A,B", TAKES_TEXT, BAKE, AT(fields), 0, 0, "velocity, pressure, temperature, dye, fill, solid, height, current or none", NULL},
    {"--mesh", "FORMAT", TAKES_TEXT, BAKE, AT(mesh), 0, 0, "write the surface of 3D water: usd, ply, obj, geo or none", NULL},
    {"--smooth", "N", TAKES_INDEX, BAKE, AT(smooth), 0, 100, "passes that smooth the surface", NULL},
    {"--preview", "N", TAKES_INDEX, BAKE, AT(preview), 0, 64, "also write a light mesh, with a vertex for every N cells", NULL},
    {"--checkpoint", "S", TAKES_NUMBER, BAKE, AT(checkpoint), 0, 1e9, "seconds of work between two checkpoints (60)", NULL},
    {"--resume", "", TAKES_NOTHING, BAKE, AT(resume), 0, 0, "go on from the newest checkpoint", NULL},
    {"--device", "N", TAKES_INDEX, RUNS | MOTION | BENCH | CHECK | DOCTOR, AT(device), 0, 999,
     "the OpenCL device, as doctor counts them", NULL},
    {"--overwrite", "", TAKES_NOTHING, RUNS | MOTION | DOCTOR, AT(overwrite), 0, 0, "replace output that exists", NULL},
    {"--json", "", TAKES_NOTHING, BENCH, AT(json), 0, 0, "print the benchmarks as JSON", NULL},
    {"--reference", "", TAKES_NOTHING, CHECK, AT(reference), 0, 0, "with check: describe every scene key", NULL},
    {"--report", "", TAKES_NOTHING, DOCTOR, AT(report), 0, 0, "with doctor: write undine-report.html, to attach to an issue", NULL},
};
// clang-format on

void options_print_help(void)
{
    puts("Undine, a real-time fluid toy. SCENE is a preset's name or a file; the default is ink.\n\nUsage:");
    for (int i = 0; i < COUNT_OF(commands); i++) printf("  undine %-33s  %s\n", commands[i].usage, commands[i].help);
    puts("  undine --help | --version\n\nOptions:");
    for (int i = 0; i < COUNT_OF(flags); i++)
        printf("  %s %-*s  %s\n", flags[i].name, 30 - (int)strlen(flags[i].name), flags[i].value, flags[i].help);
    puts("\nExit status: 0 done, 1 failed while running, 2 wrong call or bad input.");
}

static bool take_size(const char *text, int size[2], Error *error)
{
    char *end;
    const long width = strtol(text, &end, 10);
    const size_t cross = *end == 'x' || *end == 'X' ? 1 : strncmp(end, "×", 2) == 0 ? 2 : 0;
    const long height = cross ? strtol(end + cross, &end, 10) : 0;
    if (*end || width < 1 || height < 1 || width > LARGEST_SIDE || height > LARGEST_SIDE)
        return REFUSE(error, "expected a size such as 1280x720, at most %d on a side, but found \"%s\"", LARGEST_SIDE,
                      text);
    size[0] = (int)width;
    size[1] = (int)height;
    return true;
}

static bool take_displays(const char *text, uint32_t *displays, Error *error)
{
    *displays = same_word(text, "all") ? UINT32_MAX : 0;
    for (const char *at = text; *displays != UINT32_MAX && *at; at += strspn(at, ", ")) {
        char *end;
        const long number = strtol(at, &end, 10);
        if (end == at || number < 0 || number > 31)
            return REFUSE(error, "expected a display from 0 to 31, a list such as 0,1, or all, but found \"%s\"", text);
        *displays |= 1U << number;
        at = end;
    }
    return true;
}

static const char *unit_of(const Flag *flag)
{
    if (flag->offset == AT(fps)) return "1/s";
    return strcmp(flag->value, "S") == 0 ? "s" : strcmp(flag->value, "MB") == 0 ? "MB" : "";
}

static bool take_parameter(const Flag *flag, const Parameter *parameter, const char *text, Options *options,
                           Error *error)
{
    if (!parameter_parse(parameter, text, 0, options, error)) return false;
    Error doubt;
    if (value_is_doubtful(parameter, text, 0, false, &doubt)) log_note("warning: %s: %s", flag->name, doubt.message);
    return true;
}

static bool take_value(const Flag *flag, const char *text, Options *options, Error *error)
{
    void *field = (char *)options + flag->offset;
    const Parameter number = {.offset = flag->offset,
                              .type = flag->kind == TAKES_WORD    ? TYPE_CHOICE
                                      : flag->kind == TAKES_INDEX ? TYPE_INTEGER
                                                                  : TYPE_NUMBER,
                              .fallback = "",
                              .low = flag->low,
                              .high = flag->high,
                              .unit = unit_of(flag),
                              .choices = flag->words};
    switch (flag->kind) {
    case TAKES_NOTHING: *(bool *)field = true; return !text || REFUSE(error, "this takes no value");
    case TAKES_TEXT: *(const char **)field = text; return true;
    case TAKES_SIZE: return take_size(text, field, error);
    case TAKES_DISPLAYS: return take_displays(text, field, error);
    case TAKES_SETTING:
        if (options->setting_count == MAX_OVERRIDES) return REFUSE(error, "at most %d may be given", MAX_OVERRIDES);
        options->settings[options->setting_count++] = text;
        return true;
    default: return take_parameter(flag, &number, text, options, error);
    }
}

static const Flag *find_flag(const char *word, Error *error)
{
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    Spelling spelling = {.typed = strcmp(name, "-o") == 0 ? "--output" : name};
    for (const Flag *flag = flags; flag < flags + COUNT_OF(flags); flag++)
        if (same_word(spelling.typed, flag->name)) return flag;
    for (int i = 0; i < COUNT_OF(flags); i++) spelling_offer(&spelling, flags[i].name);
    REFUSE(error, "unknown option %s; did you mean %s? `undine --help` lists them", name, spelling.nearest);
    return NULL;
}

static bool take_operand(const char *word, bool is_first, Options *options, Error *error)
{
    Spelling spelling = {.typed = word};
    for (int i = 0; is_first && i < COUNT_OF(commands); i++) {
        spelling_offer(&spelling, commands[i].name);
        if (spelling.distance > 0) continue;
        options->command = (Command)i;
        return true;
    }
    if (is_first && spelling.distance <= 1 + (strlen(word) > 4) && preset_find(word) < 0 && !file_exists(word))
        return REFUSE(error, "there is no command or scene \"%s\"; did you mean \"%s\"?", word, spelling.nearest);
    const int index = options->operands[1] ? 2 : options->operands[0] != NULL;
    if (index >= commands[options->command].most_operands)
        return REFUSE(error, "\"%s\" is one word too many for: undine %s", word, commands[options->command].usage);
    options->operands[index] = word;
    return true;
}

static bool check_whole(const Options *options, const bool *given, Error *error)
{
    const int command = 1 << options->command;
    const char *usage = commands[options->command].usage;
    for (int i = 0; i < COUNT_OF(flags); i++)
        if (given[i] && !(flags[i].commands & command))
            return REFUSE(error, "%s does not apply to: undine %s", flags[i].name, usage);
    if (command & DOCTOR && (options->output || options->overwrite) && !options->report)
        return REFUSE(error, "-o and --overwrite need --report");
    if (options->segment > 0 && !options->record) return REFUSE(error, "--segment needs --record");
    if (options->midi_map && !options->midi) return REFUSE(error, "--midi-map needs --midi");
    if (options->keep > 0 && options->segment == 0) return REFUSE(error, "--keep needs --segment");
    if (options->link && options->link_listen)
        return REFUSE(error, "one side takes --link-listen, and the other --link");
    if (options->playlist && (options->operands[0] || options->replay))
        return REFUSE(error, "--playlist brings its own scenes; leave %s out",
                      options->replay ? "--replay" : "the scene");
    if (options->replay && options->sound && !(command & RENDER))
        return REFUSE(error, "--replay brings its own sound; leave --sound out");
    if (options->replay && (options->operands[0] || options->camera))
        return REFUSE(error, "--replay brings its own scene and camera; leave %s out",
                      options->camera ? "--camera" : "the scene");
    const bool lacks_scene = !options->operands[0] && !options->replay && !options->playlist && !options->reference;
    const char *missing =
        command & (RENDER | BAKE | CHECK) && lacks_scene                                                 ? "the scene"
        : command & MOTION && !options->operands[1]                                                      ? "a picture"
        : command & (RENDER | BAKE | MOTION) && !options->output                                         ? "-o"
        : command & (RENDER | BAKE) && isnan(options->seconds) && !options->replay && !options->playlist ? "--seconds"
                                                                                                         : NULL;
    return !missing || REFUSE(error, "%s is missing from: undine %s", missing, usage);
}

bool options_parse(int count, char **words, Options *options, Error *error)
{
    *options = (Options){.device = DEVICE_AUTOMATIC,
                         .seconds = NAN,
                         .fps = 30,
                         .checkpoint = 60,
                         .fade = 1.2,
                         .loop_blend = NAN,
                         .gamma = 2.2};
    bool given[COUNT_OF(flags)] = {0}, flags_ended = false;
    for (int i = 1, operands = 0; i < count; i++) {
        const char *word = words[i];
        const bool wants_help =
            strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || (i == 1 && strcmp(word, "help") == 0);
        if (!flags_ended && (wants_help || strcmp(word, "--version") == 0)) {
            options->command = wants_help ? COMMAND_HELP : COMMAND_VERSION;
            return true;
        }
        if (flags_ended || word[0] != '-') {
            if (!take_operand(word, operands++ == 0, options, error)) return false;
            continue;
        }
        if ((flags_ended = strcmp(word, "--") == 0)) continue;
        const Flag *flag = find_flag(word, error);
        if (!flag) return false;
        given[flag - flags] = true;
        const char *equals = strchr(word, '=');
        const char *value = equals ? equals + 1 : flag->kind != TAKES_NOTHING && i + 1 < count ? words[++i] : NULL;
        if (flag->kind != TAKES_NOTHING && (!value || !*value || (!equals && strncmp(value, "--", 2) == 0)))
            return REFUSE(error, "%s needs a value: %s %s", flag->name, flag->name, flag->value);
        if (!take_value(flag, value, options, error)) {
            error_prefix(error, "%s: ", flag->name);
            return false;
        }
    }
    return check_whole(options, given, error);
}

bool options_set_key(const Options *options, const char *name)
{
    for (int i = 0; i < options->setting_count; i++)
        if (strncasecmp(options->settings[i], name, strlen(name)) == 0) return true;
    return false;
}

void options_picture_size(const Options *options, const Scene *scene, int size[2])
{
    /* A window on a 3D scene starts smaller, so that two cores can draw it. */
    const bool is_small = scene->dimensions == 3 && options->command == COMMAND_PLAY;
    const DomainSettings domain = domain_on_screen(scene, scene->screen_aspect); /* a replay's, as it was played */
    const double *sides = scene->dimensions == 3 ? (const double[]){16, 9} : domain.size.at;
    const double pixels_in_metre = fmin(1280 / sides[0], 720 / sides[1]) * (is_small ? 0.75 : 1);
    for (int axis = 0; axis < 2; axis++)
        size[axis] =
            options->size[0] ? options->size[axis] : max_int(16, 2 * (int)lround(sides[axis] * pixels_in_metre / 2));
}

/* Presets last: each is left alone, and then meets a visitor's worst. `./run presets` runs it.
 *
 *   soak_presets [MINUTES] [low] [medium] [high] [PRESET...]     by default 10 minutes, every quality, every preset
 *
 * All times are as shown. A preset's first minute, less its opening, says what is usual for it. It must be back there
 * after its minutes alone, and a minute after each visit. The last picture of each phase goes into the working folder.
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "core/scene/presets.h"
#include "io/video/image.h"
#include "render/renderer.h"
#include "support/stage.h"

enum { WIDTH = 480, HEIGHT = 270, FINGERS = 4, MOST_RUNS = 256 };
enum { OPENING = 6, FIRST_MINUTE = 60, VISIT = 30, RECOVERY = 60, LOOKS = 3, LOOK_EVERY = 2 }; /* s, and a count */

typedef enum { VOLUME, DYE, BRIGHTNESS, CONTRAST, FIGURES } Figure;

/* A figure may lie outside its usual range by a factor and a margin. The first minute samples a turbulent flow some
 * thirty times, so a later look may well miss its range; a flood, a drought or a washed-out picture misses it by more.
 */
static const struct {
    const char *name;
    double factor, margin;
} figures[FIGURES] = {
    {"volume / domain", 1.15, 0.002}, {"dye in liquid", 1.5, 0.02}, {"brightness", 1.5, 0.01}, {"contrast", 1.5, 0.01}};

static const struct {
    const char *name;
    int rung;
} qualities[] = {{"low", RUNG_LOW}, {"medium", RUNG_MEDIUM}, {"high", RUNG_HIGH}};

typedef struct {
    char name[NAME_SIZE + 16], preset[NAME_SIZE];
    int rung, faults;
    double minutes, seconds;
    World *world;
    Scene *first;
    Renderer *renderer;
    Picture picture;
    double least[FIGURES], most[FIGURES];
} Run;

/* Acts before one step, `seconds` into its visit. */
typedef void (*Mischief)(Run *run, double seconds, double step_seconds);

static void play(Run *run, double seconds, Mischief visitor)
{
    const double start = run->seconds;
    for (int step = 1; run->seconds < start + seconds; step++) {
        const double step_seconds = world_time_step(run->world) / run->world->scene->domain.time_scale;
        if (visitor) visitor(run, run->seconds - start, step_seconds);
        run_steps(run->world, 1);
        run->seconds += step_seconds;
        if (step % 256 == 0) world_speed(run->world); /* which fails on NaN, and bounds the queue */
    }
}

static void measure_liquid(World *world, double values[FIGURES])
{
    Error error;
    double sides[3];
    scene_sides(world->scene, sides);
    assert_ok(world_measure(world, "volume", &values[VOLUME], &error), error);
    for (int axis = 0; axis < world->scene->dimensions; axis++) values[VOLUME] /= sides[axis];
    Field dye = read_field(world, FIELD_DYE), fill = read_field(world, FIELD_FILL);
    for (size_t cell = 0; cell < field_cell_count(&fill); cell++)
        for (size_t k = 0; k < 3; k++) values[DYE] += fill.values[cell] * dye.values[3 * cell + k] / 3;
    values[DYE] /= fmax(field_sum(&fill, 0), 1);
    free(dye.values);
    free(fill.values);
}

static void look(Run *run, double values[FIGURES])
{
    Error error;
    memset(values, 0, sizeof(double[FIGURES]));
    world_speed(run->world);
    if (world_outputs(run->world).has_liquid) measure_liquid(run->world, values);
    assert_ok(renderer_update(run->renderer, WIDTH, HEIGHT, &error) &&
                  renderer_capture(run->renderer, &run->picture, false, &error),
              error);
    double squares = 0;
    for (size_t at = 0; at < picture_bytes(&run->picture); at += 4) {
        const uint8_t *pixel = run->picture.rgba + at;
        const double level = (pixel[0] + pixel[1] + pixel[2]) / (3 * 255.0);
        values[BRIGHTNESS] += level / (WIDTH * HEIGHT);
        squares += level * level / (WIDTH * HEIGHT);
    }
    values[CONTRAST] = sqrt(fmax(squares - values[BRIGHTNESS] * values[BRIGHTNESS], 0));
}

static void save_picture(const Run *run, const char *phase)
{
    Error error;
    char path[2 * sizeof run->name];
    snprintf(path, sizeof path, "%s-%s.png", run->name, phase);
    assert_ok(image_write_png(path, &run->picture, false, &error), error);
}

static void learn_what_is_usual(Run *run)
{
    play(run, OPENING, NULL);
    for (bool is_first = true; run->seconds < FIRST_MINUTE; is_first = false) {
        double values[FIGURES];
        play(run, LOOK_EVERY, NULL);
        look(run, values);
        if (is_first) save_picture(run, "0-start");
        for (Figure figure = 0; figure < FIGURES; figure++) {
            run->least[figure] = is_first ? values[figure] : fmin(run->least[figure], values[figure]);
            run->most[figure] = is_first ? values[figure] : fmax(run->most[figure], values[figure]);
        }
    }
    /* A preset that floods in its first minute must not pass for usual. A sea's region lies in its water. */
    if (!run->first->sea_count) assert_between(run->most[VOLUME], 0, 2.0 / 3);
}

static void judge(Run *run, const char *phase, const char *what, double value, double low, double high)
{
    if (value >= low && value <= high) return;
    print_message("%s, %s: %s is %.4g, not from %.4g to %.4g\n", run->name, phase, what, value, low, high);
    run->faults++;
}

/* What was dragged is back. A body is in the domain or about to be put back, and upright if it has ballast. */
static void judge_obstacles(Run *run, const char *phase)
{
    const Shapes *shapes = run->world->shapes;
    for (int i = 0; i < run->first->obstacles.count; i++) {
        const Part *part = &run->first->obstacles.at[i];
        const ObstacleMotion *motion = &shapes->obstacle_motions[i];
        if (part->draggable && !part_floats(part))
            judge(run, phase, "a dragged obstacle's distance", vector_length(motion->dragged), 0, 0);
        if (part_floats(part) && !isnan(part->return_after))
            judge(run, phase, "a body's time away", motion->away_seconds, 0, part->return_after + 1);
        if (!part_floats(part) || !isnan(part->return_after)) continue;
        for (int axis = 0; axis < run->first->dimensions; axis++)
            judge(run, phase, "a body's place", shapes->obstacles[i].centre[axis], 0, run->first->domain.size.at[axis]);
        const float *turn = motion->orientation;
        if (part->ballast > 0)
            judge(run, phase, "the cosine of a body's heel", 1 - 2 * (turn[0] * turn[0] + turn[2] * turn[2]), 0.5, 1);
    }
}

/* Plays on alone, and judges the mean of the last few looks. */
static void leave_alone(Run *run, double seconds, const char *phase)
{
    double means[FIGURES] = {0};
    play(run, seconds - LOOKS * LOOK_EVERY, NULL);
    for (int number = 0; number < LOOKS; number++) {
        double values[FIGURES];
        play(run, LOOK_EVERY, NULL);
        look(run, values);
        for (Figure figure = 0; figure < FIGURES; figure++) means[figure] += values[figure] / LOOKS;
    }
    save_picture(run, phase);
    print_message("%s, %s at %.0f s:", run->name, phase, run->seconds);
    for (Figure figure = 0; figure < FIGURES; figure++)
        if (run->most[figure] > 0)
            print_message(" %s %.3f (%.3f to %.3f);", figures[figure].name, means[figure], run->least[figure],
                          run->most[figure]);
    print_message("\n");
    for (Figure figure = 0; figure < FIGURES; figure++)
        judge(run, phase, figures[figure].name, means[figure],
              figure == DYE ? 0 : run->least[figure] / figures[figure].factor - figures[figure].margin,
              run->most[figure] * figures[figure].factor + figures[figure].margin);
    judge_obstacles(run, phase);
}

static Stroke stroke_of(const Run *run, int finger, double step_seconds, Tool tool)
{
    return (Stroke){.seconds = (float)(step_seconds * run->first->domain.time_scale),
                    .shade = 0.3F * (float)finger,
                    .ink = 1,
                    .tool = tool};
}

static void tilt(Run *run, double radians)
{
    Error error;
    char assignment[128];
    const double strength = vector_length(run->first->domain.gravity.at);
    snprintf(assignment, sizeof assignment, "domain.gravity=%.9g %.9g%s", strength * sin(radians),
             -strength * cos(radians), run->first->dimensions == 3 ? " 0" : "");
    assert_ok(world_set(run->world, assignment, &error), error);
}

/* Four fingers scribble all over the screen, with colour and heat. A fifth hauls whatever it can into a corner, and a
 * liquid is rocked as far as the controls go. */
static void thrash(Run *run, double seconds, double step_seconds)
{
    for (int finger = 0; finger < FINGERS; finger++) {
        Stroke stroke = stroke_of(run, finger, step_seconds, TOOL_BRUSH);
        for (int axis = 0; axis < 2; axis++) {
            const double beat = axis ? 1.3 + 0.9 * finger : 4.5 - 0.7 * finger;
            stroke.from[axis] = (float)(0.5 + 0.45 * sin(beat * seconds));
            stroke.to[axis] = (float)(0.5 + 0.45 * sin(beat * (seconds + step_seconds)));
        }
        world_stroke(run->world, stroke);
    }
    Stroke haul = stroke_of(run, 0, step_seconds, TOOL_DRAG);
    haul.from[0] = haul.from[1] = 0.5F;
    haul.to[0] = (float)(0.5 + 0.3 * step_seconds);
    haul.to[1] = (float)(0.5 - 0.15 * step_seconds);
    if (seconds > VISIT - 5) world_stroke(run->world, haul);
    const bool turns = floor(seconds / 3) != floor((seconds + step_seconds) / 3);
    if (turns && world_outputs(run->world).has_liquid) tilt(run, (fmod(seconds, 6) < 3 ? 40 : -40) * M_PI / 180);
}

static void pour(Run *run, double seconds, double step_seconds)
{
    (void)seconds;
    for (int finger = 0; finger < FINGERS; finger++) {
        Stroke stroke = stroke_of(run, finger, step_seconds, TOOL_POUR);
        stroke.from[0] = stroke.to[0] = 0.35F + 0.1F * (float)finger;
        stroke.from[1] = stroke.to[1] = 0.3F;
        world_stroke(run->world, stroke);
    }
}

static void visit(Run *run, Mischief visitor, const char *phase, const char *next_phase)
{
    double values[FIGURES];
    play(run, VISIT, visitor);
    look(run, values);
    save_picture(run, phase);
    if (world_outputs(run->world).has_liquid) tilt(run, 0);
    leave_alone(run, RECOVERY, next_phase);
}

static void the_preset_lasts(void **state)
{
    Run *run = *state;
    Error error;
    open_unseen_display();
    run->first = load_scene(run->preset, NULL);
    run->picture = (Picture){WIDTH, HEIGHT, malloc(sizeof(uint8_t[WIDTH][HEIGHT][4]))};
    assert_ok((run->world = world_create_with(shared_compute(0), run->first, NULL, quality_at(run->rung), &error)) &&
                  (run->renderer = renderer_create(run->world, &error)),
              error);
    learn_what_is_usual(run);
    if (run->minutes > 1) leave_alone(run, 60 * run->minutes - run->seconds, "1-alone");
    visit(run, thrash, "2-thrashed", "3-after-thrashing");
    if (scene_has(run->first, FLUID_LIQUID)) visit(run, pour, "4-poured", "5-after-pouring");
    assert_ok(world_within_budget(run->world, &error), error);
    assert_int_equal(run->faults, 0);
}

static int end_run(void **state)
{
    Run *run = *state;
    renderer_destroy(run->renderer);
    world_destroy(run->world);
    free(run->first);
    free(run->picture.rgba);
    return 0;
}

static int quality_named(const char *word)
{
    for (int i = 0; i < COUNT_OF(qualities); i++)
        if (strcmp(word, qualities[i].name) == 0) return i;
    return -1;
}

int main(int count, char **words)
{
    static Run runs[MOST_RUNS];
    static struct CMUnitTest tests[MOST_RUNS];
    double minutes = 10;
    unsigned chosen_qualities = 0;
    bool chosen_presets[MOST_RUNS] = {0}, names_presets = false;
    for (char **word = words + 1; word < words + count; word++) {
        const int quality = quality_named(*word);
        if (isdigit((unsigned char)**word)) {
            minutes = strtod(*word, NULL);
        } else if (quality >= 0) {
            chosen_qualities |= 1U << quality;
        } else if (preset_find(*word) >= 0) {
            names_presets = chosen_presets[preset_find(*word)] = true;
        } else {
            fprintf(stderr, "%s is neither a number of minutes, nor low, medium or high, nor a preset\n", *word);
            return 2;
        }
    }
    size_t total = 0;
    Preset preset;
    for (int quality = 0; quality < COUNT_OF(qualities); quality++)
        for (int index = 0; preset_at(index, &preset) && total < MOST_RUNS; index++) {
            if ((chosen_qualities && !(chosen_qualities >> quality & 1)) || (names_presets && !chosen_presets[index]))
                continue;
            Run *run = &runs[total];
            *run = (Run){.rung = qualities[quality].rung, .minutes = minutes};
            snprintf(run->preset, sizeof run->preset, "%s", preset.name);
            snprintf(run->name, sizeof run->name, "%s-%s", preset.name, qualities[quality].name);
            tests[total++] = (struct CMUnitTest){run->name, the_preset_lasts, NULL, end_run, run};
        }
    return _cmocka_run_group_tests("presets", tests, total, NULL, NULL);
}

/* Emitters on the MAC grid, of seeded sizes, offsets and directions: their flow, and their trails. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/hash.h"
#include "core/base/numbers.h"
#include "support/fluid.h"

enum { CELLS = 32, TRIALS = 8 };

static double draw(uint32_t *seed, double low, double high)
{
    *seed = hash_mix(*seed + 1);
    return low + (high - low) * *seed / UINT32_MAX;
}

/* Settings for a unit domain and an emitter in it. */
typedef struct {
    char settings[400], velocity[80];
    double flow; /* speed times cross-section */
} Trial;

static void append_numbers(char *text, size_t size, const double *numbers, int count)
{
    for (int i = 0; i < count; i++) snprintf(text + strlen(text), size - strlen(text), " %.6f", numbers[i]);
}

typedef enum { BOX, SPHERE, CYLINDER } Kind;

/* Boxes, spheres and in 3D upright cylinders take turns, from a fifth of a cell to five cells across. Half of them
 * point straight down or up. The rest point anywhere. */
static Trial draw_emitter(uint32_t *seed, int number, int dimensions, double height, double speed)
{
    static const char *const keys[] = {"box", "sphere", "cylinder"};
    const Kind kind = number % dimensions;
    Trial trial = {0};
    double velocity[3], sides[3], corners[6], round[5], squares = 0;
    for (int axis = 0; axis < dimensions; axis++) {
        velocity[axis] = number / dimensions % 2 || axis == 1 ? draw(seed, -1, 1) : 0;
        squares += velocity[axis] * velocity[axis];
        sides[axis] = 0.2 * pow(25, draw(seed, 0, 1)) / CELLS;
        round[axis] = (axis == 1 ? height : 0.5) + draw(seed, -1, 1) / CELLS;
        corners[axis] = round[axis] - sides[axis] / 2;
        corners[dimensions + axis] = round[axis] + sides[axis] / 2;
    }
    round[dimensions] = sides[0] / 2;
    round[dimensions + 1] = sides[1];
    for (int axis = 0; axis < dimensions; axis++) {
        velocity[axis] *= speed / sqrt(squares);
        trial.flow += fabs(velocity[axis]) * sides[0] * sides[1] * (dimensions == 3 ? sides[2] : 1) / sides[axis];
    }
    const double disc = sides[0] * (dimensions == 3 ? M_PI / 4 * sides[0] : 1);
    if (kind == SPHERE) trial.flow = speed * disc;
    if (kind == CYLINDER) trial.flow = fabs(velocity[1]) * disc + hypot(velocity[0], velocity[2]) * sides[0] * sides[1];
    append_numbers(trial.velocity, sizeof trial.velocity, velocity, dimensions);
    snprintf(trial.settings, sizeof trial.settings,
             "domain.size=1 1%s;domain.cells=%d;emitter.velocity=%s;emitter.%s=", dimensions == 3 ? " 1" : "", CELLS,
             trial.velocity, keys[kind]);
    append_numbers(trial.settings, sizeof trial.settings, kind == BOX ? corners : round,
                   kind == BOX ? 2 * dimensions : dimensions + (int)kind);
    return trial;
}

/* How fast the integral of a field grows, as a multiple of the trial's flow. Destroys the world. */
static double relative_flow(World *world, const Trial *trial, FieldName name, double settling, double seconds)
{
    run_seconds(world, settling);
    const double before = world_sum(world, name, 0), start = world_time(world);
    run_seconds(world, seconds);
    const double gained = (world_sum(world, name, 0) - before) * pow(1.0 / CELLS, world->scene->dimensions);
    const double ratio = gained / (world_time(world) - start) / trial->flow;
    print_message("%.3f of the flow: %s\n", ratio, trial->settings);
    world_destroy(world);
    return ratio;
}

static void a_liquid_gains_speed_times_area_in_air_and_under_the_surface(void **state)
{
    uint32_t seed = 7;
    double worst = 0;
    for (int i = 0; i < 3 * TRIALS + 4; i++) {
        const int dimensions = i < 2 * TRIALS ? 2 : 3;
        const double speed = draw(&seed, 0.4, 1);
        const Trial trial = draw_emitter(&seed, i, dimensions, i / 4 % 2 ? 0.17 : 0.7, speed);
        World *world = open_world(dimensions == 2 ? "[levelset]\n[fill]\nbox = 0 0 1 0.35\n[emitter]\n"
                                                  : "[levelset]\n[fill]\nbox = 0 0 0 1 0.35 1\n[emitter]\n",
                                  trial.settings, 0);
        /* A thin stream comes as drops of about two cells, so the time must hold twenty cells. */
        const double seconds = clamp(20 * pow(1.0 / CELLS, dimensions) / trial.flow, 1.2, 3);
        worst = fmax(worst, fabs(relative_flow(world, &trial, FIELD_FILL, 0.6, seconds) - 1));
    }
    assert_between(worst, 0, 0.1);
}

/* Both are a tenth of a cell thick, so the widened shelf swallows the emitter. */
static void a_slot_in_a_thin_shelf_gives_speed_times_area(void **state)
{
    uint32_t seed = 5;
    for (int i = 0; i < TRIALS; i++) {
        const double top = draw(&seed, 0.2, 0.3), thickness = 0.1 / CELLS, width = draw(&seed, 0.05, 0.15);
        Trial trial = {.flow = 1.5 * width};
        snprintf(trial.settings, sizeof trial.settings,
                 "domain.size=1 1;domain.cells=%d;obstacle.box=-1 %f 2 %f;emitter.box=0.4 %f %f %f", CELLS,
                 top - thickness, top, top, 0.4 + width, top + thickness);
        World *world = open_world(i % 2 ? "[water]\n[obstacle]\n[emitter]\nvelocity = 0 1.5\n"
                                        : "[levelset]\n[obstacle]\n[emitter]\nvelocity = 0 1.5\n",
                                  trial.settings, 0);
        assert_near(relative_flow(world, &trial, FIELD_FILL, 0.4, 1), 1, 0.1);
    }
}

/* The gas moves with the emitter's velocity everywhere, so that pressure has nothing to change. Linear
 * advection then conserves the dye, which the sharper schemes do not. */
static void a_stream_of_gas_carries_off_speed_times_area(void **state)
{
    uint32_t seed = 11;
    double worst = 0;
    for (int i = 0; i < 4 * TRIALS; i++) {
        const int dimensions = i < 2 * TRIALS ? 2 : 3;
        const double speed = draw(&seed, 0.8, 1);
        const Trial trial = draw_emitter(&seed, i, dimensions, 0.5, speed);
        char text[400];
        snprintf(text, sizeof text,
                 "[domain]\nwalls = periodic\n[smoke]\nvorticity = 0\nfade = 0\ndrag = 0\ndye_advection = "
                 "semi-lagrangian\ntime_step = %f\n"
                 "[fill]\nbox = %s\nvelocity = %s\n[emitter]\ndye = 1 1 1\n",
                 draw(&seed, 0.4, 2) / CELLS, dimensions == 2 ? "0 0 1 1" : "0 0 0 1 1 1", trial.velocity);
        worst = fmax(worst, fabs(relative_flow(open_world(text, trial.settings, 0), &trial, FIELD_DYE, 0.3, 0.3) - 1));
    }
    /* Numerical diffusion draws a tenth more out of a slanting emitter that is just wide enough to fill a cell. */
    assert_between(worst, 0, 0.12);
}

/* In a jet's shear, cubic advection comes nearest to conserving the dye. The bound is the stream's. */
static void a_jet_in_still_gas_carries_off_speed_times_area(void **state)
{
    uint32_t seed = 13;
    double worst = 0;
    for (int i = 0; i < 4 * TRIALS; i++) {
        const int dimensions = i < 2 * TRIALS ? 2 : 3;
        const double speed = draw(&seed, 0.8, 1);
        const Trial trial = draw_emitter(&seed, i, dimensions, 0.5, speed);
        char text[400];
        snprintf(text, sizeof text,
                 "[domain]\nwalls = open\n[smoke]\nvorticity = 0\nfade = 0\ndrag = 0\ndye_advection = cubic\n"
                 "time_step = %f\n[emitter]\ndye = 1 1 1\n",
                 draw(&seed, 0.4, 2) / CELLS);
        worst = fmax(worst, fabs(relative_flow(open_world(text, trial.settings, 0), &trial, FIELD_DYE, 0.2, 0.2) - 1));
    }
    assert_between(worst, 0, 0.12);
}

static void a_fast_emitter_leaves_an_unbroken_trail(void **state)
{
    uint32_t seed = 3;
    for (int i = 0; i < TRIALS; i++) {
        const bool is_liquid = i % 2;
        const int dimensions = 2 + i / 2 % 2;
        double from[4], to[4];
        for (int axis = 0; axis < dimensions; axis++) {
            from[axis] = draw(&seed, 0.1, axis ? 0.9 : 0.2);
            to[axis] = draw(&seed, axis ? 0.1 : 0.8, 0.9);
        }
        from[dimensions] = to[dimensions] = draw(&seed, 1.2, 2) / CELLS;
        char text[400];
        snprintf(text, sizeof text,
                 "[domain]\nsize = 1 1%s\ncells = %d\ngravity = 0 0%s\n[%s]\ntime_step = 0.02\n[emitter]\ndye = 1 1 1\n"
                 "[keyframes emitter.sphere]\neasing = linear\nkeys = 0:",
                 dimensions == 3 ? " 1" : "", CELLS, dimensions == 3 ? " 0" : "", is_liquid ? "levelset" : "smoke");
        append_numbers(text, sizeof text, from, dimensions + 1);
        snprintf(text + strlen(text), sizeof text - strlen(text), " | 0.06:");
        append_numbers(text, sizeof text, to, dimensions + 1);
        World *world = open_world(text, NULL, 0);
        run_steps(world, 4);
        const Field field = read_field(world, is_liquid ? FIELD_FILL : FIELD_DYE);
        for (int point = 0; point <= 100; point++) {
            int at[3] = {0};
            for (int axis = 0; axis < dimensions; axis++)
                at[axis] = (int)(CELLS * (from[axis] + (to[axis] - from[axis]) * point / 100));
            assert_between(field_in(&field, at[0], at[1], at[2], 0), 0.5, 1.001);
        }
        free(field.values);
        world_destroy(world);
    }
}

/* Each track takes the emitter from the left to the right at once, or by way of the top. */
static void an_emitter_that_jumps_leaves_no_trail(void **state)
{
    static const char *const solvers[] = {"smoke", "levelset", "water"};
    static const char *const tracks[] = {
        "easing = hold\nkeys = 0: 0.2 0.3 0.05 | 0.1: 0.8 0.3 0.05",
        "easing = hold\nloop = bounce\nkeys = 0: 0.2 0.3 0.05 | 0.03: 0.8 0.3 0.05 | 0.07: 0.8 0.3 0.05",
        "keys = 0: 0.2 0.3 0.05 | 0.11: 0.2 0.3 0.05 | 0.11: 0.8 0.3 0.05",
        "loop = repeat\nkeys = 0: 0.2 0.3 0.05 | 0.06: 0.5 0.9 0.05 | 0.12: 0.8 0.3 0.05 | 0.15: 0.8 0.3 0.05"};
    for (int i = 0; i < COUNT_OF(solvers) * COUNT_OF(tracks); i++) {
        char text[400];
        snprintf(text, sizeof text,
                 "[domain]\nsize = 1 1\ncells = %d\ngravity = 0 0\n[%s]\n[emitter]\ndye = 1 1 1\n"
                 "[keyframes emitter.sphere]\n%s\n",
                 CELLS, solvers[i % COUNT_OF(solvers)], tracks[i / COUNT_OF(solvers)]);
        World *world = open_world(text, NULL, 0);
        run_seconds(world, 0.2);
        const Field field = read_field(world, i % COUNT_OF(solvers) ? FIELD_FILL : FIELD_DYE);
        const int row = (int)(0.3 * CELLS);
        assert_between(field_in(&field, (int)(0.8 * CELLS), row, 0, 0), 0.5, 1.1);
        assert_near(field_in(&field, CELLS / 2, row, 0, 0), 0, 1e-6);
        free(field.values);
        world_destroy(world);
    }
}

/* Without volume correction, only the pressure can make room for the flow. */
static void a_spring_lifts_its_pool_and_stalls_in_a_full_tank(void **state)
{
    static const char scene[] = "[domain]\nsize = 1 1\ncells = 32\n[levelset]\n[fill]\nbox = 0 0 1 0.6\n"
                                "[emitter]\nbox = 0.4 0 0.6 0.1\nvelocity = 0 0.25\n";
    const Trial trial = {.settings = "levelset.keep_volume=off", .flow = 0.05};
    assert_near(relative_flow(open_world(scene, trial.settings, 0), &trial, FIELD_FILL, 0.5, 2), 1, 0.1);
    World *world = open_world(scene, "fill.box=0 0 1 0.93", 0);
    run_seconds(world, 5);
    assert_near(world_sum(world, FIELD_FILL, 0), CELLS * CELLS, 0.01 * CELLS * CELLS);
    /* It still stirs the tank, but the pressure does not run away. */
    assert_between(world_speed(world), 0, 1);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_liquid_gains_speed_times_area_in_air_and_under_the_surface),
        cmocka_unit_test(a_slot_in_a_thin_shelf_gives_speed_times_area),
        cmocka_unit_test(a_stream_of_gas_carries_off_speed_times_area),
        cmocka_unit_test(a_jet_in_still_gas_carries_off_speed_times_area),
        cmocka_unit_test(a_fast_emitter_leaves_an_unbroken_trail),
        cmocka_unit_test(an_emitter_that_jumps_leaves_no_trail),
        cmocka_unit_test(a_spring_lifts_its_pool_and_stalls_in_a_full_tank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

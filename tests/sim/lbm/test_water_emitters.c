/* An emitter in water gives its speed times its cross-section, whatever cells it covers. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "support/pool.h"

enum { CELLS = 24 };
enum { BOX, SPHERE, CYLINDER, SHAPES };

/* Returns the flow in m³/s, once the emitter has been filled. The water must have gained as much as is counted. */
static double flow_of(const char *scene, const char *settings, double seconds)
{
    World *world = open_world(scene, settings, 0);
    run_steps(world, 2);
    const LbmTotals before = lbm_totals(lbm_of(world));
    const double start = world_time(world);
    run_until(world, seconds);
    const LbmTotals after = lbm_totals(lbm_of(world));
    const double entered = after.mass_entered - before.mass_entered, elapsed = world_time(world) - start;
    assert_near(after.mass + after.mass_left - before.mass - before.mass_left, entered,
                1e-3 * entered + 1e-6 * after.mass);
    world_destroy(world);
    return entered / 1000 / elapsed;
}

static int print_vector(char *text, const double *vector, int dimensions)
{
    return snprintf(text, 64, dimensions == 3 ? " %.7f %.7f %.7f" : " %.7f %.7f", vector[0], vector[1], vector[2]);
}

/* Writes a random emitter from a fifth of a cell to six cells across, and returns its speed times its silhouette. */
static double write_emitter(char settings[512], int shape, int dimensions, bool is_oblique, uint32_t *seed)
{
    double centre[3] = {0}, half[3] = {0}, low[3] = {0}, high[3] = {0}, velocity[3] = {0};
    const int along = (int)random_between(seed, 0, (float)dimensions);
    for (int axis = 0; axis < dimensions; axis++) {
        centre[axis] = random_between(seed, 0.35F, 0.45F);
        half[axis] = 0.1 * pow(30, random_between(seed, 0, 1)) / CELLS;
        low[axis] = centre[axis] - half[axis];
        high[axis] = centre[axis] + half[axis];
        if (is_oblique || axis == along) velocity[axis] = random_between(seed, -1, 1);
    }
    vector_normalise(velocity);
    const double speed = random_between(seed, 0.3F, 2), radius = half[0], length = 2 * half[1];
    double area = 0;
    int at = snprintf(settings, 64, "emitter.%s=", shape == BOX ? "box" : shape == SPHERE ? "sphere" : "cylinder");
    at += print_vector(settings + at, shape == BOX ? low : centre, dimensions);
    if (shape == BOX) {
        at += print_vector(settings + at, high, dimensions);
        const double volume = 4 * half[0] * half[1] * (dimensions == 3 ? 2 * half[2] : 1);
        for (int axis = 0; axis < dimensions; axis++) area += fabs(velocity[axis]) * volume / (2 * half[axis]);
    } else if (shape == SPHERE) {
        at += snprintf(settings + at, 64, " %.7f", radius);
        area = dimensions == 3 ? M_PI * radius * radius : 2 * radius;
    } else {
        at += snprintf(settings + at, 64, " %.7f %.7f;emitter.along=y", radius, length);
        area = M_PI * radius * radius * fabs(velocity[1]) + 2 * radius * length * hypot(velocity[0], velocity[2]);
    }
    for (int axis = 0; axis < 3; axis++) velocity[axis] *= speed;
    at += snprintf(settings + at, 64, ";emitter.velocity=");
    print_vector(settings + at, velocity, dimensions);
    return speed * area;
}

static void any_emitter_gives_its_speed_times_its_area(void **state)
{
    static const char *const scenes[2][2] = {
        {"[domain]\nsize = 1 1\ncells = 24\n[water]\n[emitter]\n",
         "[domain]\nsize = 1 1\ncells = 24\n[water]\n[fill]\nbox = 0 0 1 0.7\n[emitter]\n"},
        {"[domain]\nsize = 1 1 1\ncells = 24\n[water]\n[emitter]\n",
         "[domain]\nsize = 1 1 1\ncells = 24\n[water]\n[fill]\nbox = 0 0 0 1 0.7 1\n[emitter]\n"}};
    uint32_t seed = 7;
    double worst = 0;
    for (int trial = 0; trial < 48; trial++) {
        const int dimensions = 2 + trial % 2, shape = trial / 8 % (dimensions == 3 ? SHAPES : CYLINDER);
        char settings[512];
        const double right = write_emitter(settings, shape, dimensions, trial / 4 % 2, &seed);
        const double ratio = flow_of(scenes[trial % 2][trial / 2 % 2], settings, 0.3) / right;
        if (fabs(ratio - 1) > 0.1) fail_msg("trial %d, %s: %.3f of the flow", trial, settings, ratio);
        worst = fmax(worst, fabs(ratio - 1));
    }
    print_message("48 emitters: the worst is off by %.1f%%\n", 100 * worst);
}

static void only_the_open_part_of_an_emitter_flows(void **state)
{
    static const char scene[] = "[domain]\nsize = 1 1\ncells = 40\n[water]\n[emitter]\nvelocity = 1 0\n";
    /* Through a wall, out of an obstacle, and half under the floor. */
    assert_near(flow_of(scene, "emitter.box=-0.3 0.5 0.06 0.7", 0.3), 0.2, 0.02);
    assert_near(flow_of(scene, "emitter.sphere=0.3 0.6 0.1;obstacle.box=0 0.4 0.3 0.8", 0.3), 0.2, 0.02);
    assert_near(flow_of(scene, "emitter.box=0.1 -0.1 0.2 0.1", 0.3), 0.1, 0.01);
}

/* The jet is what enters: all of it crosses a line downstream, at the emitter's speed. */
static void a_thin_emitter_makes_a_jet(void **state)
{
    World *world = open_world("[domain]\nsize = 2 1\ncells = 64\ngravity = 0 0\n[water]\n[emitter]\n"
                              "box = 0.2 0.4 0.205 0.6\nvelocity = 1 0\n",
                              NULL, 0);
    run_until(world, 1.5);
    const Field fill = read_field(world, FIELD_FILL);
    double width = 0;
    for (int x = 16; x < 32; x++) width += column_depth(&fill, x, 0) / 32 / 16;
    assert_near(width, 0.2, 0.02);
    free(fill.values);
    world_destroy(world);
}

/* Without gravity all of a jet keeps the emitter's velocity, even if a wall backs its one layer of cells. */
static void a_jet_leaves_a_wall_at_its_speed(void **state)
{
    World *world = open_world("[domain]\nsize = 2 1\ncells = 64\ngravity = 0 0\n[water]\n[emitter]\n"
                              "box = 0 0.44 0.03 0.56\nvelocity = 1 0\n",
                              NULL, 0);
    run_until(world, 1);
    const Field fill = read_field(world, FIELD_FILL);
    assert_near(centre_of(&fill, 0) / 32, 0.5, 0.1);
    free(fill.values);
    world_destroy(world);
}

static void a_fast_emitter_leaves_an_unbroken_trail(void **state)
{
    /* It crosses about seven cells in a step. */
    World *world = open_world("[domain]\nsize = 4 1\ncells = 128\ngravity = 0 0\n[water]\n[emitter]\n[keyframes]\n"
                              "parameter = emitter.sphere\neasing = linear\n"
                              "keys = 0: 0.2 0.2 0.03 | 0.14: 3.8 0.8 0.03\n",
                              NULL, 0);
    run_until(world, 0.16);
    const Field fill = read_field(world, FIELD_FILL);
    for (int x = 7; x < 121; x++) assert_between(column_depth(&fill, x, 0), 0.9, 4);
    free(fill.values);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_emitter_gives_its_speed_times_its_area),
        cmocka_unit_test(only_the_open_part_of_an_emitter_flows),
        cmocka_unit_test(a_thin_emitter_makes_a_jet),
        cmocka_unit_test(a_jet_leaves_a_wall_at_its_speed),
        cmocka_unit_test(a_fast_emitter_leaves_an_unbroken_trail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

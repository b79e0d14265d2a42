/* The eddies and the fire that are finer than the velocity's cells. */
#include <stdlib.h>

#include "core/base/numbers.h"
#include "support/fluid.h"

#define FIRE                                                                                                           \
    "[smoke]\ndye_cells = 48\ntime_step = 1/60\nvorticity = 2\n[emitter]\nfuel = 1\ntemperature = 900\ndye = 1 1 1\n"
#define FLAT_FIRE "[domain]\nsize = 1 1\ncells = 16\n" FIRE "sphere = 0.45 0.2 0.12\n"
#define DEEP_FIRE "[domain]\nsize = 1 1 1\ncells = 16\n" FIRE "sphere = 0.45 0.2 0.5 0.12\n"
#define DETAIL "smoke.turbulence=1.5;fire.detail=on"

/* A soft blob that reaches across the edge of a jet. */
#define BLOB                                                                                                           \
    "[domain]\nsize = 1 1\ncells = 32\nwalls = periodic\n[smoke]\ndye_cells = 192\ntime_step = 1/60\n"                 \
    "advection = cubic\n[fill blob]\nsphere = 0.5 0.5 0.2\nfeather = 0.1\ndye = 1 1 1\n"
#define SHEAR "fill.jet.box=-1 0.5 2 0.95;fill.jet.feather=0.2;fill.jet.velocity=0.25 0"

static void detail_leaves_the_coarse_flow_as_it_was(void **state)
{
    const char *const scenes[] = {FLAT_FIRE, DEEP_FIRE};
    const FieldName coarse[] = {FIELD_VELOCITY, FIELD_TEMPERATURE, FIELD_FUEL};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *plain = open_world(scenes[i], NULL, 0), *detailed = open_world(scenes[i], DETAIL, 0);
        run_steps(plain, 40);
        run_steps(detailed, 40);
        assert_true(world_speed(plain) > 0.3);
        for (int k = 0; k < COUNT_OF(coarse); k++)
            assert_true(same_bits(read_field(plain, coarse[k]), read_field(detailed, coarse[k])));
        assert_false(same_bits(read_field(plain, FIELD_DYE), read_field(detailed, FIELD_DYE)));
        world_destroy(plain);
        world_destroy(detailed);
    }
}

static Field dye_after(const char *settings, int steps)
{
    World *world = open_world(BLOB, settings, 0);
    run_steps(world, steps);
    const Field dye = read_field(world, FIELD_DYE);
    world_destroy(world);
    return dye;
}

static double difference_after(const char *settings, const char *other_settings, int steps)
{
    const Field one = dye_after(settings, steps), other = dye_after(other_settings, steps);
    const double difference = largest_difference(&one, &other);
    free(one.values);
    free(other.values);
    return difference;
}

/* Noise that was fixed in space, or changed with time alone, would ripple a blob that rests or drifts. */
static void detail_does_not_swim(void **state)
{
#define DRIFT "fill.all.box=-1 -1 2 2;fill.all.velocity=0.2 0.1"
    assert_between(difference_after("smoke.turbulence=3", NULL, 60), 0, 1 / 255.0);
    assert_between(difference_after(DRIFT ";smoke.turbulence=3", DRIFT, 60), 0, 1 / 255.0);
    assert_between(difference_after(SHEAR ";smoke.turbulence=3", SHEAR, 60), 0.1, 1);
}

/* A set of noise that was renewed at its full weight would jerk the dye: its second difference in time would leap at
 * that step. So no step's may be twice the mean of the two around it. */
static void detail_does_not_flicker(void **state)
{
    enum { STEPS = 60 };
    World *world = open_world(BLOB, SHEAR ";smoke.turbulence=3", 0);
    Field frames[3] = {0};
    double jerks[STEPS] = {0};
    for (int step = 0; step < STEPS; step++) {
        run_steps(world, 1);
        free(frames[0].values);
        frames[0] = frames[1];
        frames[1] = frames[2];
        frames[2] = read_field(world, FIELD_DYE);
        for (size_t at = 0; step >= 2 && at < 3 * field_cell_count(&frames[2]); at++)
            jerks[step] += fabsf(frames[0].values[at] - 2 * frames[1].values[at] + frames[2].values[at]);
    }
    for (int step = 3; step < STEPS - 1; step++) assert_between(jerks[step], 1e-6, jerks[step - 1] + jerks[step + 1]);
    for (int i = 0; i < 3; i++) free(frames[i].values);
    world_destroy(world);
}

static void a_checkpoint_keeps_detail_and_paint(void **state)
{
    const char *const cases[][2] = {{FLAT_FIRE, DETAIL},
                                    {DEEP_FIRE, DETAIL},
                                    {BLOB, SHEAR ";layer.dye.blend=pigment;fill.blob.dye=0.8 0.1 0.1;paint.bleed=0.03;"
                                                 "paint.drying=0.3;paint.edges=5;paint.shimmer=1"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Scene *origin = load_scene(cases[i][0], cases[i][1]);
        World *whole = open_world(cases[i][0], cases[i][1], 0), *resumed = open_world(cases[i][0], cases[i][1], 0);
        run_steps(whole, 17);
        pass_checkpoint(whole, origin, false);
        pass_checkpoint(resumed, origin, true);
        run_steps(whole, 15);
        run_steps(resumed, 15);
        assert_true(same_bits(read_field(whole, FIELD_DYE), read_field(resumed, FIELD_DYE)));
        world_destroy(whole);
        world_destroy(resumed);
        free(origin);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(detail_leaves_the_coarse_flow_as_it_was),
        cmocka_unit_test(detail_does_not_swim),
        cmocka_unit_test(detail_does_not_flicker),
        cmocka_unit_test(a_checkpoint_keeps_detail_and_paint),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* A small case of every kernel of the grid solver and its drawing. The vector widths must agree. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "sim/grid/fields.h"
#include "support/stage.h"

static const int widths[] = {1, 8, 16};

typedef struct {
    Field velocity, dye, temperature;
    Picture picture;
} Outcome;

static Outcome play(const char *source, const char *settings, int lanes, bool with_camera)
{
    World *world = open_world(source, settings, lanes);
    for (int frame = 0; frame < 2 && with_camera; frame++)
        show_camera_picture(world, camera_picture(24, 18, frame, 1), 0.1 * frame);
    world_stroke(world, (Stroke){{-0.1F, 0.2F}, {0.6F, 1.1F}, 0.5F, 0.3F, 1});
    run_steps(world, 1);
    Error error;
    if (!with_camera) assert_ok(world_change_quality(world, (Quality){1.5, 1.5, 1, 1}, &error), error);
    const Outcome outcome = {read_field(world, FIELD_VELOCITY), read_field(world, FIELD_DYE),
                             read_field(world, levelset_of(world) ? FIELD_FILL : FIELD_TEMPERATURE),
                             draw_world(world, 48, 32, false)};
    world_destroy(world);
    return outcome;
}

static void release(Outcome *outcome)
{
    free(outcome->velocity.values);
    free(outcome->dye.values);
    free(outcome->temperature.values);
    free(outcome->picture.rgba);
}

static void check_widths_agree(const char *source, const char *settings, bool with_camera)
{
    Outcome narrow = play(source, settings, widths[0], with_camera);
    assert_true(field_sum(&narrow.dye, 2) > 0);
    /* Oclgrind misreads the vector masks of the kernels for obstacles, so there it only watches a wide run for bad
     * addresses and races. */
    Scene *scene = load_scene(source, settings);
    const bool trusts_wide = !scene->obstacles.count || !strstr(shared_compute(1)->device.name, "Oclgrind");
    free(scene);
    for (int i = 1; i < COUNT_OF(widths); i++) {
        Outcome wide = play(source, settings, widths[i], with_camera);
        if (!trusts_wide) {
            release(&wide);
            continue;
        }
        /* The widths differ only by the round-off of one step. */
        assert_between(largest_difference(&narrow.velocity, &wide.velocity), 0, 5e-5);
        assert_between(largest_difference(&narrow.dye, &wide.dye), 0, 5e-5);
        assert_between(largest_difference(&narrow.temperature, &wide.temperature), 0, 0.005);
        for (size_t byte = 0; byte < picture_bytes(&wide.picture); byte++)
            assert_near(wide.picture.rgba[byte], narrow.picture.rgba[byte], 2);
        release(&wide);
    }
    release(&narrow);
}

static void widths_agree_with_walls_and_parts(void **state)
{
    check_widths_agree(
        "everything.ini",
        "domain.cells=17;smoke.dye_cells=21;smoke.pressure_cycles=2;tracers.count=20;view.shading=1;layer.dye.strength="
        "1;layer.vorticity.strength=0.2;layer.velocity.strength=0.2;layer.tracers.strength=0.5",
        true);
}

static void widths_agree_across_periodic_walls(void **state)
{
    check_widths_agree(
        "[domain]\nsize = 1 0.3\ncells = 19\nwalls = periodic\n[smoke]\nadvection = cubic\ntime_step = 0.1\nviscosity "
        "= 0.001\npressure_cycles = 2\n[fill]\nbox = 0 0 0.4 0.2\nvelocity = -3 2\ndye = 1 0 1\n",
        "layer.pressure.strength=0.5;layer.dye.strength=1", false);
}

static void widths_agree_on_a_3d_fire_with_a_moving_solid(void **state)
{
    check_widths_agree(
        "[domain]\nsize = 1 0.5 0.3\ncells = 10\n[wall top]\ntype = open\n"
        "[smoke]\nadvection = cubic\ntime_step = 0.05\npressure_cycles = 1\nvorticity = 1\ndye_cells = 12\n"
        "[fill]\nbox = 0 0 0 0.4 0.3 0.3\nfuel = 1\ntemperature = 900\ndye = 0 0 0.2\n"
        "[obstacle]\nbox = 0.6 0.1 0 0.9 0.2 0.3\nspin = 90\n[particles]\ncount = 9\n"
        "[layer dye]\n[layer temperature]\n[layer velocity]\n[look]\nslice_at = 0\n",
        NULL, true);
}

static void widths_agree_on_a_level_set(void **state)
{
    check_widths_agree(
        "[domain]\nsize = 1 0.4 0.3\ncells = 10\n[wall right]\ntype = open\n"
        "[levelset]\ntime_step = 0.02\npressure_cycles = 1\nadvection = corrected-map\n[stir]\nforce = 0.2\n"
        "[fill]\nbox = 0 0 0 0.53 0.23 0.3\ndye = 0 0 0.2\n[obstacle]\nsphere = 0.6 0.1 0.1 0.12\n",
        NULL, true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(widths_agree_with_walls_and_parts),
        cmocka_unit_test(widths_agree_across_periodic_walls),
        cmocka_unit_test(widths_agree_on_a_3d_fire_with_a_moving_solid),
        cmocka_unit_test(widths_agree_on_a_level_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Strokes, the mirror, tracers and the public functions. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "support/stage.h"
#include "undine/undine.h"

static const char still[] = "[domain]\nsize = 1.6 0.9\ncells = 96\n[stir]\nradius = 0.1\npalette = 1 1 1\n";

static Field play_everything(World *world)
{
    world_stroke(world, (Stroke){{0.2F, 0.3F}, {0.5F, 0.4F}, 0.2F, 0, 1});
    run_steps(world, 30);
    return read_field(world, FIELD_DYE);
}

static void the_same_calls_give_the_same_bits_after_nan_too(void **state)
{
    World *first = open_world("everything.ini", NULL, 0), *second = open_world("everything.ini", NULL, 0);
    Error error;
    double speed;
    const float poison = NAN;
    compute_write(second->compute, mac_of(second)->velocity, sizeof(float) * grid_index(&mac_of(second)->grid, 9, 9, 0),
                  sizeof poison, &poison);
    for (int step = 0; step < 5; step++) {
        assert_ok(world_step(second, &error), error);
        assert_false(world_max_speed(second, &speed, &error));
        assert_contains(error.message, "NaN");
    }
    assert_ok(world_reset(second, &error), error);
    assert_true(same_bits(play_everything(first), play_everything(second)));
    world_destroy(first);
    world_destroy(second);
}

/* One stroke across the middle, cut into pieces. */
static Field stroke_in_pieces(int pieces, const char *settings, FieldName name)
{
    World *world = open_world(still, settings, 0);
    const float piece = 0.6F / (float)pieces;
    for (int i = 0; i < pieces; i++)
        world_stroke(world,
                     (Stroke){{0.2F + piece * (float)i, 0.5F}, {0.2F + piece * (float)(i + 1), 0.5F}, piece, 0, 1});
    run_steps(world, 1);
    const Field field = read_field(world, name);
    world_destroy(world);
    return field;
}

static void a_fast_stroke_is_a_line_however_it_is_cut(void **state)
{
    const Field whole = stroke_in_pieces(1, NULL, FIELD_DYE), cut = stroke_in_pieces(37, NULL, FIELD_DYE);
    for (int i = 0; i <= 50; i++) assert_between(field_between(&whole, 0.27 + i * 0.009, 0.5, 0), 0.95, 1);
    assert_near(field_between(&whole, 0.5, 0.7, 0), 0, 0);
    assert_between(largest_difference(&whole, &cut), 0, 0.005);
    free(whole.values);
    free(cut.values);
}

static void a_strokes_force_ignores_the_resolution(void **state)
{
    const Field coarse = stroke_in_pieces(1, NULL, FIELD_VELOCITY),
                fine = stroke_in_pieces(1, "domain.cells=288", FIELD_VELOCITY);
    const double speed = field_between(&fine, 0.5, 0.5, 0);
    assert_between(speed, 1, 1.6);
    assert_near(field_between(&coarse, 0.5, 0.5, 0), speed, 0.01 * speed);
    free(coarse.values);
    free(fine.values);
}

static void violent_strokes_neither_pile_up_nor_blow_up(void **state)
{
    World *world = open_world("ink", "domain.cells=64;smoke.dye_cells=128", 0);
    uint32_t seed = 5;
    for (int step = 0; step < 300; step++) {
        for (int i = 0; i < 8; i++) {
            float at[4];
            for (int k = 0; k < 4; k++) at[k] = random_between(&seed, -0.5F, 1.5F);
            world_stroke(world, (Stroke){{at[0], at[1]}, {at[2], at[3]}, i ? 1e-3F : 0, at[0], 1});
        }
        run_steps(world, 1);
    }
    assert_between(smoke_max_speed(smoke_of(world)), 1, 60);
    const Field dye = read_field(world, FIELD_DYE);
    for (size_t i = 0; i < 3 * field_cell_count(&dye); i++)
        assert_between(dye.values[i], -1e-6, world->scene->stir.dye * 1.001);
    free(dye.values);
    world_destroy(world);
}

static void idle_brushes_start_at_once_and_give_way(void **state)
{
    const char *settings = "idle.brushes=3;idle.delay=1;idle.period=0.5";
    World *alone = open_world(still, settings, 0), *visited = open_world(still, settings, 0);
    run_seconds(alone, 0.25);
    assert_true(smoke_max_speed(smoke_of(alone)) > 0.2);
    world_stroke(visited, (Stroke){{5, 5}, {5, 5}, 0, 0, 0});
    run_seconds(visited, 0.95);
    assert_near(smoke_max_speed(smoke_of(visited)), 0, 0);
    run_seconds(visited, 0.5);
    assert_true(smoke_max_speed(smoke_of(visited)) > 0.2);
    world_destroy(alone);
    world_destroy(visited);
}

static double push_of_camera(const char *settings, int shift, float gain)
{
    World *world = open_world(still, settings, 0);
    show_camera_picture(world, camera_picture(320, 180, 0, 1), 0);
    show_camera_picture(world, camera_picture(320, 180, shift, gain), 0.1);
    run_steps(world, 8);
    const Field velocity = read_field(world, FIELD_VELOCITY);
    const double push = shift ? field_between(&velocity, 0.5, 0.5, 0) : smoke_max_speed(smoke_of(world));
    free(velocity.values);
    world_destroy(world);
    return push;
}

static void what_moves_before_the_camera_pushes(void **state)
{
    const double mover = 4 * 0.005 / 0.1; /* m/s */
    assert_between(push_of_camera(NULL, 4, 1), -1.05 * mover, -0.5 * mover);
    assert_between(push_of_camera("camera.flip=off", 4, 1), 0.5 * mover, 1.05 * mover);
    assert_near(push_of_camera(NULL, 0, 0.6F), 0, 0);
}

static void the_picture_is_flipped_cropped_and_blended(void **state)
{
    World *world = open_world(still, "camera.blend=2", 0);
    run_steps(world, 1);
    Picture tall = {2, 4, calloc(32, 1)};
    for (int row = 0; row < 4; row++) tall.rgba[8 * row + (row < 2 ? 0 : 2)] = 188; /* left: red above blue */
    show_camera_picture(world, tall, 0);
    run_seconds(world, 0.5);
    const Field dye = read_field(world, FIELD_DYE);
    const double full = srgb_to_linear(188 / 255.0) * (1 - exp(-1));
    assert_near(field_between(&dye, 0.9, 0.99, 0), full, 1e-4);
    assert_near(field_between(&dye, 0.9, 0.01, 2), full, 1e-4);
    assert_near(field_between(&dye, 0.9, 0.7, 2), full * (0.5 - 0.2 * 1.125), 1e-4); /* pixels stay square */
    assert_near(field_between(&dye, 0.1, 0.99, 0), 0, 1e-6);
    free(dye.values);
    world_destroy(world);
}

static void tracers_ride_the_flow(void **state)
{
    World *world = open_world(
        still, "domain.walls=periodic;fill.box=0 0 2 1;fill.velocity=0.8 -0.18;tracers.count=256;tracers.lifetime=1e6",
        0);
    float before[2][256], after[2][256];
    compute_read(world->compute, world->particles.tracers.state, 0, sizeof before, before);
    run_seconds(world, 0.5);
    compute_read(world->compute, world->particles.tracers.state, 0, sizeof after, after);
    for (int i = 0; i < 256; i++) {
        assert_near(remainder(after[0][i] - before[0][i], 1), 0.25, 1e-5);
        assert_near(remainder(after[1][i] - before[1][i], 1), -0.1, 1e-5);
    }
    world_destroy(world);
}

static void the_public_functions_stir_and_refuse(void **state)
{
    undine_world *world;
    undine_message message;
    assert_int_equal(undine_world_create(&world, "inc", NULL, -1, &message), UNDINE_BAD_INPUT);
    assert_contains(message.text, "did you mean \"ink\"");
    assert_int_equal(undine_world_step(world, NULL), UNDINE_BAD_INPUT);
    const char *const settings[] = {"domain.cells=32", "smoke.dye_cells=32", "idle.brushes=0", NULL};
    assert_int_equal(undine_world_create(&world, "ink", settings, -1, &message), UNDINE_OK);
    assert_int_equal(undine_world_set(world, "stir.force=1", NULL), UNDINE_OK);
    assert_int_equal(undine_world_stroke(world, NAN, 0, 0, 0, 0, 0, NULL), UNDINE_BAD_INPUT);
    assert_int_equal(undine_world_stroke(world, 0.5F, 0.9F, 0.5F, 0.1F, 1, 0, NULL), UNDINE_OK);
    assert_int_equal(undine_world_step(world, NULL), UNDINE_OK);
    assert_near(undine_world_time(world), 1.0 / 60, 1e-12);

    int shape[4];
    float velocity[18][32][2];
    assert_int_equal(undine_world_read(world, "velocity", shape, velocity[0][0], 5, NULL), UNDINE_BAD_INPUT);
    assert_true(shape[0] == 32 && shape[1] == 18 && shape[2] == 1 && shape[3] == 2);
    assert_int_equal(undine_world_read(world, "velocity", shape, velocity[0][0], sizeof velocity / sizeof(float), NULL),
                     UNDINE_OK);
    assert_true(velocity[9][16][1] > 0.3);
    undine_world_destroy(&world);
    assert_null(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_same_calls_give_the_same_bits_after_nan_too),
        cmocka_unit_test(a_fast_stroke_is_a_line_however_it_is_cut),
        cmocka_unit_test(a_strokes_force_ignores_the_resolution),
        cmocka_unit_test(violent_strokes_neither_pile_up_nor_blow_up),
        cmocka_unit_test(idle_brushes_start_at_once_and_give_way),
        cmocka_unit_test(what_moves_before_the_camera_pushes),
        cmocka_unit_test(the_picture_is_flipped_cropped_and_blended),
        cmocka_unit_test(tracers_ride_the_flow),
        cmocka_unit_test(the_public_functions_stir_and_refuse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* A world whose domain follows its screen, and saved input of one. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/api/handles.h"
#include "sim/world/measures.h"
#include "support/commands.h"
#include "support/stage.h"

#define DOMAIN "[domain]\nsize = 1.6 0.9\nshape = screen\ncells = 48\n"
#define DISC "[fill]\nsphere = 25% 75% 0.2\ndye = 1 1 1\n"
#define POOL "[fill]\nbox = left bottom right 40%\n"

static void set_screen(World *world, double aspect)
{
    Error error;
    assert_ok(world_set_screen(world, aspect, &error), error);
}

static double mean_of(World *world, FieldName name, double centre[2])
{
    const Field field = read_field(world, name);
    double in_cells[3];
    field_centre(&field, 0, in_cells);
    for (int axis = 0; axis < 2; axis++) centre[axis] = in_cells[axis] / field.cells[axis];
    const double mean = field_sum(&field, 0) / (double)field_cell_count(&field);
    free(field.values);
    return mean;
}

/* Each change may move the fluid by half a cell of the 19 that the short side has at least. */
static void each_solver_keeps_its_fluid_through_resizes(void **state)
{
    (void)state;
    static const struct {
        const char *scene;
        FieldName field;
    } cases[] = {{DOMAIN "[smoke]\ndye_cells = 96\n" DISC, FIELD_DYE},
                 {DOMAIN "[levelset]\n" POOL, FIELD_FILL},
                 {DOMAIN "[water]\nkeep_level = 0.1\n" POOL, FIELD_FILL}};
    uint32_t seed = 4;
    for (int i = 0; i < COUNT_OF(cases); i++) {
        World *world = open_world(cases[i].scene, NULL, 0);
        run_seconds(world, 0.05);
        double first[2], now[2];
        const double share = mean_of(world, cases[i].field, first);
        for (int trial = 0; trial < 5; trial++) {
            const double aspect = trial == 0 ? 9.0 / 16 : trial == 1 ? 32.0 / 9 : random_between(&seed, 0.56F, 3.56F);
            set_screen(world, aspect);
            assert_near(world->scene->domain.size.at[0] / world->scene->domain.size.at[1], aspect, 0.003 * aspect);
            run_seconds(world, 0.1);
            assert_near(mean_of(world, cases[i].field, now), share, 0.03 * share);
            for (int axis = 0; axis < 2; axis++) assert_near(now[axis], first[axis], 0.5 / 19);
            /* A pool at rest stays so, but for ripples far slower than a wave, which has 2 m/s. */
            assert_between(world_speed(world), 0, 0.4);
        }
        world_destroy(world);
    }
}

static void all_that_is_in_the_domain_goes_with_it(void **state)
{
    (void)state;
    World *world = open_world(DOMAIN "[smoke]\n[obstacle]\nsphere = right-0.2 centre 0.1\n[particles]\ncount = 500\n"
                                     "spring = 5\n[stir]\ndye = 0\nradius = 0.1\n",
                              NULL, 0);
    world_stroke(world, (Stroke){{0.25F, 0.25F}, {0.25F, 0.25F}, .seconds = 1, .tool = TOOL_WALL});
    run_steps(world, 2);
    set_screen(world, 0.5);
    run_steps(world, 2);
    assert_near(world->shapes->obstacles[0].centre[0], 0.7, 1e-6);
    assert_near(world->shapes->obstacles[0].centre[1], 0.9, 1e-6);
    assert_near(world_speed(world), 0, 1e-6); /* the obstacle's leap has stirred nothing */
    const Picture *painting = world_painting(world);
    assert_true(painting->height == 2 * painting->width && pixel_at(painting, 0.25, 0.25)[3] == 255 &&
                pixel_at(painting, 0.75, 0.75)[3] == 0);
    float heights[CLOUD_ROW], highest = 0;
    compute_read(world->compute, world->particles.clouds[0].state, cloud_index(0, PLANE_POSITION + 1) * sizeof(float),
                 sizeof heights, heights);
    for (int i = 0; i < CLOUD_ROW; i++) highest = fmaxf(highest, heights[i]);
    assert_between(highest, 1.7, 1.8);
    world_destroy(world);
}

static void a_floating_body_stays_afloat(void **state)
{
    (void)state;
    World *world = open_world(DOMAIN "[water]\n" POOL "[obstacle]\nsphere = 1.2 0.36 0.12\ndensity = 500\n", NULL, 0);
    /* One resize falls while the bodies' poses are being read, and one does not. */
    for (int steps = 41; steps <= 45; steps += 4) {
        run_steps(world, steps - (int)(world->steps % 8));
        set_screen(world, steps == 41 ? 9.0 / 16 : 16.0 / 9);
        run_seconds(world, 0.3);
        const double *size = world->scene->domain.size.at;
        assert_near(world->shapes->obstacles[0].centre[0], 0.75 * size[0], 0.12);
        assert_near(world->shapes->obstacles[0].centre[1], 0.4 * size[1], 0.12);
    }
    world_destroy(world);
}

static void a_checkpoint_holds_the_shape(void **state)
{
    (void)state;
    Scene *origin = load_scene(DOMAIN "[smoke]\n" DISC "velocity = 1 0\n", NULL);
    Error error;
    World *worlds[2] = {world_create(shared_compute(0), origin, &error),
                        world_create(shared_compute(0), origin, &error)};
    run_steps(worlds[0], 3);
    set_screen(worlds[0], 0.7);
    for (int i = 0; i < 2; i++) pass_checkpoint(worlds[i], origin, i == 1);
    for (int i = 0; i < 2; i++) run_steps(worlds[i], 3);
    assert_true(same_bits(read_field(worlds[0], FIELD_DYE), read_field(worlds[1], FIELD_DYE)));
    for (int i = 0; i < 2; i++) world_destroy(worlds[i]);
    free(origin);
}

static void reshaped_water_is_saved_and_loaded_in_any_order(void **state)
{
    (void)state;
    const char *scene = scratch_file("pool.ini", DOMAIN "[water]\n" POOL);
    const char *paths[2] = {scratch_path("tall.state"), scratch_path("wide.state")};
    undine_world *saved = NULL, *loaded;
    undine_message message;
    for (int i = 0; i < 2; i++) {
        undine_world_destroy(&saved);
        assert_int_equal(undine_world_create(&saved, scene, NULL, -1, NULL), UNDINE_OK);
        run_steps(saved->world, 5);
        assert_int_equal(undine_world_set_screen(saved, i ? 3 : 0.6, NULL), UNDINE_OK);
        assert_int_equal(undine_world_save(saved, paths[i], NULL, &message), UNDINE_BAD_INPUT);
        assert_contains(message.text, "until it has stepped");
        run_steps(saved->world, 1);
        assert_int_equal(undine_world_save(saved, paths[i], NULL, NULL), UNDINE_OK);
    }
    assert_int_equal(undine_world_create(&loaded, scene, NULL, -1, NULL), UNDINE_OK);
    for (int i = 0; i < 2; i++) assert_int_equal(undine_world_load(loaded, paths[i], NULL), UNDINE_OK);
    run_steps(saved->world, 20);
    run_steps(loaded->world, 20);
    assert_true(same_bits(read_field(saved->world, FIELD_VELOCITY), read_field(loaded->world, FIELD_VELOCITY)));
    undine_world_destroy(&saved);
    undine_world_destroy(&loaded);
}

static void a_disc_is_round_and_bars_have_the_background(void **state)
{
    (void)state;
    static const int sizes[][2] = {{90, 160}, {320, 90}};
    World *world =
        open_world(DOMAIN "[smoke]\ndye_cells = 192\n" DISC "[view]\nbackground = #204080\ndither = off\n", NULL, 0);
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        const int width = sizes[i][0], height = sizes[i][1];
        set_screen(world, (double)width / height);
        Picture picture = draw_world(world, width, height, false);
        int across = 0, down = 0;
        for (int x = 0; x < width; x++) across += pixel_at(&picture, (x + 0.5) / width, 0.25)[0] > 188;
        for (int y = 0; y < height; y++) down += pixel_at(&picture, 0.25, (y + 0.5) / height)[0] > 188;
        assert_near(across, 40, 2);
        assert_near(down, 40, 2);
        free(picture.rgba);
        picture = draw_world(world, height, width, false);
        for (int k = 0; k < 3; k++) assert_near(pixel_at(&picture, 0.01, 0.01)[k], 0x20 << k, 1);
        free(picture.rgba);
    }
    world_destroy(world);
}

/* The replay's first frames show that it starts in the saved shape, and the last that it follows the resize. */
static void a_replay_has_the_saved_shapes_at_any_size(void **state)
{
    (void)state;
    scratch_file("disc.ini", DOMAIN "[smoke]\n" DISC "[idle]\nbrushes = 2\ndelay = 0\n");
    expect_run(0, "",
               "undine render disc.ini --size 36x64 --seconds 0.2 --fps 10 --save-input a.txt -o a.mkv && "
               "undine render --replay a.txt --size 36x64 --fps 10 -o b.mkv && for f in a b; do "
               "ffmpeg -v error -i $f.mkv -f framemd5 $f.md5; done && cmp a.md5 b.md5");
    expect_run(0, "406,720", "undine render --replay a.txt --fps 5 -o c.mkv && " PROBE "width,height c.mkv");
    expect_run(0, "0.5625\n2\n",
               "sed -i 's/^12 end/6 screen 2\\n&/' a.txt && undine render --replay a.txt --size 64x16 --fps 10 "
               "--save-input d.txt -o d.mkv && awk '/^[0-9]+ (scene|screen)/ {print $NF}' d.txt");
    expect_run(0, "(27, 48",
               "undine bake disc.ini --seconds 0.1 --fps 10 --fields dye -o baked && "
               "head -c 100 $(find baked -name '*.npy' | head -1) | strings");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_solver_keeps_its_fluid_through_resizes),
        cmocka_unit_test(all_that_is_in_the_domain_goes_with_it),
        cmocka_unit_test(a_floating_body_stays_afloat),
        cmocka_unit_test(a_checkpoint_holds_the_shape),
        cmocka_unit_test(reshaped_water_is_saved_and_loaded_in_any_order),
        cmocka_unit_test(a_disc_is_round_and_bars_have_the_background),
        cmocka_unit_test(a_replay_has_the_saved_shapes_at_any_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The rungs above `high`, and the rungs that are remembered from one run to the next. */
#include <math.h>
#include <stdlib.h>

#include "app/runtime/remembered_quality.h"
#include "app/runtime/show.h"
#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/scene/presets.h"
#include "core/scene/screen_shape.h"
#include "support/commands.h"
#include "support/fluid.h"

static const int largest_picture[2] = {LARGEST_PICTURE_WIDTH, LARGEST_PICTURE_HEIGHT};

/* The caller frees it. */
static Scene *scene_at(const Scene *written, int rung, const int picture[2])
{
    Error error;
    Scene *acting = scene_clone(written, &error);
    assert_ok(acting, error);
    quality_apply(acting, written, quality_for_scene(written, rung, picture));
    return acting;
}

static int particles_of(const Scene *scene)
{
    int most = 0;
    for (int i = 0; i < scene->cloud_count; i++) most = max_int(most, scene->clouds[i].count);
    return most;
}

static void every_preset_climbs_in_small_steps_to_its_top(void **state)
{
    Preset preset;
    for (int i = 0; preset_at(i, &preset); i++) {
        Scene *written = load_scene(preset.name, NULL), *below = scene_at(written, RUNG_HIGH, largest_picture);
        assert_int_equal(below->spray.count, written->spray.count);
        assert_near(below->smoke.vorticity, written->smoke.vorticity, 0);
        for (int rung = RUNG_HIGH + 1; rung < RUNGS; rung++) {
            const Quality quality = quality_for_scene(written, rung, largest_picture);
            assert_between(fmax(fmax(quality.cells, quality.dye_cells), quality.particles), 1, 100);
            Scene *above = scene_at(written, rung, largest_picture);
            assert_between(above->domain.cells, below->domain.cells, 1.2 * below->domain.cells + 18);
            assert_between(above->smoke.dye_cells, below->smoke.dye_cells, 1.2 * below->smoke.dye_cells + 18);
            assert_between(particles_of(above), particles_of(below), 1.45 * particles_of(below) + 2);
            assert_between(above->spray.count, below->spray.count, 2e6);
            free(below);
            below = above;
        }
        const bool is_flat = written->dimensions == 2, is_fixed = scene_has(written, FLUID_FIXED_GRID);
        assert_int_equal(below->domain.cells, is_fixed  ? written->domain.cells
                                              : is_flat ? 3 * written->domain.cells
                                                        : 256);
        if (is_flat && written->smoke.dye_cells > written->domain.cells) assert_int_equal(below->smoke.dye_cells, 3840);
        if (particles_of(written) >= 10000) assert_between(particles_of(below), 1e6, MAX_PARTICLES);
        free(below);
        free(written);
    }
}

static void the_librarys_refinement_changes_only_the_counts(void **state)
{
    for (int keeps_look = 0; keeps_look < 2; keeps_look++) {
        Scene *written = load_scene("ink", NULL), *acting = load_scene("ink", NULL);
        quality_apply(acting, written, (Quality){6, 1, 1, 1, keeps_look});
        assert_true(written->smoke.vorticity > 0);
        assert_near(acting->smoke.vorticity, written->smoke.vorticity / (keeps_look ? 8 : 1), 1e-12);
        free(written);
        free(acting);
    }
}

static void the_dye_has_a_cell_for_each_pixel_up_to_4k(void **state)
{
    static const int cases[][3] = {
        {2560, 1440, 2560}, {3440, 1440, 2560}, {7680, 4320, 3840}, {640, 360, 1920}, {2160, 3840, 2160}};
    Scene *written = load_scene("ink", "view.fit=contain;domain.shape=written");
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Scene *top = scene_at(written, RUNG_ULTRA, cases[i]);
        assert_int_equal(top->smoke.dye_cells, cases[i][2]);
        free(top);
    }
    free(written);
}

/* To within the rounding of the written count to a multiple of 16. */
static void so_has_that_of_a_domain_in_the_screens_shape(void **state)
{
    static const int cases[][2] = {{3840, 1080}, {2160, 3840}, {3440, 1440}};
    Scene *written = load_scene("ink", NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Scene *top = scene_at(written, RUNG_ULTRA, cases[i]);
        top->screen_aspect = (double)cases[i][0] / cases[i][1];
        scene_fit_screen(top);
        assert_near(top->smoke.dye_cells / fmax(cases[i][0], cases[i][1]), 1, 0.01);
        free(top);
    }
    free(written);
}

static void no_particle_shrinks_below_a_pixel(void **state)
{
    Scene *written = load_scene("currents", NULL), *top = scene_at(written, RUNG_ULTRA, (int[]){2560, 1440});
    assert_near(top->clouds->size * sqrt((double)written->clouds->count / top->clouds->count) * 1440, 1, 1e-3);
    free(top);
    free(written);
}

static const char puff[] = "[domain]\nsize = 1 0.5\ncells = 32\n[smoke]\ndye_cells = 64\n"
                           "[fill]\nsphere = 0.5 0.25 0.2\nvelocity = 0.5 0.1\ndye = 1 0.5 0\n";

static void ultra_follows_a_renders_size_and_is_saved_with_the_input(void **state)
{
    scratch_file("puff.ini", puff);
    expect_run(0, " 3 2.5 10 1 2\n",
               "undine render puff.ini --quality ultra --size 160x80 -o puff_%%04d.png --seconds 0.1 --fps 10 "
               "--save-input puff.txt && undine render --replay puff.txt --size 160x80 -o again_%%04d.png --fps 10 && "
               "cmp puff_0001.png again_0001.png && grep '^0 scene' puff.txt");
}

static const Device device = {.name = "a device", .platform = "a platform"};

static void rungs_are_remembered_by_scene_and_device(void **state)
{
    scratch_path("");
    Scene *ink = load_scene("ink", NULL), *restyled = load_scene("ink", "domain.seed=5;view.bloom=1");
    Scene *mirror = load_scene("mirror", NULL);
    const Device other = {.name = "another device", .platform = "a platform"};
    rung_remember(ink, &device, "Intel (Mesa 22)", 9);
    rung_remember(mirror, &device, "Intel (Mesa 22)", 3);
    rung_remember(ink, &device, "Intel (Mesa 22)", 11);
    assert_int_equal(rung_recall(restyled, &device, "Intel (Mesa 25)"), 11);
    assert_int_equal(rung_recall(mirror, &device, "Intel (Mesa 22)"), 3);
    assert_int_equal(rung_recall(ink, &other, "Intel (Mesa 22)"), -1);
    assert_int_equal(rung_recall(ink, &device, "llvmpipe"), -1);

    for (int i = 0; i < MAX_REMEMBERED_RUNGS; i++) {
        assert_int_equal(rung_recall(ink, &device, "Intel"), 11);
        mirror->domain.cells = 1000 + i;
        rung_remember(mirror, &device, "Intel", 1);
    }
    assert_int_equal(rung_recall(ink, &device, "Intel"), -1);
    free(ink);
    free(restyled);
    free(mirror);
}

static void a_damaged_file_is_harmless(void **state)
{
    Error error;
    uint32_t seed = 1;
    const char *path = scratch_path(".state/undine/quality");
    Scene *ink = load_scene("ink", NULL);
    for (int trial = 0; trial < 300; trial++) {
        rung_remember(ink, &device, "", trial % RUNGS);
        assert_int_equal(rung_recall(ink, &device, ""), trial % RUNGS);
        size_t size;
        char *bytes = file_read(path, 1 << 20, &size, &error);
        assert_ok(bytes, error);
        bytes[(int)random_between(&seed, 0, 19)] = "\0\n-9 x\xff"[trial % 7];
        assert_ok(file_write(path, bytes, trial % 3 ? size : (size_t)trial % 20, NULL, 0, &error), error);
        assert_between(rung_recall(ink, &device, ""), -1, RUNG_ULTRA);
        free(bytes);
    }
    assert_int_equal(shell("rm %s && mkdir %s", path, path).status, 0);
    rung_remember(ink, &device, "", 7);
    assert_int_equal(rung_recall(ink, &device, ""), -1);
    assert_int_equal(shell("rmdir %s", path).status, 0);
    free(ink);
}

static void open_show(Show *show, const Options *options, const char *remembers)
{
    Error error;
    assert_ok(show_load(show, options, &error), error);
    show->remembers = remembers;
    assert_ok(show_build(show, &error), error);
}

static void a_window_starts_each_scene_on_its_rung_if_that_fits(void **state)
{
    const Options options = {.operands = {scratch_file("puff.ini", puff)}, .device = DEVICE_AUTOMATIC};
    Show show;
    Error error;
    open_show(&show, &options, "a GPU");
    assert_int_equal(world_scene(show.world)->domain.cells, 32);
    rung_remember(show.first_scene, &show.compute->device, "a GPU", 10);
    assert_ok(show_close(&show, true, &error), error);

    /* A render or a bake has no name to remember under. */
    open_show(&show, &options, NULL);
    assert_int_equal(world_scene(show.world)->domain.cells, 32);
    assert_ok(show_close(&show, true, &error), error);

    open_show(&show, &options, "a GPU");
    assert_int_equal(world_scene(show.world)->domain.cells, 64);
    Scene *unknown = load_scene(puff, "domain.cells=16");
    assert_ok(show_change_scene(&show, unknown, 0, &error), error);
    assert_int_equal(show.adaptive.level, RUNG_HIGH);
    assert_ok(show_change_scene(&show, show.first_scene, 0, &error), error);
    assert_int_equal(show.adaptive.level, 10);

    /* Rung 10 has 4.7 times the cells of the scene as written. */
    const size_t high_bytes = show.compute->held_bytes;
    assert_ok(show_change_scene(&show, unknown, 0, &error), error);
    show.compute->device.memory_bytes = show.compute->held_bytes + high_bytes / 2;
    assert_ok(show_change_scene(&show, show.first_scene, 0, &error), error);
    assert_int_equal(show.adaptive.level, RUNG_MEDIUM);

    /* So does a start. */
    assert_ok(show_change_scene(&show, unknown, 0, &error), error);
    undine_world *world = show_create_first_world(&show, &error);
    assert_ok(world, error);
    assert_int_equal(world_scene(world->world)->domain.cells, 32);
    undine_world_destroy(&world);
    assert_ok(show_close(&show, true, &error), error);
    free(unknown);
}

/* Else a rung that crashes the driver would end every later start. */
static void a_failed_show_forgets_its_high_rung(void **state)
{
    const Options options = {.operands = {scratch_file("puff.ini", puff)}, .device = DEVICE_AUTOMATIC};
    Show show;
    Error error;
    open_show(&show, &options, "a failing GPU");
    rung_remember(show.first_scene, &show.compute->device, "a failing GPU", 10);
    assert_ok(show_close(&show, true, &error), error);
    open_show(&show, &options, "a failing GPU");
    assert_int_equal(show.adaptive.level, 10);
    show_forget_quality(&show);
    assert_int_equal(rung_recall(show.first_scene, &show.compute->device, "a failing GPU"), RUNG_MEDIUM);
    assert_ok(show_close(&show, true, &error), error);
}

static void at_ultra_the_dye_follows_the_windows_size(void **state)
{
    const Options options = {.operands = {scratch_file("puff.ini", puff)},
                             .size = {160, 80},
                             .quality = QUALITY_ULTRA,
                             .device = DEVICE_AUTOMATIC};
    Show show;
    Error error;
    open_show(&show, &options, NULL);
    assert_int_equal(world_scene(show.world)->smoke.dye_cells, 160);
    show.picture_size[0] = 256;
    show.picture_size[1] = 128;
    assert_ok(show_adapt_quality(&show, 5, 1, &error), error);
    assert_int_equal(world_scene(show.world)->smoke.dye_cells, 256);
    assert_ok(show_close(&show, true, &error), error);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_preset_climbs_in_small_steps_to_its_top),
        cmocka_unit_test(the_librarys_refinement_changes_only_the_counts),
        cmocka_unit_test(the_dye_has_a_cell_for_each_pixel_up_to_4k),
        cmocka_unit_test(so_has_that_of_a_domain_in_the_screens_shape),
        cmocka_unit_test(no_particle_shrinks_below_a_pixel),
        cmocka_unit_test(ultra_follows_a_renders_size_and_is_saved_with_the_input),
        cmocka_unit_test(rungs_are_remembered_by_scene_and_device),
        cmocka_unit_test(a_damaged_file_is_harmless),
        cmocka_unit_test(a_window_starts_each_scene_on_its_rung_if_that_fits),
        cmocka_unit_test(a_failed_show_forgets_its_high_rung),
        cmocka_unit_test(at_ultra_the_dye_follows_the_windows_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Adaptive quality on made-up devices, and changes of quality and scene in a show. */
#include <stdlib.h>

#include "app/bench/report.h"
#include "app/runtime/presenter.h"
#include "core/base/numbers.h"
#include "support/commands.h"
#include "support/stage.h"

typedef struct {
    int changes, late_changes, rung;
} Course;

/* Ten minutes of frames, whose cost wanders by a fifth, with a hiccup now and then. */
static Course govern(const double loads[RUNGS], uint32_t *seed)
{
    enum { FRAMES = 18000 };
    AdaptiveQuality adaptive = adaptive_quality_begin(RUNG_MEDIUM);
    Course course = {.rung = RUNG_MEDIUM};
    for (int frame = 0; frame < FRAMES; frame++) {
        const double noise = random_between(seed, 0.8F, 1.2F) * (random_between(seed, 0, 1) < 0.02 ? 5.0F : 1.0F);
        const int rung =
            adaptive_quality_update(&adaptive, loads[course.rung] * noise, fmax(loads[course.rung], 1) / 30, true);
        course.changes += rung != course.rung;
        course.late_changes += rung != course.rung && frame > FRAMES / 20;
        course.rung = rung;
    }
    return course;
}

static void adaptive_quality_finds_a_level_that_fits_and_stays(void **state)
{
    uint32_t seed = 1;
    for (int device = 0; device < 200; device++) {
        double loads[RUNGS] = {expf(random_between(&seed, -5, -0.5F))};
        for (int rung = 1; rung < RUNGS; rung++) loads[rung] = loads[rung - 1] * random_between(&seed, 1.1F, 2.2F);
        const Course course = govern(loads, &seed);
        assert_between(loads[course.rung], 0, 1);
        assert_true(course.rung == RUNGS - 1 || loads[course.rung + 1] > 0.5);
        assert_between(course.changes, 0, 6);
        assert_between(course.late_changes, 0, 2);
    }
}

static void adaptive_quality_comes_back_after_a_busy_spell(void **state)
{
    AdaptiveQuality adaptive = adaptive_quality_begin(RUNG_MEDIUM);
    int lowest = RUNG_MEDIUM;
    for (int frame = 0; frame < 3000; frame++) {
        const double load = 0.6 * pow(1.4, adaptive.level - RUNG_MEDIUM) * (frame > 100 && frame < 400 ? 4 : 1);
        lowest = min_int(lowest, adaptive_quality_update(&adaptive, load, 1.0 / 30, true));
    }
    assert_between(lowest, 1, 3);
    assert_int_equal(adaptive.level, RUNG_MEDIUM);
}

static void no_rung_is_coarser_than_128_cells_or_than_the_scene(void **state)
{
    static const char *const written[] = {"domain.cells=256", "domain.cells=130", "domain.cells=50"};
    for (int i = 0; i < COUNT_OF(written); i++) {
        Scene *scene = load_scene("ink", written[i]), *acting = load_scene("ink", written[i]);
        for (int rung = 0, before = min_int(scene->domain.cells, 128); rung <= RUNG_HIGH; rung++) {
            quality_apply(acting, scene, quality_at(rung));
            assert_between(acting->domain.cells, before, acting->smoke.dye_cells);
            assert_true(rung != RUNG_MEDIUM || acting->domain.cells == scene->domain.cells);
            before = acting->domain.cells;
        }
        free(acting);
        free(scene);
    }
}

/* The walls are free-slip, since with no viscosity the boundary layer at a no-slip wall is one cell thick on any grid.
 */
static const char swirl[] = "[domain]\ncells = 160\nwalls = free-slip\n"
                            "[smoke]\ndye_cells = 192\ntime_step = 1/60\npressure_cycles = 2\n"
                            "[fill]\nsphere = 0.6 0.4 0.25\nfeather = 0.2\nvelocity = 0.5 0.1\ndye = 1 0.5 0\n"
                            "temperature = 300\n";

static void a_change_of_quality_keeps_the_fluid(void **state)
{
    static const FieldName names[] = {FIELD_VELOCITY, FIELD_DYE, FIELD_TEMPERATURE, FIELD_PRESSURE};
    static const double tolerances[] = {0.01, 0.01, 0.07, 0.001}; /* 1 to 2% of each field's range */
    Error error;
    World *changed = open_world(swirl, NULL, 0), *kept = open_world(swirl, NULL, 0);
    for (int turn = 0; turn < 4; turn++) {
        const int rung = turn == 0 ? RUNG_MEDIUM : turn == 1 ? RUNG_HIGH : turn == 2 ? RUNG_LOW : RUNG_MEDIUM;
        assert_ok(world_change_quality(changed, quality_at(rung), &error), error);
        assert_int_equal(mac_of(changed)->grid.cells[0], rung == RUNG_HIGH ? 240 : rung == RUNG_LOW ? 128 : 160);
        run_steps(changed, 3);
        run_steps(kept, 3);
    }
    for (int i = 0; i < COUNT_OF(names); i++) {
        const Field one = read_field(changed, names[i]), other = read_field(kept, names[i]);
        assert_between(largest_difference(&one, &other), 1e-9, tolerances[i]);
        free(one.values);
        free(other.values);
    }
    assert_false(world_change_quality(changed, (Quality){100, 1e4, 1, 1}, &error));
    assert_int_equal(changed->scene->domain.cells, 160);
    run_steps(changed, 1);
    world_destroy(changed);
    world_destroy(kept);
}

static void open_show(Show *show, const Options *options)
{
    Error error;
    assert_ok(show_load(show, options, &error) && show_build(show, &error) && show_begin(show, &error), error);
}

static Field finish_show(Show *show)
{
    Error error;
    const Field dye = read_field(show->world, FIELD_DYE);
    assert_ok(show_close(show, true, &error), error);
    return dye;
}

static void a_performance_with_changes_of_quality_replays_to_the_same_bits(void **state)
{
    const Options playing = {.operands = {scratch_file("swirl.ini", swirl)},
                             .save_input = scratch_path("swirl.txt"),
                             .device = DEVICE_AUTOMATIC};
    Show show;
    Error error;
    open_show(&show, &playing);
    int changes = 0;
    for (int step = 0; step < 16; step++) {
        const Stroke stroke = {{0.05F * (float)step, 0.3F}, {0.05F * (float)step + 0.05F, 0.4F}, 0.1F, 0.5F, 1};
        const int cells = show.world->scene->domain.cells;
        assert_ok(show_apply(&show, (Event){.kind = EVENT_STROKE, .stroke = stroke}, &error) &&
                      show_step(&show, &error) && show_adapt_quality(&show, 3, 1, &error) &&
                      (step != 11 || show_choose_quality(&show, QUALITY_HIGH, &error)),
                  error);
        changes += cells != show.world->scene->domain.cells;
    }
    assert_int_equal(changes, 2);
    const Field played = finish_show(&show);

    const Options replaying = {.replay = playing.save_input, .device = DEVICE_AUTOMATIC};
    double speed;
    open_show(&show, &replaying);
    assert_ok(show_run_to(&show, 16.0 / 60, &speed, &error), error);
    assert_true(field_sum(&played, 2) > 1 && same_bits(played, finish_show(&show)));
}

#define WIDTH_OF "/usr/bin/python3 -c \"import numpy; print(numpy.load('%s/dye_0001.npy').shape[1])\""

static void only_a_flag_changes_the_quality_of_a_bake(void **state)
{
    scratch_file("swirl.ini", swirl);
    expect_run(0, "192\n", "undine bake swirl.ini -o a --seconds 0.1 --fps 10 --quality auto && " WIDTH_OF, "a");
    expect_run(0, "128\n", "undine bake swirl.ini -o b --seconds 0.1 --fps 10 --quality low && " WIDTH_OF, "b");
    expect_run(2, "medium", "undine bake swirl.ini -o c --seconds 0.1 --quality meduim");
}

static void a_stored_cross_fade_passes_from_one_scene_to_the_next(void **state)
{
    expect_run(0, "",
               "undine render --replay " SCENES "/../stored/version-2.input -o fade_%%04d.png --fps 10 --size 64x36");
    /* The corner is pure red in the first scene and pure blue in the second. The fade runs from 0.2 s to 0.6 s. */
    expect_run(0, "255 0\n255 0\n215 40\n128 128\n40 215\n0 255\n0 255\n",
               "ffmpeg -v error -i fade_%%04d.png -vf crop=1:1:0:0 -f rawvideo -pix_fmt rgb24 - | od -An -v -tu1 -w3 | "
               "awk '{ print $1, $3 }'");
}

static void a_benchmark_report_keeps_every_figure(void **state)
{
    Report report = {.json = true};
    for (int i = 0; i < 2000; i++) report_add(&report, i, "figure_%d", i);
    assert_near(report_value(&report, "figure_0"), 0, 0);
    assert_near(report_value(&report, "figure_1999"), 1999, 0);
    report_free(&report);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(adaptive_quality_finds_a_level_that_fits_and_stays),
        cmocka_unit_test(adaptive_quality_comes_back_after_a_busy_spell),
        cmocka_unit_test(no_rung_is_coarser_than_128_cells_or_than_the_scene),
        cmocka_unit_test(a_change_of_quality_keeps_the_fluid),
        cmocka_unit_test(a_performance_with_changes_of_quality_replays_to_the_same_bits),
        cmocka_unit_test(only_a_flag_changes_the_quality_of_a_bake),
        cmocka_unit_test(a_stored_cross_fade_passes_from_one_scene_to_the_next),
        cmocka_unit_test(a_benchmark_report_keeps_every_figure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

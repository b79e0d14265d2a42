/* The program cache, and the stage timer. */
#include <stdlib.h>

#include "core/compute/program.h"
#include "core/compute/readback.h"
#include "support/fluid.h"

static void build_once(void)
{
    Error error;
    Compute *compute = compute_open(DEVICE_AUTOMATIC, 1, &error);
    assert_ok(compute, error);
    assert_non_null(program_get(compute, "kernels/sim/grid/diffuse.cl", 2));
    compute_close(compute);
}

static void programs_are_cached_and_damage_is_mended(void **state)
{
    setenv("UNDINE_CACHE", scratch_path("cache"), 1);
    build_once();
    const ShellResult first = shell("stat -c '%%i %%s' cache/*.program");
    assert_int_equal(first.status, 0);
    build_once();
    assert_string_equal(shell("stat -c '%%i %%s' cache/*.program").output, first.output);
    assert_int_equal(shell("truncate -s 100 cache/*.program").status, 0);
    build_once();
    assert_true(strtol(shell("stat -c %%s cache/*.program").output, NULL, 10) > 100);
    unsetenv("UNDINE_CACHE");
}

static void each_stage_is_timed_when_asked(void **state)
{
    World *world = open_world("everything.ini", NULL, 0);
    Compute *compute = world->compute;
    run_steps(world, 1);
    assert_int_equal(compute->stage_count, 0);
    compute->timing = true;
    run_steps(world, 1);
    compute->timing = false;
    assert_int_equal(compute->stage_count, 7);
    for (int i = 0; i < compute->stage_count; i++) assert_true(compute->stages[i].seconds > 0);
    world_destroy(world);
    assert_int_equal(compute->held_bytes, 0);
}

static void a_grid_too_large_is_refused_unallocated(void **state)
{
    Error error;
    Scene *scene = load_scene("ink", "domain.cells=1000000");
    assert_null(world_create(shared_compute(0), scene, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_contains(error.message, "domain.cells = 1000000");
    assert_int_equal(shared_compute(0)->held_bytes, 0);
    free(scene);
}

/* Counts the host's waits for the device in these steps, after a warm-up in which every kernel has run. */
static int64_t waits_in_steps(World *world, int steps)
{
    Error error;
    assert_ok(world_warm_up(world, false, &error), error); /* a kernel's first launch waits */
    run_steps(world, 32);
    assert_ok(compute_finish(world->compute, &error), error);
    const int64_t before = world->compute->waits;
    for (int step = 0; step < steps; step++) assert_ok(world_step(world, &error), error);
    return world->compute->waits - before;
}

static void no_step_drains_the_queue(void **state)
{
    static const char floating[] = "[domain]\nsize = 1 1\n[water]\n[fill]\nbox = 0 0 1 0.5\n"
                                   "[obstacle]\nbox = 0.3 0.4 0.7 0.6\ndensity = 500\n";
    const char *const scenes[] = {"ink", "campfire", "paddle", "pour", "pond", "dam", floating};
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
        World *world = open_world(scenes[i], "domain.cells=32", 0);
        assert_int_equal(waits_in_steps(world, 16), 0);
        world_destroy(world);
    }
}

static void what_is_written_may_change_at_once(void **state)
{
    Compute *compute = shared_compute(0);
    enum { COUNT = 3000 }; /* enough to pass the limit of what may be under way */
    cl_mem buffer = compute_buffer(compute, sizeof(int[COUNT]));
    for (int i = 0; i < COUNT; i++) compute_write(compute, buffer, i * sizeof i, sizeof i, &i);
    int found[COUNT];
    compute_read(compute, buffer, 0, sizeof found, found);
    for (int i = 0; i < COUNT; i++) assert_int_equal(found[i], i);
    compute_release(compute, &buffer);
}

static void a_late_read_gives_what_was_there_when_it_was_ordered(void **state)
{
    Compute *compute = shared_compute(0);
    cl_mem buffer = compute_buffer(compute, sizeof(int));
    Readback readback = {0};
    int found = 0;
    assert_false(readback_finish(&readback, compute, &found));
    for (int value = 1; value <= 2; value++) {
        compute_write(compute, buffer, 0, sizeof value, &value);
        readback_start(&readback, compute, buffer, sizeof value);
    }
    compute_clear(compute, buffer);
    assert_true(readback_finish(&readback, compute, &found));
    assert_int_equal(found, 2);
    assert_false(readback_finish(&readback, compute, &found));
    readback_cancel(&readback);
    compute_release(compute, &buffer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(programs_are_cached_and_damage_is_mended),
        cmocka_unit_test(no_step_drains_the_queue),
        cmocka_unit_test(what_is_written_may_change_at_once),
        cmocka_unit_test(a_late_read_gives_what_was_there_when_it_was_ordered),
        cmocka_unit_test(each_stage_is_timed_when_asked),
        cmocka_unit_test(a_grid_too_large_is_refused_unallocated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

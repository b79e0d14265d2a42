/* Choosing a device, the program cache, and the stage timer. */
#include <stdlib.h>

#include "compute/program.h"
#include "support/fluid.h"

static void the_strongest_gpu_is_preferred(void **state)
{
    const Device devices[] = {
        {.is_cpu = true, .units = 64}, {.is_gpu = true, .units = 8}, {.is_gpu = true, .units = 40}};
    assert_int_equal(device_preferred(devices, 3), 2);
    assert_int_equal(device_preferred(devices, 2), 1);
    assert_int_equal(device_preferred(devices, 1), 0);
}

static void build_once(void)
{
    Error error;
    Compute *compute = compute_open(DEVICE_AUTOMATIC, 1, &error);
    assert_ok(compute, error);
    assert_non_null(program_get(compute, "kernels/smoke/diffuse.cl", 2));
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
    shell("truncate -s 100 cache/*.program");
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

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_strongest_gpu_is_preferred),
        cmocka_unit_test(programs_are_cached_and_damage_is_mended),
        cmocka_unit_test(each_stage_is_timed_when_asked),
        cmocka_unit_test(a_grid_too_large_is_refused_unallocated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

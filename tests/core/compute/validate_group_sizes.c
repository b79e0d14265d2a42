/* Every kernel that is marked ANY_GROUP gives the same bits with each work-group size. */
#include "core/compute/profiled_gpu.h"

static const char *const water[] = {"stream_bulk", "stream_edges", "convert_cells", "advect_dye", NULL};
static const char *const smoke[] = {
    "backtrace_cells",    "advect_plane",      "advect_dye", "presmooth",          "restrict_residual",
    "prolong_correction", "postsmooth",        "add_forces", "compute_divergence", "subtract_gas_gradient",
    "compute_vorticity",  "confine_vorticity", NULL};

static void water_in_2d(void **state)
{
    static const char scene[] = "[domain]\nsize = 1 1\ncells = 150\nwalls = part-slip\n[water]\n"
                                "[fill red]\nbox = 0 0 0.9 0.9\nvelocity = 1 0\ndye = 1 0 0\n"
                                "[fill green]\nbox = 0.5 0.5 0.7 0.95\ndye = 0 1 0\n";
    check_trials_change_no_bits(scene, NULL, water);
}

static void water_in_3d(void **state)
{
    static const char scene[] = "[domain]\nsize = 1 1 1\ncells = 30\nwalls = part-slip\n[water]\n"
                                "[fill red]\nbox = 0 0 0 0.8 0.7 1\nvelocity = 1 0 0\ndye = 1 0 0\n"
                                "[fill green]\nbox = 0.5 0.5 0 0.7 0.8 1\ndye = 0 1 0\n";
    check_trials_change_no_bits(scene, NULL, water);
}

static void smoke_in_2d(void **state)
{
    check_trials_change_no_bits("fire", "domain.cells=200;emitter.bed.dye=1 0.5 0", smoke);
}

static void smoke_in_3d(void **state)
{
    check_trials_change_no_bits("campfire", "domain.cells=50", smoke);
}

static void healing(void **state)
{
    check_trials_change_no_bits("logo", "domain.cells=200;smoke.dye_cells=300;idle.rest=0",
                                (const char *const[]){"heal_dye", "settle_flow", NULL});
}

int main(int count, char **words)
{
    if (count > 1) cmocka_set_test_filter(words[1]);
    const struct CMUnitTest tests[] = {cmocka_unit_test(water_in_2d), cmocka_unit_test(water_in_3d),
                                       cmocka_unit_test(smoke_in_2d), cmocka_unit_test(smoke_in_3d),
                                       cmocka_unit_test(healing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

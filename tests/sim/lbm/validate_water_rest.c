/* Still water for ten minutes. */
#include "support/rest.h"

static void pools_and_shores_stay_still(void **state)
{
    uint32_t seed = 1801;
    for (int i = 0; i < 4 * REST_KINDS; i++) {
        const RestKind kind = i % REST_KINDS;
        const int dimensions = i < 3 * REST_KINDS ? 2 : 3;
        const double fastest = fastest_within(open_still_water(&seed, kind, dimensions), 600);
        print_message("%dD %s: %.1e m/s\n", dimensions, kind == REST_SHORE ? "shore" : "pool", fastest);
        assert_between(fastest, 0, kind == REST_SHORE ? 0.01 : 0.002);
    }
}

static void a_stirred_or_tilted_pool_comes_to_rest(void **state)
{
    static const char *const upsets[] = {
        "pump.sphere=0.6 0.3 0.12;pump.velocity=0.3 0;pump.stop=0.2", "domain.gravity=2 -9.6",
        "domain.size=1 0.75 0.5;domain.cells=16;domain.gravity=2 -9 3;fill.box=0 0 0 1 0.38 1"};
    for (size_t i = 0; i < sizeof upsets / sizeof *upsets; i++) {
        World *world = open_world("[domain]\nsize = 2 1\ncells = 32\n[water]\n[fill]\nbox = 0 0 2 0.5\n", upsets[i], 0);
        run_until(world, 600);
        const double speed = lbm_totals(lbm_of(world)).max_speed;
        print_message("%s: %.1e m/s\n", upsets[i], speed);
        assert_between(speed, 0, 0.002);
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(pools_and_shores_stay_still),
                                       cmocka_unit_test(a_stirred_or_tilted_pool_comes_to_rest)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

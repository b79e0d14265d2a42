/* Ripples start where the surface is disturbed, spread, and go with the current. */
#include "sim/world/view.h"
#include "support/spray.h"

static const char stream[] = "[domain]\nsize = 4 0.6 3\ncells = 40\nwalls = periodic\n[wall bottom]\ntype = free-slip\n"
                             "[wall top]\ntype = free-slip\n[water]\n[fill]\nbox = 0 0 0 4 0.28 3\n";

/* Of the squared height, in m along x and z. */
typedef struct {
    double energy, centre[2], radius;
} Ring;

static Ring ring_of(World *world)
{
    const RippleMap map = world_view(world).ripples;
    Ring ring = {0};
    if (!map.planes.buffer) return ring;
    const float *heights = compute_map(world->compute, map.planes.buffer);
    for (int z = 0; z < map.planes.grid.cells[1]; z++)
        for (int x = 0; x < map.planes.grid.cells[0]; x++) {
            const double energy = pow(heights[grid_index(&map.planes.grid, x, z, 0)], 2),
                         at[2] = {(x + 0.5) * map.texel, (z + 0.5) * map.texel};
            ring.energy += energy;
            ring.centre[0] += energy * at[0];
            ring.centre[1] += energy * at[1];
            ring.radius += energy * (at[0] * at[0] + at[1] * at[1]);
        }
    compute_unmap(world->compute, map.planes.buffer, heights);
    for (int k = 0; k < 2; k++) ring.centre[k] /= ring.energy;
    ring.radius = sqrt(ring.radius / ring.energy - pow(ring.centre[0], 2) - pow(ring.centre[1], 2));
    return ring;
}

static void still_water_has_none_until_the_wind_blows(void **state)
{
    Error error;
    World *world = open_world(stream, NULL, 0);
    world_prepare_for_drawing(world);
    run_until(world, 1);
    assert_null(world_view(world).ripples.planes.buffer);
    assert_ok(world_set(world, "spray.wind=6 0 0", &error), error);
    run_until(world, 2);
    assert_near(ring_of(world).centre[0], 2, 0.2);
    world_destroy(world);
}

/* Waves seven texels long travel at 0.6 m/s, and no group is faster. */
static void a_drops_rings_spread_and_drift_with_the_current(void **state)
{
    World *world = open_world(stream, "fill.velocity=0.8 0 0", 0);
    world_prepare_for_drawing(world);
    run_until(world, 0.5);
    assert_true(ring_of(world).energy == 0);
    place_spray(world, &(SprayParticle){SPRAY_PARCEL, {1.25F, 0.29F, 1.55F}, .radius = 0.01F, .mass = 1e-6F}, 1);
    run_until(world, 0.7);
    const Ring early = ring_of(world);
    run_until(world, 1.7);
    const Ring late = ring_of(world);
    assert_near(early.centre[0], 1.25 + 0.8 * 0.17, 0.06);
    assert_near(late.centre[0] - early.centre[0], 0.8, 0.06);
    assert_near(late.centre[1], 1.55, 0.03);
    assert_between(late.radius - early.radius, 0.2, 0.6);
    world_destroy(world);
}

static void they_change_nothing_of_the_water(void **state)
{
    World *drawn = open_world("tank", "domain.cells=24", 0), *baked = open_world("tank", "domain.cells=24", 0);
    world_prepare_for_drawing(drawn);
    run_until(drawn, 0.6);
    run_until(baked, 0.6);
    assert_true(ring_of(drawn).energy > 0 && ring_of(baked).energy == 0);
    assert_true(same_bits(read_field(drawn, FIELD_VELOCITY), read_field(baked, FIELD_VELOCITY)));
    world_destroy(drawn);
    world_destroy(baked);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(still_water_has_none_until_the_wind_blows),
                                       cmocka_unit_test(a_drops_rings_spread_and_drift_with_the_current),
                                       cmocka_unit_test(they_change_nothing_of_the_water)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Whatever the cells hold, the mesh is closed, and depends on nothing else. */
#include <stdio.h>

#include "core/base/text.h"
#include "sim/lbm/fields.h"
#include "sim/surface/cube_cases.h"
#include "sim/surface/meshes.h"

static const char *const wall_types[] = {"no-slip", "free-slip", "open", "periodic", "none"};

static void every_case_uses_each_crossed_edge(void **state)
{
    for (int inside = 0; inside < CUBE_CASES; inside++) {
        const CubeCase cube = cube_case(inside);
        int crossed = 0, used = 0;
        for (int corner = 0; corner < 8; corner++)
            for (int axis = 0; axis < 3; axis++) crossed += inside >> corner & ~inside >> (corner ^ 1 << axis) & 1;
        assert_int_equal(cube.crossing_count, crossed);
        assert_in_range(cube.triangle_count, 0, MAX_CUBE_TRIANGLES);
        for (int i = 0; i < 3 * cube.triangle_count; i++) used |= 1 << cube.triangles[i / 3][i % 3];
        assert_int_equal(used, (1 << crossed) - 1);
    }
}

/* Noise brings every case of a cube next to many others, and puts water beside tiles that are not allocated. */
static void noise_gives_a_closed_mesh_at_any_wall(void **state)
{
    for (uint32_t seed = 0; seed < COUNT_OF(wall_types); seed++) {
        char walls[40];
        snprintf(walls, sizeof walls, "domain.walls=%s", wall_types[seed]);
        const Rig rig = open_rig("[domain]\nsize = 35 21 14\ncells = 35\n[water]\n[fill a]\nbox = 0 0 0 35 9 14\n"
                                 "[fill b]\nsphere = 33 19 2 3\n[obstacle]\nsphere = 16 4 8 3.5\n",
                                 walls, 0);
        const double volume = set_fills(rig, noise_at, &seed);
        const Mesh *mesh = checked_mesh(rig);
        assert_true(mesh->triangle_count > 10000);
        assert_between(mesh_volume(mesh) / volume, 0.75, 1.25);
        close_rig(rig);
    }
}

static void add_random_part(Text *text, const char *kind, int number, const float sides[3], uint32_t *seed)
{
    float at[3];
    for (int axis = 0; axis < 3; axis++) at[axis] = random_between(seed, 0, sides[axis]);
    const float size = random_between(seed, 4, 7) * (kind[0] == 'f' ? 1 : 0.5F);
    text_print(text, "[%s p%d]\n", kind, number);
    if (number % 2)
        text_print(text, "box = %f %f %f %f %f %f\n", at[0] - size, at[1] - size, at[2] - size, at[0] + size,
                   at[1] + size, at[2] + size);
    else
        text_print(text, "sphere = %f %f %f %f\n", at[0], at[1], at[2], size);
}

static void random_scenes_stay_closed_as_they_flow(void **state)
{
    for (uint32_t number = 0; number < 10; number++) {
        uint32_t seed = number + 1;
        const float sides[3] = {34, roundf(random_between(&seed, 12, 24)), roundf(random_between(&seed, 12, 24))};
        Text text = {0};
        text_print(&text, "[domain]\nsize = %g %g %g\ncells = 34\ngravity = 1 -9 2\nwalls = %s\n[water]\n", sides[0],
                   sides[1], sides[2], wall_types[number % COUNT_OF(wall_types)]);
        for (int part = 0; part < 6; part++) add_random_part(&text, part < 4 ? "fill" : "obstacle", part, sides, &seed);
        const Rig rig = open_rig(text.chars, NULL, 0);
        assert_near(mesh_volume(checked_mesh(rig)) / lbm_totals(lbm_of(rig.world)).volume, 1, 0.03);
        for (int frame = 0; frame < 4; frame++) {
            run_steps(rig.world, 23);
            checked_mesh(rig);
        }
        close_rig(rig);
        free(text.chars);
    }
}

static void a_breaking_dam_keeps_its_volume(void **state)
{
    const Rig rig = open_rig("dam", "domain.cells=32", 0);
    for (int frame = 0; frame < 12; frame++) {
        assert_near(mesh_volume(checked_mesh(rig)) / lbm_totals(lbm_of(rig.world)).volume, 1, 0.015);
        run_seconds(rig.world, 0.1);
    }
    close_rig(rig);
}

static float no_water(const int cell[3], float fill, const void *context)
{
    return 0;
}

/* Noise in a box of 11 cells, whose low corner is the context. */
static float noisy_block(const int cell[3], float fill, const void *context)
{
    const int *low = context, within[3] = {cell[0] - low[0], cell[1] - low[1], cell[2] - low[2]};
    for (int axis = 0; axis < 3; axis++)
        if (within[axis] < 0 || within[axis] >= 11) return 0;
    return noise_at(within, fill, &(uint32_t){7});
}

static void tile_edges_leave_no_mark(void **state)
{
    const Rig rig = open_rig("[domain]\nsize = 20 20 20\ncells = 20\nwalls = none\n[water]\n"
                             "[fill]\nbox = -12 -12 -12 14 14 14\n",
                             NULL, 0);
    set_fills(rig, noisy_block, (int[]){2, 0, 0});
    const Mesh *mesh = checked_mesh(rig);
    const int triangles = mesh->triangle_count;
    const double volume = mesh_volume(mesh);
    assert_true(triangles > 1000);
    for (int shift = -11; shift < 0; shift += 3) {
        set_fills(rig, noisy_block, (int[]){shift, -9 - shift, shift + 1});
        mesh = checked_mesh(rig);
        assert_int_equal(mesh->triangle_count, triangles);
        assert_near(mesh_volume(mesh), volume, 1e-6 * volume);
    }
    close_rig(rig);
}

/* One drop falls to where the other starts, so their tiles lie in the pool in different orders. */
static void the_same_cells_give_the_same_bytes(void **state)
{
    const char *source =
        "[domain]\nsize = 24 48 16\ncells = 48\ngravity = 0 -9 0\n[water]\n[fill]\nsphere = 14 38 8 7\n";
    const Rig fallen = open_rig(source, NULL, 0), placed = open_rig(source, "fill.sphere=14 24 8 12", 0);
    run_seconds(fallen.world, sqrt(2 * 14 / 9.0));
    assert_int_equal(mesh_hash(checked_mesh(fallen)), mesh_hash(checked_mesh(fallen)));
    const int low[3] = {9, 20, 4};
    const TileKey key = {{0, 5, 1}, 0};
    assert_int_not_equal(tile_map_get(&lbm_of(fallen.world)->tiles.map, key),
                         tile_map_get(&lbm_of(placed.world)->tiles.map, key));
    const double volume = set_fills(placed, noisy_block, low);
    assert_near(set_fills(fallen, noisy_block, low), volume, 1e-6);
    assert_int_equal(mesh_hash(checked_mesh(fallen)), mesh_hash(checked_mesh(placed)));
    close_rig(fallen);
    close_rig(placed);
}

static void no_water_gives_an_empty_mesh(void **state)
{
    const Rig drained = open_rig("dam", "domain.cells=16", 0);
    assert_true(checked_mesh(drained)->vertex_count > 0);
    set_fills(drained, no_water, NULL);
    const Rig rigs[] = {drained, open_rig("[domain]\nsize = 1 1 1\ncells = 16\n[water]\n", NULL, 0)};
    for (int i = 0; i < COUNT_OF(rigs); i++) {
        const Mesh *mesh = checked_mesh(rigs[i]);
        assert_true(mesh->vertex_count == 0 && mesh->triangle_count == 0);
        close_rig(rigs[i]);
    }
}

static void flat_water_is_refused(void **state)
{
    Error error;
    World *world = open_world("[domain]\nsize = 1 1\ncells = 16\n[water]\n", NULL, 0);
    assert_null(lbm_surface_create(lbm_of(world), &error));
    assert_contains(error.message, "3D");
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_case_uses_each_crossed_edge),
        cmocka_unit_test(noise_gives_a_closed_mesh_at_any_wall),
        cmocka_unit_test(random_scenes_stay_closed_as_they_flow),
        cmocka_unit_test(a_breaking_dam_keeps_its_volume),
        cmocka_unit_test(tile_edges_leave_no_mark),
        cmocka_unit_test(the_same_cells_give_the_same_bytes),
        cmocka_unit_test(no_water_gives_an_empty_mesh),
        cmocka_unit_test(flat_water_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

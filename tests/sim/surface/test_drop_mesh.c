/* Exported surfaces hold the water that flies as drops. */
#include "meshes.h"
#include "sim/world/mesh_export.h"
#include "support/spray.h"

static void a_splashs_surface_is_closed_and_holds_its_drops(void **state)
{
    Error error;
    World *world =
        open_world("[domain]\nsize = 2 1 1\ncells = 48\nwalls = free-slip\n[water]\n[fill]\nsphere = 1 0.5 0.5 0.15\n"
                   "velocity = 0 -4 0\n[obstacle]\nsphere = 1 0.1 0.5 0.15\nslip = 1\n",
                   NULL, 0);
    run_until(world, 0.2);
    const double flying = lbm_totals(lbm_of(world)).mass_flying / 1000;
    assert_true(flying > 0.05 * 4 / 3 * M_PI * pow(0.15, 3));
    MeshCopy copy;
    assert_ok(world_copy_surface(world, &copy, &error), error);
    check_manifold(&copy.mesh);
    const Mesh *grid = world_extract_surface(world, &error);
    assert_ok(grid, error);
    assert_near((mesh_volume(&copy.mesh) - mesh_volume(grid)) / flying, 1, 1e-3);

    const Vertex last = copy.vertices[copy.mesh.vertex_count - 1];
    assert_ok(mesh_smooth(&copy, 5, &error), error);
    assert_memory_equal(&last, &copy.vertices[copy.mesh.vertex_count - 1], sizeof last);
    mesh_copy_free(&copy);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_splashs_surface_is_closed_and_holds_its_drops)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

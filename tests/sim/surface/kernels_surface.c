/* A small case of every kernel of the surface. The vector widths must agree. */
#include "sim/surface/meshes.h"

static const char scene[] =
    "[domain]\nsize = 18 5 3\ncells = 18\n[water]\n[fill]\nbox = 10 0 0 18 2.3 3\ndye = 1 0.5 0\n"
    "[obstacle]\nsphere = 14 1 1 1.2\n";

static void check_alike(const Mesh *a, const Mesh *b)
{
    assert_in_range(a->vertex_count, 100, 1000);
    assert_int_equal(a->vertex_count, b->vertex_count);
    assert_int_equal(a->triangle_count, b->triangle_count);
    assert_memory_equal(a->triangles, b->triangles, (size_t)a->triangle_count * sizeof *a->triangles);
    for (int i = 0; i < a->vertex_count; i++)
        for (int axis = 0; axis < 3; axis++) {
            assert_near(a->vertices[i].position[axis], b->vertices[i].position[axis], 1e-4);
            assert_near(a->vertices[i].normal[axis], b->vertices[i].normal[axis], 1e-4);
            assert_near(a->vertices[i].dye[axis], b->vertices[i].dye[axis], 1e-4);
        }
}

static void widths_agree_on_a_pool_and_on_noise(void **state)
{
    const Rig rigs[] = {open_rig(scene, NULL, 1), open_rig(scene, NULL, 8), open_rig(scene, NULL, 16)};
    for (uint32_t seed = 0; seed < 2; seed++) {
        for (int i = 0; i < COUNT_OF(rigs) && seed; i++) set_fills(rigs[i], noise_at, &seed);
        const Mesh *narrow = checked_mesh(rigs[0]);
        for (int i = 1; i < COUNT_OF(rigs); i++) check_alike(narrow, checked_mesh(rigs[i]));
    }
    for (int i = 0; i < COUNT_OF(rigs); i++) close_rig(rigs[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(widths_agree_on_a_pool_and_on_noise)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The kernels that make a control's target, with and without vectors. */
#include "sim/control/nuclei.h"
#include "sim/control/shape_target.h"
#include "support/widths.h"

/* Frees `coverage`. */
static const NucleusList *search(Nuclei *nuclei, Compute *compute, Grid nodes, float *coverage)
{
    cl_mem buffer = grid_buffer(compute, nodes, 1);
    compute_write(compute, buffer, 0, (size_t)nodes.plane * sizeof *coverage, coverage);
    nuclei_search(nuclei, compute, buffer, nodes, 2);
    compute_release(compute, &buffer);
    free(coverage);
    const NucleusList *found = nuclei_found(nuclei);
    assert_non_null(found);
    return found;
}

/* A ring's centroid lies outside the ring. The post touches the pool and the speck is tiny, so neither gets a nucleus.
 */
static void each_part_above_the_pool_has_one_nucleus_inside_it(void **state)
{
    const Grid nodes = grid_make((const int[3]){40, 20, 1}, NULL, 2);
    float *cover = calloc((size_t)nodes.plane, sizeof *cover);
    for (int y = 0; y < 20; y++)
        for (int x = 0; x < 40; x++) {
            const bool is_ring = fabs(hypot(x - 9, y - 11) - 5) < 1.5;
            const bool is_post = x > 20 && x < 25;
            const bool is_block = x > 30 && x < 36 && y > 8;
            const bool is_speck = x == 28 && y == 15;
            cover[grid_index(&nodes, x, y, 0)] = is_ring || is_post || is_block || is_speck ? 1 : 0;
        }
    Nuclei nuclei = {0};
    const NucleusList *found = search(&nuclei, *state, nodes, cover);
    assert_int_equal(found->count, 2);
    assert_near(hypotf(found->positions[0][0] - 9.5F, found->positions[0][1] - 11.5F), 5, 1.5);
    assert_near(found->positions[1][0], 33.5, 0.5);
    nuclei_release(&nuclei, *state);
}

static void a_target_of_many_parts_has_a_nucleus_in_each(void **state)
{
    enum { PARTS = 40, PITCH = 4 };
    const Grid nodes = grid_make((const int[3]){PARTS * PITCH, 8, 1}, NULL, 2);
    float *coverage = calloc((size_t)nodes.plane, sizeof *coverage);
    for (int y = 4; y < 7; y++)
        for (int x = 0; x < PARTS * PITCH; x++) coverage[grid_index(&nodes, x, y, 0)] = x % PITCH < 3 ? 1 : 0;
    Nuclei nuclei = {0};
    const NucleusList *found = search(&nuclei, *state, nodes, coverage);
    assert_int_equal(found->count, PARTS);
    for (int i = 0; i < PARTS; i++) assert_near(found->positions[i][0], i * PITCH + 1.5, 0);
    nuclei_release(&nuclei, *state);
}

/* Across a strip of half width w the half depth is √(w² - x²). The strip is a box that an SDF of one texel fills. */
static void a_strip_is_inflated_into_a_cylinder(void **state)
{
    enum { ROW = 4, LAYERS = 10 };
    Compute *compute = *state;
    const float spacing = 0.05F, inside[2] = {0, -1};
    const Grid nodes = grid_make((const int[3]){40, 2 * ROW, LAYERS}, NULL, 3);
    Scene *scene = load_scene("[domain]\nsize = 2 0.4 0.5\n[water]\n", NULL);
    Shapes *shapes = calloc(1, sizeof *shapes);
    *shapes = (Shapes){.compute = compute, .scene = scene, .store = compute_buffer(compute, sizeof(Shape))};
    compute_write(compute, shapes->store, 0, sizeof inside, inside);
    const Shape strip = {
        .centre = {1, 0, 0}, .half_sides = {0.42F, 9, 1e3F}, .sdf = 1, .texels = {1, 1, 1}, .velocity = {0, 3, 0}};
    cl_mem field = grid_buffer(compute, nodes, TARGET_PLANES), scratch = grid_buffer(compute, nodes, TARGET_PLANES);
    shape_target_fill(&(ShapeTarget){strip, spacing, 1}, shapes, nodes, field, scratch);

    const float *planes = compute_map(compute, field);
    assert_non_null(planes);
    for (int x = 14; x < 26; x++) {
        double nodes_deep = 0;
        for (int z = 0; z < LAYERS; z++) {
            const float *node = planes + grid_index(&nodes, x, ROW, z);
            nodes_deep += node[TARGET_COVERAGE] / pow(SPLAT_SIDE, 3);
            assert_near(node[(size_t)(TARGET_VELOCITY + 1) * nodes.plane], 3 * node[TARGET_COVERAGE], 1e-6);
        }
        const double off_axis = spacing * (x + 0.5) - 1;
        assert_near(spacing * nodes_deep, sqrt(0.42 * 0.42 - off_axis * off_axis), 0.003);
    }
    assert_near(planes[grid_index(&nodes, 5, ROW, 0)], 0, 0);
    compute_unmap(compute, field, planes);
    compute_release(compute, &field);
    compute_release(compute, &scratch);
    compute_release(compute, &shapes->store);
    free(shapes);
    free(scene);
}

static int use_narrow_device(void **state)
{
    *state = shared_compute(1);
    return 0;
}

static int use_wide_device(void **state)
{
    *state = shared_compute(0);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_part_above_the_pool_has_one_nucleus_inside_it),
                                       cmocka_unit_test(a_target_of_many_parts_has_a_nucleus_in_each),
                                       cmocka_unit_test(a_strip_is_inflated_into_a_cylinder)};
    return cmocka_run_group_tests(tests, use_narrow_device, NULL) ||
           (shared_compute(0)->lanes > 1 && cmocka_run_group_tests(tests, use_wide_device, NULL));
}

/* The signed distance fields that kernels build, against a search and against the host's, with and without vectors. */
#include "core/base/numbers.h"
#include "sim/shapes/device_sdf.h"
#include "sim/shapes/distance_transform.h"
#include "sim/shapes/probe.h"
#include "support/widths.h"

enum { LONGEST = 37 };

typedef struct {
    Scene *scene;
    Shapes *shapes;
} Rig;

static Rig open_rig(void **state)
{
    Error error;
    Scene *scene = load_scene("[domain]\nsize = 40 1\n[smoke]\n[camera]\nflip = off\n[emitter]\noutline = on\n", NULL);
    Shapes *shapes = shapes_create(*state, scene, NULL, &error);
    assert_ok(shapes, error);
    return (Rig){scene, shapes};
}

static void close_rig(Rig rig)
{
    shapes_destroy(rig.shapes);
    free(rig.scene);
}

/* `y` counts from the bottom, as an SDF's does. */
static const uint8_t *texel_of(const Picture *picture, int x, int y)
{
    return picture->rgba + 4 * (size_t)((picture->height - 1 - y) * picture->width + x);
}

static bool is_inside(const Picture *picture, int x, int y)
{
    return x >= 0 && x < picture->width && y >= 0 && y < picture->height && texel_of(picture, x, y)[3] >= 128;
}

/* The first trials are of one pixel, empty and full. */
static Picture show_noise(Shapes *shapes, int trial, uint32_t *seed, uint8_t *rgba)
{
    const Picture picture = {trial ? (int)random_between(seed, 2, LONGEST) : 1,
                             trial ? (int)random_between(seed, 2, LONGEST / 2.0F) : 1, rgba};
    const float share = trial == 1 ? 0 : trial == 2 ? 1 : powf(random_between(seed, 0.1F, 1), 2);
    for (size_t at = 0; at < picture_bytes(&picture); at++)
        rgba[at] = (uint8_t)((int)random_between(seed, 0, 127) + (random_between(seed, 0, 1) < share ? 128 : 0));
    Error error;
    assert_ok(shapes_set_outline(shapes, &picture, &error) && shapes_refresh(shapes, &error), error);
    return picture;
}

static double searched_distance(const Picture *picture, int x, int y)
{
    double nearest = picture->width + picture->height + 0.5;
    for (int other_y = 0; other_y < picture->height; other_y++)
        for (int other_x = 0; other_x < picture->width; other_x++)
            if (is_inside(picture, other_x, other_y) != is_inside(picture, x, y))
                nearest = fmin(nearest, hypot(other_x - x, other_y - y));
    if (nearest == 1) return 0.5 - texel_of(picture, x, y)[3] / 255.0;
    return is_inside(picture, x, y) ? 0.5 - nearest : nearest - 0.5;
}

static void an_outline_has_the_distances_that_a_search_finds(void **state)
{
    const Rig rig = open_rig(state);
    const Sdf *sdf = &rig.shapes->sdfs[SDF_OUTLINE];
    uint8_t rgba[4 * LONGEST * LONGEST];
    uint32_t seed = 11;
    for (int trial = 0; trial < 10; trial++) {
        const Picture picture = show_noise(rig.shapes, trial, &seed, rgba);
        const int width = picture.width, count = width * picture.height;
        const float *texels = sdf_texels(rig.shapes, sdf);
        assert_true(sdf->has_colours);
        for (int at = 0; at < count; at++) {
            const int x = at % width, y = at / width;
            /* OpenCL's square root may be off by 3 units in the last place. */
            assert_near(texels[at], searched_distance(&picture, x, y), 2e-5);
            assert_near(texels[3 * count + at], srgb_to_linear(texel_of(&picture, x, y)[2] / 255.0), 1e-6);
        }
        assert_memory_equal(sdf_picture(sdf, *state).rgba, rgba, picture_bytes(&picture));
    }
    close_rig(rig);
}

/* Erases the region of a texel, and adds it to `visitor`, whose `middle` is a sum so far. Returns its area. */
// NOLINTNEXTLINE(misc-no-recursion): the pictures are small
static int flood(const Picture *picture, int x, int y, Visitor *visitor)
{
    if (!is_inside(picture, x, y)) return 0;
    ((uint8_t *)texel_of(picture, x, y))[3] = 0;
    CellBox *box = &visitor->box;
    *box =
        (CellBox){{min_int(box->low[0], x), box->low[1]}, {max_int(box->high[0], x + 1), max_int(box->high[1], y + 1)}};
    visitor->middle += (float)x + 0.5F;
    int area = 1;
    for (int side = 0; side < 4; side++)
        area += flood(picture, x + (side == 0) - (side == 1), y + (side == 2) - (side == 3), visitor);
    return area;
}

static void visitors_are_the_regions_that_a_flood_fill_finds(void **state)
{
    const Rig rig = open_rig(state);
    const Visitors *listed = &rig.shapes->outline.visitors;
    uint8_t rgba[4 * LONGEST * LONGEST];
    uint32_t seed = 5;
    for (int trial = 0; trial < 14; trial++) {
        const Picture picture = show_noise(rig.shapes, trial, &seed, rgba);
        int count = 0;
        for (int y = 0; y < picture.height; y++)
            for (int x = 0; x < picture.width; x++) {
                Visitor visitor = {{{x, y}, {x, y}}, 0};
                const int area = flood(&picture, x, y, &visitor);
                if (area == 0) continue;
                assert_memory_equal(&listed->at[count].box, &visitor.box, sizeof visitor.box);
                assert_near(listed->at[count++].middle, visitor.middle / (float)area, 2e-5);
            }
        assert_int_equal(listed->count, count);
        assert_int_equal(rig.shapes->sees_visitor, count > 0);
    }
    close_rig(rig);
}

static void of_too_many_visitors_the_tallest_are_listed(void **state)
{
    enum { WIDTH = 2 * MAX_VISITORS + 20, HEIGHT = 5 };
    const Rig rig = open_rig(state);
    uint8_t rgba[HEIGHT][WIDTH][4] = {0};
    for (int x = 0; x < WIDTH; x += 2) rgba[HEIGHT - 1][x][3] = 255;
    for (int y = 0; y < 3; y++) rgba[y][7][3] = 255;
    Error error;
    assert_ok(shapes_set_outline(rig.shapes, &(Picture){WIDTH, HEIGHT, rgba[0][0]}, &error) &&
                  shapes_refresh(rig.shapes, &error),
              error);
    const Visitors *listed = &rig.shapes->outline.visitors;
    int tall = 0;
    for (int i = 0; i < listed->count; i++) tall += listed->at[i].box.high[1] - listed->at[i].box.low[1] == 3;
    assert_true(listed->count == MAX_VISITORS && tall == 1);
    close_rig(rig);
}

/* Only the rows of a stroke are sent, so the device's canvas must keep the rest. */
static void a_painting_follows_its_strokes(void **state)
{
    const Rig rig = open_rig(state);
    const Sdf *painting = &rig.shapes->sdfs[SDF_PAINTING];
    Error error;
    for (int stroke = 0; stroke < 3; stroke++) {
        const float y = 0.2F + 0.3F * (float)stroke, from[2] = {0.3F * y, y}, to[2] = {y, y};
        assert_ok(shapes_paint(rig.shapes, from, to, 0.2, stroke == 2, &error) && shapes_refresh(rig.shapes, &error),
                  error);
    }
    float *wanted = malloc(painting->floats * sizeof *wanted);
    assert_ok(sdf_from_alpha(&painting->picture, wanted, &error), error);
    const float *texels = sdf_texels(rig.shapes, painting);
    for (size_t at = 0; at < painting->floats; at++) assert_near(texels[at], wanted[at], 2e-4);
    free(wanted);
    close_rig(rig);
}

/* Two tetrahedra that may overlap, each with a velocity of its own. Every other trial is a silhouette. */
static void a_deforming_mesh_is_voxelised_as_a_still_one(void **state)
{
    enum { SIDE = 13, COUNT = SIDE * SIDE * SIDE, VERTICES = 8 };
    static const int faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
    Triangle triangles[8] = {0};
    for (int i = 0; i < 8 * 3; i++) triangles[i / 3].corners[i % 3] = faces[i / 3 % 4][i % 3] + i / 12 * 4;
    Shapes *shapes = calloc(1, sizeof *shapes);
    shapes->compute = *state;
    shapes->store = compute_buffer(*state, sizeof(float[4 * COUNT]));
    uint32_t seed = 2;
    for (int trial = 0; trial < 4; trial++) {
        const bool is_flat = trial % 2;
        vec3 vertices[2 * VERTICES];
        for (int i = 0; i < 3 * VERTICES; i++) {
            const int vertex = i / 3, axis = i % 3;
            const float along = (vertex % 4 == axis + 1 ? 8.0F : 1.5F) + random_between(&seed, 0, 2.5F);
            vertices[vertex][axis] = is_flat && axis == 2 ? 0 : along;
            vertices[VERTICES + vertex][axis] = (float)(axis + 1) * (vertex < 4 ? 1.0F : 2.0F);
        }
        MeshSdf mesh = {{.triangles = triangles, .vertex_count = VERTICES, .triangle_count = 8},
                        .positions = vertices,
                        .sides = {SIDE, SIDE, is_flat ? 1 : SIDE},
                        .band = 2,
                        .is_flattened = is_flat};
        const int count = SIDE * SIDE * mesh.sides[2];
        Sdf sdf = {.mesh_sdf = &mesh, .floats = 4 * (size_t)count};
        const VoxelGrid grid = mesh_sdf_grid(&mesh);
        float wanted[COUNT];
        Error error;
        assert_ok(voxelise(&grid, wanted, &error) && device_sdf_create(&sdf, &error), error);
        device_sdf_build(&sdf, *state, shapes->store);
        const float *texels = sdf_texels(shapes, &sdf);
        int inside = 0;
        for (int at = 0; at < count; at++) {
            /* Of two triangles within a step of the key, 2 / 1023 texels, either may be taken for the nearest.
             * Vertices are rounded by 11 / 65534 texels along each axis. */
            assert_near(texels[at], wanted[at], 2.4e-3);
            inside += wanted[at] < 0;
            assert_between(texels[count + at], wanted[at] < 1.99 ? 0.999 : 0, wanted[at] > 2 ? 0 : 2.001);
            assert_near(texels[3 * count + at], 3 * texels[count + at], 4e-4);
        }
        assert_true(inside > 10);
        device_sdf_destroy(&sdf, *state);
    }
    compute_release(*state, &shapes->store);
    free(shapes);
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
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_outline_has_the_distances_that_a_search_finds),
                                       cmocka_unit_test(visitors_are_the_regions_that_a_flood_fill_finds),
                                       cmocka_unit_test(of_too_many_visitors_the_tallest_are_listed),
                                       cmocka_unit_test(a_painting_follows_its_strokes),
                                       cmocka_unit_test(a_deforming_mesh_is_voxelised_as_a_still_one)};
    return cmocka_run_group_tests(tests, use_narrow_device, NULL) ||
           (shared_compute(0)->lanes > 1 && cmocka_run_group_tests(tests, use_wide_device, NULL));
}

/* A cylinder means the same to every solver, and in every role. */
#include <stdio.h>
#include <stdlib.h>

#include "core/base/numbers.h"
#include "sim/shapes/probe.h"
#include "support/cloud.h"

enum { CELLS = 32 };

typedef struct {
    double centre[3], radius, length, hollow;
    int along, dimensions;
} Cylinder;

static Cylinder random_cylinder(uint32_t *seed, int dimensions, int along, double hollow)
{
    Cylinder cylinder = {{0},       random_between(seed, 0.24F, 0.3F), random_between(seed, 0.4F, 0.6F), hollow, along,
                         dimensions};
    for (int axis = 0; axis < dimensions; axis++) cylinder.centre[axis] = random_between(seed, 0.42F, 0.58F);
    return cylinder;
}

/* `sections` follow the domain, and the last of them gets the cylinder. */
static World *open_with(const Cylinder *cylinder, const char *sections)
{
    char text[600], depth[32] = "";
    if (cylinder->dimensions == 3) snprintf(depth, sizeof depth, "%f", cylinder->centre[2]);
    snprintf(text, sizeof text,
             "[domain]\nsize = 1 1 %s\ncells = %d\n%s\ncylinder = %f %f %s %f %f\nalong = %c\n%s%.2f\n",
             *depth ? "1" : "", CELLS, sections, cylinder->centre[0], cylinder->centre[1], depth, cylinder->radius,
             cylinder->length, "xyz"[cylinder->along], cylinder -> hollow > 0 ? "hollow = " : "; ", cylinder->hollow);
    return open_world(text, NULL, 0);
}

/* Whether the point lies in the cylinder, grown by `margin`. */
static bool holds(const Cylinder *cylinder, const double point[3], double margin)
{
    double away[3] = {0};
    for (int axis = 0; axis < cylinder->dimensions; axis++) away[axis] = point[axis] - cylinder->centre[axis];
    const double along = away[cylinder->along],
                 off = hypot(away[(cylinder->along + 1) % 3], away[(cylinder->along + 2) % 3]);
    const double wall = cylinder->hollow + margin;
    const bool is_in_cavity = cylinder->hollow > 0 && off < cylinder->radius - wall &&
                              (cylinder->along != 1 || along > wall - cylinder->length / 2);
    return off < cylinder->radius + margin && fabs(along) < cylinder->length / 2 + margin && !is_in_cavity;
}

/* The field must be `inside` at every cell more than `margin` cells within the cylinder, and 1 - `inside` as far
 * outside it. Destroys the world. */
static void expect_field(World *world, FieldName name, const Cylinder *cylinder, double margin, double inside)
{
    const Field field = read_field(world, name);
    int cells_inside = 0;
    for (int i = 0; i < field.cells[0] * field.cells[1] * field.cells[2]; i++) {
        const int x = i % CELLS, y = i / CELLS % CELLS, z = i / CELLS / CELLS;
        const double point[3] = {(x + 0.5) / CELLS, (y + 0.5) / CELLS, (z + 0.5) / CELLS};
        const bool is_inside = holds(cylinder, point, -margin / CELLS);
        if (is_inside || !holds(cylinder, point, margin / CELLS))
            assert_near(field_in(&field, x, y, z, 0), is_inside ? inside : 1 - inside, 0.3);
        cells_inside += is_inside;
    }
    assert_true(cells_inside > 10);
    free(field.values);
    world_destroy(world);
}

static const char *const solvers[] = {"smoke", "water", "levelset"};

static void a_fill_has_its_shape_and_its_volume(void **state)
{
    uint32_t seed = 1;
    for (int i = 0; i < 18; i++) {
        const int solver = i / 6;
        const Cylinder cylinder = random_cylinder(&seed, 2 + i / 3 % 2, i % 3, 0);
        char sections[100];
        snprintf(sections, sizeof sections, "[%s]\n[fill]\n%s", solvers[solver], solver ? "" : "dye = 1 1 1");
        World *world = open_with(&cylinder, sections);
        const double disc = M_PI * pow(cylinder.radius, 2);
        const double wanted = cylinder.dimensions == 3 ? disc * cylinder.length
                              : cylinder.along == 2    ? disc
                                                       : 2 * cylinder.radius * cylinder.length;
        const FieldName name = solver ? FIELD_FILL : FIELD_DYE;
        assert_near(world_sum(world, name, 0) / pow(CELLS, cylinder.dimensions) / wanted, 1, 0.02);
        expect_field(world, name, &cylinder, 0.6, 1);
    }
}

static void an_obstacle_is_a_rod_a_cup_or_a_pipe(void **state)
{
    uint32_t seed = 2;
    for (int i = 0; i < 36; i++) {
        const Cylinder cylinder = random_cylinder(&seed, 2 + i / 6 % 2, i % 3, i / 3 % 2 * 0.12);
        char sections[100];
        snprintf(sections, sizeof sections, "[%s]\n[obstacle]", solvers[i / 12]);
        World *world = open_with(&cylinder, sections);
        const ShapeProbe probe = probe_of(world->shapes, world->shapes->obstacles[0]);
        for (int sample = 0; sample < 200; sample++) {
            const vec3 at = {random_between(&seed, 0, 1), random_between(&seed, 0, 1), random_between(&seed, 0, 1)};
            const bool is_inside = probe_distance(&probe, at) < 0;
            assert_int_equal(holds(&cylinder, (double[]){at[0], at[1], at[2]}, (is_inside ? 0.6 : -0.6) / CELLS),
                             is_inside);
        }
        expect_field(world, FIELD_SOLID, &cylinder, 1, 1);
    }
}

/* Nothing moves, so an emitter marks its own shape, and a sink clears it. */
static void sources_act_within_the_cylinder(void **state)
{
    uint32_t seed = 3;
    for (int i = 0; i < 6; i++) {
        const int solver = i / 2, is_sink = i % 2;
        const Cylinder cylinder = random_cylinder(&seed, 3, (i + solver) % 3, 0);
        const char *dye = solver ? "" : "dye = 1 1 1\n";
        char sections[200];
        snprintf(sections, sizeof sections, "gravity = 0 0 0\n[%s]\n[%s]\n%s%s", solvers[solver],
                 is_sink ? "fill" : "emitter", dye, is_sink ? "box = 0 0 0 1 1 1\n[sink]" : "");
        World *world = open_with(&cylinder, sections);
        run_steps(world, solver == 1 ? 24 : 1);
        expect_field(world, solver ? FIELD_FILL : FIELD_DYE, &cylinder, 1.5, !is_sink);
    }
}

/* A log of half the water's density floats with its axis at the surface. */
static void a_log_floats_half_submerged(void **state)
{
    const Cylinder log = {{0.5, 0.4, 0.5}, 0.14, 0.6, 0, 0, 3};
    World *world = open_with(&log, "[water]\n[fill]\nbox = 0 0 0 1 0.4 1\n[obstacle]\ndensity = 500");
    run_seconds(world, 0.5);
    const Field solid = read_field(world, FIELD_SOLID);
    double centre[3];
    field_centre(&solid, 0, centre);
    assert_near(centre[1], 0.4 * CELLS, 0.5);
    free(solid.values);
    world_destroy(world);
}

static void the_sea_rises_to_the_top_of_a_cylinder(void **state)
{
    for (int along = 0; along < 3; along++) {
        const Cylinder cylinder = {{0.5, 0.3, 0.5}, 0.2, 0.5, 0, along, 3};
        World *world = open_with(&cylinder, "[sea]\ndepth = 0.3\n[fill]");
        double volume;
        Error error;
        assert_ok(world_measure(world, "volume", &volume, &error), error);
        assert_near(volume - 0.3, M_PI * 0.04 * 0.5 / 2, 0.002);
        world_destroy(world);
    }
}

/* Of particles that fill a cylinder evenly, half lie within 1 / √2 of its radius. */
static void particles_fill_a_cylinder_evenly(void **state)
{
    enum { COUNT = 4000 };
    uint32_t seed = 5;
    for (int along = 0; along < 3; along++) {
        const Cylinder cylinder = random_cylinder(&seed, 3, along, 0);
        Cylinder core = cylinder;
        core.radius *= M_SQRT1_2;
        World *world = open_with(&cylinder, "[smoke]\n[particles]\ncount = 4000");
        float *cloud = read_cloud(world);
        double in_core = 0;
        for (int i = 0; i < COUNT; i++) {
            double point[3];
            for (int axis = 0; axis < 3; axis++) point[axis] = particle_value(cloud, i, PLANE_POSITION + axis);
            assert_true(holds(&cylinder, point, 1e-4));
            in_core += holds(&core, point, 1e-4);
        }
        assert_near(in_core / COUNT, 0.5, 0.03);
        free(cloud);
        world_destroy(world);
    }
}

/* The column fills, and the corners of the box round it stay dry. */
static void control_raises_a_round_column(void **state)
{
    const Cylinder column = {{0.5, 0.35, 0.5}, 0.25, 0.5, 0, 1, 3};
    World *world = open_with(&column, "[water]\n[fill]\nbox = 0 0 0 1 0.25 1\n[control]");
    run_seconds(world, 2);
    const Field fill = read_field(world, FIELD_FILL);
    const int y = (int)(0.4 * CELLS), middle = CELLS / 2, side = (int)(0.67 * CELLS), corner = (int)(0.74 * CELLS);
    assert_between(field_in(&fill, side, y, middle, 0), 0.9, 1.1);
    assert_between(field_in(&fill, middle, y, side, 0), 0.9, 1.1);
    assert_between(field_in(&fill, corner, y, corner, 0), 0, 0.1);
    free(fill.values);
    world_destroy(world);
}

static bool is_red(const Picture *picture, double right, double up)
{
    const uint8_t *pixel = pixel_at(picture, 0.5 + right, 0.5 - up);
    return pixel[0] > 20 && pixel[0] > 3 * pixel[2];
}

/* Seen along its axis, a short pipe is a ring, and a cup a disc. */
static void a_cylinder_is_drawn_round(void **state)
{
    static const char *const views[] = {"yaw = 90\npitch = 0", "yaw = 0\npitch = 89", "yaw = 0\npitch = 0"};
    for (int along = 0; along < 3; along++) {
        const Cylinder cylinder = {{0.5, 0.5, 0.5}, 0.3, 0.2, 0.1, along, 3};
        char sections[200];
        snprintf(sections, sizeof sections,
                 "[smoke]\n[orbit]\nlens = 5\ntarget = 0.5 0.5 0.5\n%s\n[obstacle]\ncolour = 9 0 0", views[along]);
        World *world = open_with(&cylinder, sections);
        const Picture picture = draw_world(world, 200, 200, false);
        double radius = 0.49;
        while (radius > 0 && !is_red(&picture, radius, 0)) radius -= 0.0025;
        assert_true(radius > 0.1);
        for (int i = 0; i < 16; i++) {
            const double right = radius * cos(i * M_PI / 8), up = radius * sin(i * M_PI / 8);
            assert_false(is_red(&picture, 1.1 * right, 1.1 * up));
            assert_true(is_red(&picture, 0.9 * right, 0.9 * up));
            assert_int_equal(is_red(&picture, 0.5 * right, 0.5 * up), along == 1);
        }
        free(picture.rgba);
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_fill_has_its_shape_and_its_volume),
                                       cmocka_unit_test(an_obstacle_is_a_rod_a_cup_or_a_pipe),
                                       cmocka_unit_test(sources_act_within_the_cylinder),
                                       cmocka_unit_test(a_log_floats_half_submerged),
                                       cmocka_unit_test(the_sea_rises_to_the_top_of_a_cylinder),
                                       cmocka_unit_test(particles_fill_a_cylinder_evenly),
                                       cmocka_unit_test(control_raises_a_round_column),
                                       cmocka_unit_test(a_cylinder_is_drawn_round)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

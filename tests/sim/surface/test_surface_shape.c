/* The mesh against shapes whose surface is known. Cells are 1 m, so that positions are in cells. */
#include <stdio.h>

#include "sim/lbm/fields.h"
#include "sim/surface/meshes.h"

#define ROOM "[domain]\nsize = 37 22 19\ncells = 37\n[water]\n"

static const double sides[3] = {37, 22, 19}, up[3] = {0, 1, 0};

static double degrees_between(const float normal[3], const double direction[3])
{
    double square = 0;
    const double length = hypot(hypot(direction[0], direction[1]), direction[2]);
    for (int axis = 0; axis < 3; axis++) square += pow(normal[axis] - direction[axis] / length, 2);
    return 2 * asin(sqrt(square) / 2) * 180 / M_PI;
}

static double volume_share(Rig rig, const Mesh *mesh)
{
    return mesh_volume(mesh) / lbm_totals(lbm_of(rig.world)).volume;
}

static void check_on_wall(const Vertex *vertex)
{
    int walls = 0;
    for (int axis = 0; axis < 3; axis++)
        walls += (vertex->normal[axis] == -1 && vertex->position[axis] == 0) ||
                 (vertex->normal[axis] == 1 && vertex->position[axis] == sides[axis]);
    assert_int_equal(walls, 1);
}

static void a_pool_is_a_box_at_any_depth(void **state)
{
    const double depths[] = {0.1, 0.3, 0.5, 0.75, 1, 1.25, 1.5, 2.9, 3.5, 3.51, 4, 4.2, 21.3};
    for (int i = 0; i < COUNT_OF(depths); i++) {
        char source[200];
        snprintf(source, sizeof source, ROOM "[fill]\nbox = 0 0 0 37 %g 19\n", depths[i]);
        const Rig rig = open_rig(source, NULL, 0);
        const Mesh *mesh = checked_mesh(rig);
        assert_near(volume_share(rig, mesh), 1, 0.001);
        for (const Vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++) {
            if (vertex->on_solid == 1) {
                check_on_wall(vertex);
                continue;
            }
            assert_near(vertex->position[1], depths[i], 0.002);
            assert_between(degrees_between(vertex->normal, up), 0, 0.01);
        }
        /* No triangle is collapsed, or folded over another. */
        double total = 0, area[3];
        for (int triangle = 0; triangle < mesh->triangle_count; triangle++) {
            triangle_area(mesh, triangle, area);
            assert_between(fabs(area[0]) + fabs(area[1]) + fabs(area[2]), 1e-3, 2);
            total += fabs(area[0]) + fabs(area[1]) + fabs(area[2]);
        }
        assert_near(total, 2 * (37 * 19 + (37 + 19) * depths[i]), 0.2);
        close_rig(rig);
    }
}

static double slope_height(const double slope[2], double x, double z)
{
    return 11.2 + slope[0] * (x - 18) + slope[1] * (z - 9);
}

static float slope_at(const int cell[3], float fill, const void *slope)
{
    enum { PARTS = 8 };
    if (fabs(slope_height(slope, cell[0], cell[2]) - cell[1]) > 4)
        return slope_height(slope, cell[0], cell[2]) > cell[1] ? 1.0F : 0.0F;
    double sum = 0;
    for (int z = 0; z < PARTS; z++)
        for (int x = 0; x < PARTS; x++)
            sum += clamp(slope_height(slope, cell[0] + (x + 0.5) / PARTS, cell[2] + (z + 0.5) / PARTS) - cell[1], 0, 1);
    return (float)(sum / (PARTS * PARTS));
}

static void slopes_have_no_terraces_up_to_the_walls(void **state)
{
    const struct {
        double slope[2], degrees;
    } cases[] = {{{0.03, 0}, 0.1}, {{0.05, -0.11}, 0.2}, {{-0.2, 0.3}, 1}, {{0, 0.6}, 1}, {{0.07, -0.9}, 1}};
    const Rig rig = open_rig(ROOM "[fill]\nbox = 0 0 0 37 22 19\n", NULL, 0);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const double *slope = cases[i].slope, volume = set_fills(rig, slope_at, slope);
        const Mesh *mesh = checked_mesh(rig);
        double worst = 0;
        for (const Vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++) {
            if (vertex->on_solid == 1) continue;
            worst = fmax(worst, degrees_between(vertex->normal, (double[]){-slope[0], 1, -slope[1]}));
            const double x = clamp(vertex->position[0], 0.5, 36.5), z = clamp(vertex->position[2], 0.5, 18.5);
            /* A plane is reconstructed exactly, but for the sampling of its fills. */
            assert_near(vertex->position[1], slope_height(slope, x, z), 0.005);
        }
        print_message("slope %g %g: normals within %.2f degrees\n", slope[0], slope[1], worst);
        assert_between(worst, 0, cases[i].degrees);
        assert_near(mesh_volume(mesh) / volume, 1, 2e-4);
    }
    close_rig(rig);
}

typedef struct {
    double centre[3], radius;
} Ball;

/* The share of a cell that lies in the ball, summed over thin columns. */
static float ball_at(const int cell[3], float fill, const void *context)
{
    enum { PARTS = 12 };
    const Ball *ball = context;
    const double low[3] = {cell[0] - ball->centre[0], cell[1] - ball->centre[1], cell[2] - ball->centre[2]};
    const double gap = hypot(hypot(low[0] + 0.5, low[1] + 0.5), low[2] + 0.5) - ball->radius;
    if (fabs(gap) > 1) return gap < 0 ? 1.0F : 0.0F;
    double sum = 0;
    for (int z = 0; z < PARTS; z++)
        for (int x = 0; x < PARTS; x++) {
            const double off_axis = hypot(low[0] + (x + 0.5) / PARTS, low[2] + (z + 0.5) / PARTS);
            const double half = sqrt(fmax(ball->radius * ball->radius - off_axis * off_axis, 0));
            sum += clamp(half - low[1], 0, 1) - clamp(-half - low[1], 0, 1);
        }
    return (float)(sum / (PARTS * PARTS));
}

/* Gives the normals' greatest error in degrees. */
static double check_round(const Mesh *mesh, Ball ball)
{
    double worst = 0;
    assert_int_equal(mesh->vertex_count - mesh->triangle_count / 2, 2); /* Euler's number of a sphere */
    for (const Vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++) {
        double out[3];
        for (int axis = 0; axis < 3; axis++) out[axis] = vertex->position[axis] - ball.centre[axis];
        assert_near(hypot(hypot(out[0], out[1]), out[2]), ball.radius, 0.25);
        assert_true(vertex->on_solid == 0);
        worst = fmax(worst, degrees_between(vertex->normal, out));
    }
    return worst;
}

/* Each drop is meshed twice: with the fills that a scene estimates from the signed distance, and with exact fills. */
static void drops_are_round_and_hold_their_volume(void **state)
{
    const double radii[] = {3, 5, 10};
    uint32_t seed = 1;
    for (int i = 0; i < COUNT_OF(radii); i++) {
        double volume_error = 0, poured = 0, exact = 0;
        for (int trial = 0; trial < 6; trial++) {
            Ball ball = {.radius = radii[i]};
            for (int axis = 0; axis < 3 && trial; axis++) ball.centre[axis] = random_between(&seed, -16, 16);
            char source[200];
            snprintf(source, sizeof source, ROOM "[fill]\nsphere = %.9g %.9g %.9g %g\n", ball.centre[0], ball.centre[1],
                     ball.centre[2], ball.radius);
            const Rig rig = open_rig(source, "domain.walls=none", 0);
            const Mesh *mesh = checked_mesh(rig);
            poured = fmax(poured, check_round(mesh, ball));
            volume_error = fmax(volume_error, fabs(volume_share(rig, mesh) - 1));

            const double volume = set_fills(rig, ball_at, &ball);
            mesh = checked_mesh(rig);
            exact = fmax(exact, check_round(mesh, ball));
            volume_error = fmax(volume_error, fabs(mesh_volume(mesh) / volume - 1));
            close_rig(rig);
        }
        print_message("radius %g: volume within %.2f%%, normals within %.1f degrees as poured and %.1f if exact\n",
                      radii[i], 100 * volume_error, poured, exact);
        assert_between(volume_error, 0, 0.03);
        assert_between(exact, 0, 30 / radii[i]);
        assert_between(poured, 0, fmax(30 / radii[i], 5));
    }
}

static void water_meets_a_ball_on_its_true_surface(void **state)
{
    const Rig rig = open_rig(ROOM "[fill]\nbox = 0 0 0 37 10.7 19\n[obstacle]\nsphere = 16.3 9.1 9.4 6\n", NULL, 0);
    const Mesh *mesh = checked_mesh(rig);
    int on_ball = 0, on_shore = 0;
    for (const Vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++) {
        const double in[3] = {16.3 - vertex->position[0], 9.1 - vertex->position[1], 9.4 - vertex->position[2]};
        const double gap = hypot(hypot(in[0], in[1]), in[2]) - 6;
        if (vertex->on_solid == 0) {
            assert_near(vertex->position[1], 10.7, 0.002);
            assert_between(degrees_between(vertex->normal, up), 0, 0.01);
            on_shore += fabs(gap) < 0.02;
        } else if (gap < 2) {
            /* A chord of one cell lies 1 / 8r, or 0.02 cells, inside the ball. */
            assert_near(gap, 0, 0.05);
            assert_between(degrees_between(vertex->normal, in), 0, 6);
            on_ball++;
        }
    }
    assert_in_range(on_ball, 300, 600);
    assert_in_range(on_shore, 30, 50);
    assert_near(volume_share(rig, mesh), 1, 0.002);
    close_rig(rig);
}

/* The shelf's top lies between cell faces, and the post stands in the water. */
static void a_sheet_on_a_box_keeps_its_volume(void **state)
{
    const char *const levels[] = {"fill.box=0 0 0 37 5.3 19", "fill.box=0 0 0 37 6.7 19"};
    for (int i = 0; i < COUNT_OF(levels); i++) {
        const Rig rig = open_rig(ROOM "[fill]\nbox = 0 0 0 1 1 1\n[obstacle shelf]\nbox = -5 -5 -5 45 5.4 25\n"
                                      "[obstacle post]\nbox = 13.3 0 5.7 20.4 15 11.6\n",
                                 levels[i], 0);
        assert_near(volume_share(rig, checked_mesh(rig)), 1, 0.01);
        close_rig(rig);
    }
}

static void open_and_periodic_walls_cut_the_water_off(void **state)
{
    const char *const walls[] = {"domain.walls=open", "domain.walls=periodic"};
    for (int i = 0; i < COUNT_OF(walls); i++) {
        const Rig rig = open_rig(ROOM "[fill]\nbox = 0 0 0 37 22 19\n", walls[i], 0);
        const Mesh *mesh = checked_mesh(rig);
        assert_near(mesh_volume(mesh), 37 * 22 * 19, 0.01);
        for (const Vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++) {
            check_on_wall(vertex);
            assert_true(vertex->on_solid == 0);
        }
        close_rig(rig);
    }
}

static void vertices_take_the_dye_of_wet_cells(void **state)
{
    const Rig rig = open_rig(ROOM "[fill left]\nbox = 0 0 0 12 6.3 19\ndye = 1 0.25 0\n"
                                  "[fill right]\nsphere = 30 12 9 4\ndye = 0 0.5 0.75\n",
                             NULL, 0);
    const Mesh *mesh = checked_mesh(rig);
    const double dyes[2][3] = {{1, 0.25, 0}, {0, 0.5, 0.75}};
    assert_true(mesh->has_dye && mesh->vertex_count > 0);
    for (const Vertex *vertex = mesh->vertices; vertex < mesh->vertices + mesh->vertex_count; vertex++)
        for (int channel = 0; channel < 3; channel++)
            assert_near(vertex->dye[channel], dyes[vertex->position[0] > 20][channel], 1e-4);
    close_rig(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pool_is_a_box_at_any_depth),
        cmocka_unit_test(slopes_have_no_terraces_up_to_the_walls),
        cmocka_unit_test(drops_are_round_and_hold_their_volume),
        cmocka_unit_test(water_meets_a_ball_on_its_true_surface),
        cmocka_unit_test(a_sheet_on_a_box_keeps_its_volume),
        cmocka_unit_test(open_and_periodic_walls_cut_the_water_off),
        cmocka_unit_test(vertices_take_the_dye_of_wet_cells),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Obstacles that keyframes, their own spin or a visitor move. */
#include <stdio.h>

#include "core/base/numbers.h"
#include "core/base/text.h"
#include "sim/world/drag.h"
#include "support/driver.h"

#define MOVED "[keyframes]\nparameter = obstacle.sphere\neasing = linear\n"

static void a_solid_that_moves_with_a_stream_leaves_it_undisturbed(void **state)
{
    static const char *const scenes[] = {
        "[domain]\nsize = 1 1\ncells = 48\nwalls = periodic\n[smoke]\nviscosity = 0.001\n"
        "[fill]\nbox = 0 0 1 1\nvelocity = 0.4 0.2\n[obstacle]\n" MOVED "keys = 0: 0.3 0.4 0.15 | 1: 0.7 0.6 0.15\n",
        "[domain]\nsize = 1 1 1\ncells = 24\nwalls = periodic\n[smoke]\nadvection = cubic\n"
        "[fill]\nbox = 0 0 0 1 1 1\nvelocity = 0.4 0.2 -0.1\n[obstacle]\n" MOVED
        "keys = 0: 0.3 0.4 0.5 0.2 | 1: 0.7 0.6 0.4 0.2\n"};
    static const double stream[3] = {0.4, 0.2, -0.1};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *world = open_world(scenes[i], NULL, 0);
        run_seconds(world, 0.9);
        const Field velocity = read_field(world, FIELD_VELOCITY), solid = read_field(world, FIELD_SOLID);
        for (int at = 0; at < (int)field_cell_count(&solid) * velocity.channels; at++)
            if (solid.values[at / velocity.channels] < 0.5F)
                assert_near(velocity.values[at], stream[at % velocity.channels], 2e-5);
        free(velocity.values), free(solid.values);
        world_destroy(world);
    }
}

/* On the line of its motion, the potential flow round a sphere falls off as (radius / distance)³, and round a disc as
 * the square. A staircase boundary would make the speed jump as the solid crosses cells. */
static void a_solid_pushes_the_fluid_as_potential_flow_does(void **state)
{
    static const char *const scenes[] = {
        "[domain]\nsize = 1 1\ncells = 96\nwalls = open\n[smoke]\npressure_cycles = 12\ntime_step = "
        "1/100\n[obstacle]\n" MOVED "keys = 0: 0.49 0.5 0.08 | 1: 0.69 0.5 0.08\n",
        "[domain]\nsize = 1 1 1\ncells = 48\nwalls = open\n[smoke]\npressure_cycles = 12\ntime_step = "
        "1/100\n[obstacle]\n" MOVED "keys = 0: 0.49 0.5 0.5 0.13 | 1: 0.69 0.5 0.5 0.13\n"};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *world = open_world(scenes[i], NULL, 0);
        const int cells = world->scene->domain.cells, x = (int)(cells * (i ? 0.72 : 0.64));
        for (int step = 1; step <= 10; step++) {
            run_steps(world, 1);
            const Field velocity = read_field(world, FIELD_VELOCITY);
            const double distance = (x + 0.5) / cells - 0.49 - 0.002 * step;
            const double wanted = 0.2 * pow((i ? 0.13 : 0.08) / distance, 2 + i);
            assert_near(field_in(&velocity, x, cells / 2, i * cells / 2, 0), wanted, 0.1 * wanted);
            free(velocity.values);
        }
        world_destroy(world);
    }
}

static void a_spinning_disc_drags_a_viscous_fluid_round(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 64\n[smoke]\nviscosity = 0.05\n"
                              "[obstacle]\nsphere = 0.5 0.5 0.15\nspin = 90\n",
                              NULL, 0);
    run_seconds(world, 3);
    const Field velocity = read_field(world, FIELD_VELOCITY);
    /* Couette's flow, in a circle that stands in for the square. */
    const double outer = 0.53,
                 wanted = M_PI / 2 * 0.15 * 0.15 / (outer * outer - 0.15 * 0.15) * (outer * outer / 0.22 - 0.22);
    assert_near(field_between(&velocity, 0.72, 0.5, 1), wanted, 0.01 * wanted);
    assert_near(field_between(&velocity, 0.5, 0.72, 0), -wanted, 0.01 * wanted);
    free(velocity.values);
    world_destroy(world);
}

/* This test reads the solver's own buffer, since an exported field is always 0 in solids. */
static void no_smoke_appears_inside_a_moving_solid(void **state)
{
    static const char *const scenes[] = {
        "[domain]\nsize = 1 1\ncells = 48\n[smoke]\ndye_cells = 96\n[fill]\nbox = 0.5 0 1 1\ndye = 1 1 1\n"
        "[obstacle]\nbox = 0.2 0.4 0.8 0.6\nspin = 200\n",
        "[domain]\nsize = 1 1 1\ncells = 32\n[emitter]\nbox = 0.5 0 0 0.6 1 1\ndye = 1 1 1\n[obstacle]\n" MOVED
        "keys = 0: 0.2 0.5 0.5 0.15 | 1: 0.8 0.5 0.5 0.15\n"};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *world = open_world(scenes[i], NULL, 0);
        for (int look = 0; look < 8; look++) {
            run_seconds(world, 0.1);
            const Grid grid = mac_of(world)->dye_grid;
            const Shape shape = world->shapes->obstacles[0];
            const float *dye = compute_map(world->compute, mac_of(world)->dye);
            const double cell = 1.0 / grid.cells[0];
            int inside = 0;
            for (int at = 0; at < (int)grid_cell_count(&grid); at++) {
                const int x = at % grid.cells[0], y = at / grid.cells[0] % grid.cells[1],
                          z = at / grid.cells[0] / grid.cells[1];
                const double right = (x + 0.5) * cell - shape.centre[0], up = (y + 0.5) * cell - 0.5;
                const double angle = world_time(world) * 200 * M_PI / 180;
                const double depth = i ? 0.15 - hypot(hypot(right, up), (z + 0.5) * cell - 0.5)
                                       : fmin(0.3 - fabs(right * cos(angle) + up * sin(angle)),
                                              0.1 - fabs(up * cos(angle) - right * sin(angle)));
                if (depth < 1.001 * cell) continue;
                assert_near(dye[grid_index(&grid, x, y, z)], 0, 0);
                inside++;
            }
            compute_unmap(world->compute, mac_of(world)->dye, dye);
            assert_true(inside > 100 && world_sum(world, FIELD_DYE, 0) > 500);
        }
        world_destroy(world);
    }
}

static void print_random_shape(Text *text, uint32_t *seed, int dimensions, bool is_box)
{
    float centre[3];
    for (int axis = 0; axis < dimensions; axis++) centre[axis] = random_between(seed, -0.2F, 1.2F);
    for (int i = 0; i < dimensions * (1 + is_box); i++)
        text_print(text, "%.3f ",
                   centre[i % dimensions] + (i < dimensions ? -1 : 1) * is_box * (i % dimensions ? 0.06 : 0.7));
    if (!is_box) text_print(text, "%.3f ", 0.25);
}

/* Bars longer than the domain seal it off, squeeze what they trap, cross each other and leave. */
static void solids_that_leave_seal_and_cross_keep_the_fluid_steady(void **state)
{
    uint32_t seed = 5;
    for (int trial = 0; trial < 12; trial++) {
        const int dimensions = 2 + trial % 2;
        Text text = {0};
        text_print(&text, "[domain]\nsize = 1 1 %s\ncells = %d\nwalls = %s\n", dimensions == 3 ? "1" : "",
                   dimensions == 3 ? 16 : 40, trial % 3 ? "no-slip" : "open");
        text_print(&text, trial % 4 < 2 ? "[smoke]\npressure_cycles = 2\n" : "[levelset]\n[fill]\nbox = %s\n",
                   dimensions == 3 ? "0 0 0 1 0.6 1" : "0 0 1 0.6");
        for (int i = 0; i < 3; i++) {
            text_print(&text, "[obstacle %d]\nspin = %d\n[keyframes %d]\nparameter = obstacle.%d.%s\nkeys = ", i,
                       i == 1 ? 60 : 0, i, i, i ? "box" : "sphere");
            for (int key = 0; key < 3; key++) {
                text_print(&text, "%s%d: ", key ? "| " : "", key);
                print_random_shape(&text, &seed, dimensions, i > 0);
            }
            text_print(&text, "\n");
        }
        World *world = open_world(text.chars, NULL, 0);
        double fastest = 0;
        for (int look = 0; look < 30; look++) {
            run_seconds(world, 0.1);
            fastest = fmax(fastest, world_speed(world));
        }
        Error error;
        assert_between(fastest, 0.3, 60);
        assert_ok(world_set(world, "obstacle.1.spin=0", &error), error);
        run_seconds(world, 2);
        assert_between(world_speed(world), 0, 8);
        world_destroy(world);
        free(text.chars);
    }
}

static void a_finger_drags_a_solid_and_it_replays(void **state)
{
    scratch_file("drag.ini", "[obstacle ball]\nsphere = 0.48 0.675 0.1\ndraggable = on\n"
                             "[obstacle post]\nsphere = 1.12 0.225 0.1\n");
    open_player("drag.ini --save-input drag.txt");
    for (int i = 0; i <= 10; i++) {
        const Uint32 type = i == 0 ? SDL_FINGERDOWN : SDL_FINGERMOTION;
        send_event(finger_event(type, 1, 0.3F + 0.01F * (float)i, 0.25F));
        send_event(finger_event(type, 2, 0.7F - 0.01F * (float)i, 0.75F));
        frame();
    }
    const Part *obstacles = player.show.world->written->obstacles.at;
    assert_near(obstacles[0].sphere.at[0], 0.64, 1e-4);
    assert_near(obstacles[1].sphere.at[0], 1.12, 0);
    const Field live = read_field(player.show.world, FIELD_VELOCITY);
    assert_between(field_between(&live, 0.48, 0.75, 0), 0.3, 0.96);
    close_player();

    open_player("--replay drag.txt");
    while (player.show.steps < 11) frame();
    assert_true(same_bits(live, read_field(player.show.world, FIELD_VELOCITY)));
    close_player();
}

static void in_3d_a_solid_is_dragged_along_the_plane_of_the_view(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1 1\ncells = 16\n[orbit]\nyaw = 90\npitch = 0\ntarget = 0.5 0.5 0.5\n"
                              "[obstacle]\nbox = 0.6 0.4 0.4 0.8 0.6 0.6\ndraggable = on\n",
                              NULL, 0);
    assert_true(drag_can_grab(world, (float[]){0.5F, 0.5F}) && !drag_can_grab(world, (float[]){0.6F, 0.5F}));
    world_stroke(world, (Stroke){{0.5F, 0.5F}, {0.6F, 0.5F}, 0.1F, .tool = TOOL_DRAG});
    run_steps(world, 1);
    assert_true(!drag_can_grab(world, (float[]){0.5F, 0.5F}) && drag_can_grab(world, (float[]){0.6F, 0.5F}));
    assert_near(world->shapes->obstacles[0].centre[0], 0.7, 1e-5);
    assert_between(world->shapes->obstacles[0].centre[2], 0.1, 0.4);
    world_destroy(world);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_solid_that_moves_with_a_stream_leaves_it_undisturbed),
        cmocka_unit_test(a_solid_pushes_the_fluid_as_potential_flow_does),
        cmocka_unit_test(a_spinning_disc_drags_a_viscous_fluid_round),
        cmocka_unit_test(no_smoke_appears_inside_a_moving_solid),
        cmocka_unit_test(solids_that_leave_seal_and_cross_keep_the_fluid_steady),
        cmocka_unit_test(a_finger_drags_a_solid_and_it_replays),
        cmocka_unit_test(in_3d_a_solid_is_dragged_along_the_plane_of_the_view),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

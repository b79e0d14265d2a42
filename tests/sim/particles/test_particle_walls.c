/* Walls hold against particles, tracers, spray and the sea. An argument multiplies the scenes. */
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/vector.h"
#include "support/cloud.h"
#include "support/spray.h"
#include "support/thin_wall.h"

enum { COUNT = 256, STEPS = 30 };

static int rounds = 1;

static float *read_tracers(const World *world)
{
    const size_t bytes = sizeof(float[COUNT]) * (size_t)(world->scene->dimensions + 1);
    float *state = malloc(bytes);
    assert_non_null(state);
    compute_read(world->compute, world->particles.tracers.state, 0, bytes, state);
    return state;
}

static double tracer_beyond(const ThinWall *wall, const float *state, int number, double time)
{
    double position[3] = {0};
    for (int axis = 0; axis < wall->dimensions; axis++) position[axis] = state[axis * COUNT + number];
    return beyond_wall(wall, position, time);
}

/* A tracer that was outside the wall has kept its side, unless it has started again. */
static void check_tracers(const ThinWall *wall, const float *before, const float *after, const double times[2])
{
    for (int i = 0; i < COUNT; i++) {
        const double from = tracer_beyond(wall, before, i, times[0]), to = tracer_beyond(wall, after, i, times[1]);
        if (after[wall->dimensions * COUNT + i] > 0 && fabs(from) > wall->thickness / 2 && from * to <= 0)
            fail_msg("a tracer went from %g to %g in\n%s", from, to, wall->text);
    }
}

/* How far the foremost particle in the domain is beyond the wall's middle. */
static double foremost_particle(const ThinWall *wall, const World *world)
{
    float *state = read_cloud(world);
    double foremost = -INFINITY;
    for (int i = 0; i < COUNT; i++) {
        double position[3] = {0};
        bool is_inside = true;
        for (int axis = 0; axis < wall->dimensions; axis++) {
            position[axis] = particle_value(state, i, PLANE_POSITION + axis);
            is_inside &= position[axis] >= 0 && position[axis] <= 1;
        }
        if (is_inside) foremost = fmax(foremost, beyond_wall(wall, position, world->particles.time));
    }
    free(state);
    return foremost;
}

static void check_particles(const ThinWall *wall, const char *solver, uint32_t *seed)
{
    const bool has_spring = wall->rate != 0 || random_between(seed, 0, 2) < 1;
    const bool is_sea = strstr(solver, "[sea]") != NULL;
    Text text = {0};
    text_print(&text, "%s%s[tracers]\ncount = %d\n[fill]\n", wall->text, solver, COUNT);
    write_sphere(&text, wall, -0.25, 0.19);
    write_velocity(&text, wall, is_sea ? 0.3 : random_between(seed, 1, 4), seed);
    text_print(&text, "[particles]\ncount = %d\nmass = %g\ngrip = 0\nspring = %g\n", COUNT,
               pow(10, random_between(seed, 0, 1)), has_spring ? pow(10, random_between(seed, -1, 2)) : 0);
    write_sphere(&text, wall, -0.22, 0.1);
    World *world = open_world(text.chars, NULL, 0);

    /* The particles are thrown at the wall, at up to 20 m/s. */
    float *state = read_cloud(world);
    for (int i = 0; i < COUNT; i++)
        for (int axis = 0; axis < wall->dimensions; axis++)
            state[cloud_index(i, PLANE_VELOCITY + axis)] =
                20.0F * (float)i / COUNT * ((float)wall->normal[axis] + random_between(seed, -0.5F, 0.5F));
    compute_write(world->compute, world->particles.clouds[0].state, 0, sizeof(float[CLOUD_PLANES * COUNT]), state);
    free(state);

    double foremost = -INFINITY;
    for (int step = 0; step < STEPS; step++) {
        double times[2] = {world->particles.time};
        float *before = read_tracers(world);
        while (world->particles.time == times[0]) run_steps(world, 1);
        times[1] = world->particles.time;
        float *after = read_tracers(world);
        if (wall->kind != THIN_SEAM) check_tracers(wall, before, after, times);
        foremost = fmax(foremost, foremost_particle(wall, world));
        free(before), free(after);
    }
    /* They have reached the wall, which a solver may widen by a cell, and stayed before its middle. */
    if (foremost >= 0 || foremost < -wall->thickness / 2 - 1.5 / wall->cells)
        fail_msg("a particle came to %g in\n%s", foremost, text.chars);
    world_destroy(world);
    free(text.chars);
}

static void walls_hold_particles_and_tracers_in_smoke(void **state)
{
    uint32_t seed = 1;
    for (int number = 0; number < 3 * THIN_KINDS * rounds; number++) {
        const ThinWall wall = random_thin_wall((ThinKind)(number % THIN_KINDS), number % 3 ? 2 : 3, &seed);
        check_particles(&wall, "[smoke]\ntime_step = 1/60\npressure_cycles = 1\n", &seed);
    }
}

/* Water snaps an upright box to its cells, and a fast wall lags there, so these walls are still and turned. */
static ThinWall turned_wall(ThinKind kind, int dimensions, uint32_t *seed)
{
    for (;;) {
        const ThinWall wall = random_thin_wall(kind, dimensions, seed);
        if (wall.angle != (kind == THIN_CORNER ? M_PI_4 : 0)) return wall;
    }
}

static void walls_hold_particles_and_tracers_in_liquids(void **state)
{
    uint32_t seed = 2;
    for (int number = 0; number < (THIN_FIN + 1) * rounds; number++) {
        const ThinWall wall = turned_wall((ThinKind)(number % (THIN_FIN + 1)), 2, &seed);
        check_particles(&wall, "[levelset]\n", &seed);
        check_particles(&wall, "[water]\n", &seed);
    }
    const ThinWall wall = turned_wall(THIN_SHEET, 3, &seed);
    check_particles(&wall, "[sea]\ndepth = 0.6\n", &seed);
}

/* On a slope of 30° with no drag to speak of, a particle slides g sin 30° t² / 2. */
static void a_particle_slides_down_a_thin_slope_freely(void **state)
{
    World *world = open_world("[domain]\nsize = 1 1\ncells = 40\n[smoke]\ntime_step = 1/200\n"
                              "[obstacle]\nbox = -1 0.4999 2 0.5001\nangle = -30\n[particles]\ncount = 1\nspring = 0\n"
                              "mass = 1000\nweight = 1\nvariety = 0\nsphere = 0.50650 0.51126 0.00001\n",
                              NULL, 0);
    run_seconds(world, 0.4);
    float *cloud = read_cloud(world);
    const double slid = hypot(particle_value(cloud, 0, 0) - 0.5065, particle_value(cloud, 0, 1) - 0.51126);
    assert_near(slid, 9.81 * 0.5 * 0.4 * 0.4 / 2, 0.004);
    free(cloud);
    world_destroy(world);
}

/* Drops and foam fly at the wall, by up to 20 cells between two exchanges. */
static void check_spray(const ThinWall *wall, uint32_t *seed)
{
    Text text = {0};
    text_print(&text, "%s[water]\n[spray]\nlifetime = 100\n", wall->text);
    World *world = open_world(text.chars, NULL, 0);
    SprayParticle thrown[COUNT];
    for (int i = 0; i < COUNT; i++) {
        thrown[i] = (SprayParticle){i % 2 ? SPRAY_PARCEL : SPRAY_MIST, .radius = 0.001F, .mass = 1e-6F};
        for (int axis = 0; axis < wall->dimensions; axis++) {
            const float across = (float)wall->normal[axis];
            thrown[i].position[axis] = (float)wall->point[axis] - 0.2F * across + random_between(seed, -0.03F, 0.03F);
            thrown[i].velocity[axis] = 20 * (float)i / COUNT /
                                       (float)(wall->cells * TILE_UPDATE_INTERVAL * lbm_of(world)->time_step) *
                                       (across + random_between(seed, -0.3F, 0.3F));
        }
    }
    place_spray(world, thrown, COUNT);
    int stopped = 0;
    for (int exchange = 0; exchange < 5; exchange++) {
        run_steps(world, TILE_UPDATE_INTERVAL);
        int count;
        SprayParticle *particles = read_spray(world, &count);
        for (const SprayParticle *at = particles; at < particles + count; at++) {
            const double position[3] = {at->position[0], at->position[1], at->position[2]};
            if (beyond_wall(wall, position, 0) > 0.5 / wall->cells) fail_msg("spray has crossed in\n%s", text.chars);
            stopped += (at->flags & SPRAY_TOUCHES) != 0;
        }
        free(particles);
    }
    assert_true(stopped > COUNT / 2);
    world_destroy(world);
    free(text.chars);
}

static void walls_hold_drops_and_foam(void **state)
{
    uint32_t seed = 3;
    for (int number = 0; number < 4 * (THIN_FIN + 1) * rounds; number++) {
        const ThinWall wall = random_thin_wall((ThinKind)(number % (THIN_FIN + 1)), 2, &seed);
        check_spray(&wall, &seed);
    }
}

/* The sea's cells are two to eight times as large as those that the wall is widened to. */
static void a_breakwater_holds_the_sea(void **state)
{
    uint32_t seed = 4;
    for (int number = 0; number < 8 * rounds; number++) {
        const double angle = number % 4 ? random_between(&seed, -1.4F, 1.4F) : 0, x = random_between(&seed, 3.8F, 4.2F);
        Text text = {0};
        text_print(
            &text,
            "[domain]\nsize = 1 2 1\ncells = 48\n[water]\n[sea]\ndepth = 1\nsize = 16 16\ncentre = 4 0 4\ncells = %d\n"
            "[obstacle]\nbox = %g -1 -20 %g 3 28\naxis = y\nangle = %g\n",
            (int)random_between(&seed, 50, 200), x - 0.001, x + 0.001, angle * 180 / M_PI);
        World *world = open_world(text.chars, NULL, 0);
        Sea *sea = sea_of(world);
        const double normal[2] = {cos(angle), -sin(angle)}, cell = sea->position.cell_size;
        sea_dent(sea, (const double[2]){x - 2 * normal[0], 4 - 2 * normal[1]}, 1.3, 0.1);
        while (sea_time(sea) < 1) sea_step(sea);
        const float *elevations = compute_map(world->compute, sea->newer);
        double highest[2] = {0};
        for (int at = 0; at < (int)grid_cell_count(&sea->grid); at++) {
            const int column = at % sea->grid.cells[0], row = at / sea->grid.cells[0];
            const double beyond = (sea->position.low[0] + (column + 0.5) * cell - x) * normal[0] +
                                  (sea->position.low[1] + (row + 0.5) * cell - 4) * normal[1];
            if (fabs(beyond) < 1)
                highest[beyond > 0] =
                    fmax(highest[beyond > 0], fabsf(elevations[grid_index(&sea->grid, column, row, 0)]));
        }
        compute_unmap(world->compute, sea->newer, elevations);
        assert_between(highest[0], 1e-3, 1);
        assert_between(highest[1], 0, 0);
        world_destroy(world);
        free(text.chars);
    }
}

int main(int argc, char **argv)
{
    if (argc > 1) rounds = (int)strtol(argv[1], NULL, 10);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(walls_hold_particles_and_tracers_in_smoke),
        cmocka_unit_test(walls_hold_particles_and_tracers_in_liquids),
        cmocka_unit_test(a_particle_slides_down_a_thin_slope_freely),
        cmocka_unit_test(walls_hold_drops_and_foam),
        cmocka_unit_test(a_breakwater_holds_the_sea),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

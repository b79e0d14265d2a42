/* Steps act on what the device measured some steps before. The host must run ahead of the device, and no result may
 * depend on when a read arrives or is taken. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/base/numbers.h"
#include "sim/world/health.h"
#include "support/spray.h"

enum { ROUNDS = 24, DEADLOCK_SECONDS = 60 };

static const char splashing[] = "[domain]\nsize = 2 1\ncells = 160\nwalls = free-slip\n[water]\n"
                                "[spray]\ndrops = 5\nfoam = 5\ncalm = 0.2\n"
                                "[fill pool]\nbox = 0 0 2 0.1\n[fill drop]\nsphere = 0.5 0.5 0.2\nvelocity = 2 -2\n";
static const char deep[] = "[domain]\nsize = 1 1\ncells = 128\n[water]\nlevels = 2\n[fill pool]\nbox = 0 0 1 0.7\n"
                           "[fill drop]\nsphere = 0.5 0.85 0.08\nvelocity = 0 -2\n";

/* Unlike run_steps, it reads nothing. */
static void queue_steps(World *world, int steps)
{
    Error error;
    for (int step = 0; step < steps; step++) assert_ok(world_step(world, &error), error);
}

/* Queues the steps while the device is held up, as by a long queue. Had the host waited for any of them, it would hang
 * until the alarm. */
static void queue_steps_ahead_of_device(World *world, int steps)
{
    Compute *compute = world->compute;
    cl_event gate = clCreateUserEvent(compute->context, NULL);
    assert_int_equal(clEnqueueBarrierWithWaitList(compute->queue, 1, &gate, NULL), CL_SUCCESS);
    alarm(DEADLOCK_SECONDS);
    queue_steps(world, steps);
    alarm(0);
    clSetUserEventStatus(gate, CL_COMPLETE);
    clReleaseEvent(gate);
}

static void assert_same_water(World *first, World *second)
{
    const LbmTotals a = lbm_totals(lbm_of(first)), b = lbm_totals(lbm_of(second));
    assert_true(a.mass == b.mass && a.mass_entered == b.mass_entered && a.liquid_updates == b.liquid_updates);
    assert_true(lbm_of(first)->time == lbm_of(second)->time);
    assert_int_equal(lbm_of(first)->tiles.count, lbm_of(second)->tiles.count);
    assert_true(same_bits(read_field(first, FIELD_VELOCITY), read_field(second, FIELD_VELOCITY)));
    int counts[2];
    SprayParticle *one = read_spray(first, &counts[0]), *other = read_spray(second, &counts[1]);
    assert_int_equal(counts[0], counts[1]);
    assert_memory_equal(one, other, (size_t)counts[0] * sizeof *one);
    free(one);
    free(other);
}

static void the_host_runs_ahead_and_gets_the_same_bits(void **state)
{
    const char *const scenes[] = {splashing, deep};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *ahead = open_world(scenes[i], NULL, 0), *watched = open_world(scenes[i], NULL, 0);
        /* This world goes first, since the first launch of each kernel waits. */
        while (watched->steps < 1 + ROUNDS * REPORT_HORIZON) run_steps(watched, 1);
        /* Reads start in steps 0 and 4 of eight. Behind either, the host can queue seven steps. */
        queue_steps(ahead, 1);
        for (int round = 0; round < ROUNDS; round++) {
            queue_steps_ahead_of_device(ahead, TILE_UPDATE_INTERVAL - 1);
            queue_steps(ahead, REPORT_LAG + 1);
        }
        assert_true(scenes[i] == deep ? lbm_of(ahead)->tiles.starts[2] > lbm_of(ahead)->tiles.count
                                      : count_spray(ahead, ANY_SPRAY) > 50);
        assert_same_water(ahead, watched);
        world_destroy(ahead);
        world_destroy(watched);
    }
}

static void serialize_water(World *world, Archive *archive, Error *error)
{
    assert_ok(archive, *error);
    lbm_serialize(lbm_of(world), archive);
    assert_ok(archive_close(archive, error), *error);
}

static void a_checkpoint_in_any_step_holds_what_is_under_way(void **state)
{
    World *world = open_world(splashing, NULL, 0), *resumed = open_world(splashing, NULL, 0);
    const char *path = scratch_path("late");
    Error error;
    int with_idle_tiles = 0;
    queue_steps(world, 32);
    for (int round = 0; round < 2 * TILE_UPDATE_INTERVAL; round++) {
        with_idle_tiles += lbm_of(world)->tiles.idle.closing_count > 0;
        serialize_water(world, archive_create(path, &error), &error);
        serialize_water(resumed, archive_open(path, &error), &error);
        queue_steps(world, 2 * TILE_UPDATE_INTERVAL + 1);
        queue_steps(resumed, 2 * TILE_UPDATE_INTERVAL + 1);
        assert_same_water(world, resumed);
    }
    assert_true(with_idle_tiles > 0);
    world_destroy(world);
    world_destroy(resumed);
}

/* Returns how many tiles the device has closed. With none, its list must be the host's. */
static int compare_lists(const Tiles *tiles)
{
    const size_t bytes = (size_t)tiles->starts[TILE_CLASSES] * sizeof(Tile);
    Tile *list = calloc(bytes + 1, 1);
    compute_read(tiles->compute, tiles->device_list, 0, bytes, list);
    int closed = 0;
    for (int i = 0; i < tiles->count; i++) closed += list[i].ownership == NOT_OWNED;
    assert_true(closed <= tiles->idle.closing_count);
    if (closed == 0) assert_memory_equal(list, tiles->list, bytes);
    free(list);
    return closed;
}

/* Drops are thrown about in every step of the eight, and into the tiles that are about to be freed. */
static void thrown_drops_appear_at_once_and_keep_their_mass(void **state)
{
    World *world = open_world("[domain]\nsize = 2 2\ncells = 256\n[wall left]\ntype = periodic\n[wall right]\ntype = "
                              "periodic\n[water]\n[fill]\nbox = 0 0 2 0.05\n",
                              NULL, 0);
    LbmSolver *lbm = lbm_of(world);
    const double start = lbm_totals(lbm).mass;
    const float cell = (float)lbm->cell_size;
    uint32_t seed = 17;
    int closed = 0, into_idle = 0;
    for (int round = 0; round < 60; round++) {
        LbmBrush drop = {BRUSH_POUR, {.radius = 3 * cell}, .grip = 1};
        for (int axis = 0; axis < 2; axis++) {
            drop.shape.centre[axis] = random_between(&seed, 0.3F, 1.8F);
            drop.velocity[axis] = random_between(&seed, -4, 4);
        }
        FOR_EACH_ENTRY (idle, &lbm->tiles.idle.keys)
            for (int axis = 0; axis < 2 && round % 2 && idle->value; axis++)
                drop.shape.centre[axis] = ((float)idle->key.at[axis] + 0.5F) * TILE_X * cell;
        into_idle += round % 2 && lbm->tiles.idle.closing_count;
        lbm_add_brush(lbm, drop);
        queue_steps(world, 1);
        /* This square lies within the disc, wherever that is centred in its middle cell. */
        const int low[3] = {(int)(drop.shape.centre[0] / cell) - 1, (int)(drop.shape.centre[1] / cell) - 1, 0};
        const Field fill = fill_in_box(world, low, (const int[3]){3, 3, 1});
        assert_near(field_sum(&fill, 0), 9, 0.01);
        free(fill.values);
        for (int steps = (int)random_between(&seed, 0, 16); steps > 0; steps--) {
            queue_steps(world, 1);
            closed += compare_lists(&lbm->tiles);
        }
        const LbmTotals totals = lbm_totals(lbm);
        assert_near((totals.mass - totals.mass_entered + totals.mass_left) / start, 1, 2e-6);
    }
    assert_true(closed > 20 && into_idle > 3 && lbm->tiles.uploaded.edits.buffer);
    world_destroy(world);
}

static void poison(World *world)
{
    const float nan = NAN;
    const MacGrid *mac = mac_of(world);
    if (mac) {
        compute_write(mac->compute, mac->velocity, sizeof nan * grid_index(&mac->grid, 9, 9, 0), sizeof nan, &nan);
        return;
    }
    const Tiles *tiles = &lbm_of(world)->tiles;
    const int slot = tiles->list[tiles->count - 1].near[TILE_SELF];
    const size_t tile = tiles->pool.tile_bytes * (size_t)(slot & ((1 << SLOT_BITS) - 1));
    compute_write(tiles->compute, tiles->pool.chunks[slot >> SLOT_BITS],
                  tile + sizeof nan * (TILE_HEADER + TILE_X * PLANE_MASS), sizeof nan, &nan);
}

static void a_late_check_sees_the_fluid_as_it_was(void **state)
{
    const char *const scenes[] = {"ink", "pour", splashing};
    for (int i = 0; i < COUNT_OF(scenes); i++) {
        World *world = open_world(scenes[i], "domain.cells=32", 0);
        HealthCheck check = {0};
        Error error;
        double speed;
        queue_steps(world, 2);
        health_begin(&check, world); /* the first launch of a kernel waits */
        const int64_t waits = world->compute->waits;
        health_begin(&check, world);
        poison(world);
        assert_ok(health_end(&check, world, &error), error);
        health_begin(&check, world);
        assert_false(health_end(&check, world, &error));
        assert_contains(error.message, "NaN");
        assert_int_equal(world->compute->waits, waits);
        assert_false(world_max_speed(world, &speed, &error));

        health_begin(&check, world);
        assert_ok(world_reset(world, &error) && health_end(&check, world, &error), error);
        health_release(&check, world->compute);
        world_destroy(world);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_host_runs_ahead_and_gets_the_same_bits),
        cmocka_unit_test(a_checkpoint_in_any_step_holds_what_is_under_way),
        cmocka_unit_test(thrown_drops_appear_at_once_and_keep_their_mass),
        cmocka_unit_test(a_late_check_sees_the_fluid_as_it_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

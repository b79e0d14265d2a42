#include "sim/spray/spray.h"

#include <stdlib.h>

#include "core/base/hash.h"
#include "core/base/vector.h"
#include "core/compute/launch_each.h"
#include "core/compute/prefix_sum.h"
#include "core/scene/spray_rules.h"
#include "sim/shapes/barriers.h"

/* Air slows a sphere of water by (3/8) Cd (ρ_air / ρ_water) v² / r, with Cd = 0.5. */
static const double air_density = 1.2, drag_at_unit_radius = 3.0 / 8 * 0.5 * air_density / 1000;
static const double largest_raindrop = 0.0025; /* m */
static const double breakup_radii = 22;        /* a drop that is too large flies this many radii before it splits */
static const double critical_weber = 12, critical_reynolds = 200;
static const double lace_period = 40; /* of the foam's pattern, in lifetimes of foam */
/* Particles from a cell in the time sqrt(Δx / g), for each unit of their potential. */
static const double drop_rate = 0.25, whitewater_rate = 1;

enum { MOST_BUBBLES = 4096 }; /* from one pump in one exchange */
enum {
    LEAST_CAPACITY = 8192,
    MOST_RESERVE = 1 << 22 /* slots beyond `spray.count`, for liquid that leaves the grid */
};

void spray_release(Spray *spray, Compute *compute)
{
    ScratchBuffer *const buffers[] = {&spray->tally, &spray->entries, &spray->free_masks,
                                      &spray->heads, &spray->links,   &spray->sinks};
    for (int i = 0; i < COUNT_OF(buffers); i++) scratch_buffer_release(buffers[i], compute);
    compute_release(compute, &spray->pool);
    readback_cancel(&spray->readback);
    *spray = (Spray){0};
}

const SprayCensus *spray_peek_census(Spray *spray)
{
    if (readback_is_pending(&spray->readback))
        readback_finish(&spray->readback, spray->readback.compute, &spray->arrived);
    return spray->is_reporting ? &spray->arrived : &spray->census;
}

double spray_mass_left(Spray *spray)
{
    const int *left = spray_peek_census(spray)->left;
    return spray->mass_left +
           (spray->is_reporting ? spray->cell_mass * (left[0] + (double)left[1] / SPRAY_MASS_UNIT) : 0);
}

void spray_take_census(Spray *spray)
{
    spray->mass_left = spray_mass_left(spray);
    spray->census = *spray_peek_census(spray);
    spray->is_reporting = false;
}

static double asked_slots(const Spray *spray)
{
    return (double)spray->census.drops + spray->census.whitewater + spray->census.births;
}

/* Births take the lowest free slots. */
int spray_used_slots(const Spray *spray)
{
    return (int)fmin(fmax(spray->census.end, asked_slots(spray)), spray->capacity);
}

bool spray_reserve(Spray *spray, Compute *compute, int slots, Error *error)
{
    slots = round_up(slots, SPRAY_BATCH);
    if (slots <= spray->capacity) return true;
    const double bytes = (double)spray_bytes(slots);
    if (!compute_fits(compute, bytes + (double)slots * sizeof(cl_int4), bytes, "the spray", error)) return false;
    cl_mem larger = compute_buffer(compute, spray_bytes(slots));
    if (spray->pool) compute_copy(compute, larger, spray->pool, spray_bytes(spray->capacity));
    compute_release(compute, &spray->pool);
    spray->pool = larger;
    spray->capacity = slots;
    return compute_check(compute, error);
}

/* The pool follows the particles, not the domain: it keeps room for as many again, and for one from each source. One
 * that the device has no more room for stays as it is. */
static bool grow_pool(Spray *spray, int sources, Error *error)
{
    const double wanted = fmin(1.5 * asked_slots(spray) + sources, spray->shapes->scene->spray.count + MOST_RESERVE);
    if (spray->capacity >= fmax(wanted, LEAST_CAPACITY)) return true;
    Error refusal;
    const int slots = (int)fmax(1.25 * wanted, LEAST_CAPACITY);
    return spray_reserve(spray, spray->shapes->compute, slots, spray->pool ? &refusal : error) || spray->pool;
}

/* Returns a factor on births that falls to 0 as the particles reach `spray.count`, or these three quarters of it. */
static double room_for(const Spray *spray, int own)
{
    const double most = spray->shapes->scene->spray.count, all = (double)spray->census.drops + spray->census.whitewater;
    return fmax(1 - pow(fmax(all / most, own / (0.75 * most)), 4), 0);
}

static void describe_walls(const Scene *scene, SprayStep *step)
{
    for (int wall = 0; wall < scene->wall_count; wall++) {
        const int type = scene->walls[wall].type;
        step->open_walls |= (type == WALL_OPEN || type == WALL_NONE) << wall;
        step->slip[wall] = type == WALL_FREE_SLIP ? 1 : type == WALL_PART_SLIP ? (float)scene->walls[wall].slip : 0;
    }
}

static SprayStep step_of(const Spray *spray, const SprayLiquid *liquid)
{
    const Scene *scene = liquid->shapes->scene;
    const SpraySettings *settings = &scene->spray;
    const double seconds = spray_used_slots(spray) ? fmax(liquid->time - spray->time, 1e-12) : liquid->least_interval;
    const double largest = settings->size * liquid->grid.cell_size;
    SprayStep step = {.grid = liquid->grid,
                      .seconds = (float)seconds,
                      .phase = (float)fmod(liquid->time / (lace_period * settings->lifetime), 1),
                      .drag = (float)(settings->drag * drag_at_unit_radius),
                      .raindrop_scale = (float)fmin(largest_raindrop / largest, 1),
                      .largest_radius = (float)largest,
                      .breakup = settings->drag > 0 ? (float)(room_for(spray, spray->census.drops) / breakup_radii) : 0,
                      .least_reynolds = (float)(critical_reynolds * liquid->viscosity),
                      .least_weber = (float)(critical_weber * liquid->surface_tension / (2 * air_density)),
                      .ageing = (float)(seconds / settings->lifetime),
                      .foam_chance = (float)(settings->foam * room_for(spray, spray->census.whitewater)),
                      .cell_mass = (float)liquid->cell_mass,
                      .down = -1,
                      .rng_seed = hash_pair((uint32_t)scene->domain.seed, (uint32_t)liquid->steps)};
    for (int axis = 0; axis < scene->dimensions; axis++) {
        step.gravity[axis] = (float)scene->domain.gravity.at[axis];
        step.wind[axis] = (float)settings->wind.at[axis];
        if (fabsf(step.gravity[axis]) > (step.down < 0 ? 0 : fabsf(step.gravity[step.down / 2])))
            step.down = 2 * axis + (step.gravity[axis] > 0);
    }
    describe_walls(scene, &step);
    return step;
}

/* Returns how many sinks act now. */
static int upload_sinks(Spray *spray, double time)
{
    const Parts *sinks = &spray->shapes->scene->sinks;
    Shape shapes[MAX_PARTS];
    int count = 0;
    for (const Part *part = sinks->at; part < sinks->at + sinks->count; part++)
        if (part_acts(part, time)) shapes[count++] = shapes_find(spray->shapes, part);
    if (count) scratch_buffer_write(&spray->sinks, spray->shapes->compute, (size_t)count * sizeof *shapes, shapes);
    return count;
}

static cl_mem cleared(ScratchBuffer *scratch, Compute *compute, size_t bytes)
{
    compute_clear(compute, scratch_buffer_reserve(scratch, compute, bytes));
    return scratch->buffer;
}

bool spray_move(Spray *spray, const SprayLiquid *liquid, Error *error)
{
    const Shapes *shapes = spray->shapes = liquid->shapes;
    Compute *compute = shapes->compute;
    spray_take_census(spray);
    if (!grow_pool(spray, liquid->sources, error)) return false;
    spray->program = liquid->program;
    spray->entry_count = spray_rows(spray) + liquid->sources + shapes->scene->pumps.count;
    spray->step = step_of(spray, liquid);
    spray->step.sink_count = upload_sinks(spray, liquid->time);
    spray->time = liquid->time;
    spray->cell_mass = liquid->cell_mass;
    cleared(&spray->tally, compute, sizeof(SprayCensus));
    LAUNCH(program_get(compute, "kernels/sim/spray/move.cl", shapes->scene->dimensions), "move_spray",
           ((Extent){SPRAY_BATCH, spray_batches(spray), 1}), spray->pool, spray->step, shapes->store,
           shapes_barriers(shapes), spray->sinks.buffer);
    return true;
}

SprayRates spray_rates(const Spray *spray)
{
    const Scene *scene = spray->shapes->scene;
    const SpraySettings *settings = &scene->spray;
    const double cell = spray->step.grid.cell_size, speed = spray_unit_speed(scene, cell);
    const double share = spray->step.seconds * speed / cell;
    return (SprayRates){
        (float)(room_for(spray, spray->census.drops) * settings->drops * drop_rate * share),
        (float)(room_for(spray, spray->census.whitewater) * settings->foam * whitewater_rate * share),
        (float)(room_for(spray, spray->census.whitewater) * (scene->water.air ? 1 : fmin(0.1 * settings->foam, 1))),
        (float)(settings->calm * settings->calm),
        (float)settings->size,
        (float)speed};
}

double spray_unit_speed(const Scene *scene, double cell_size)
{
    const double gravity = vector_length(scene->domain.gravity.at);
    return sqrt((gravity > 0 ? gravity : 9.81) * cell_size);
}

/* Each pump's entry in the list of births lies after the solver's. */
static int entry_of_pump(const Spray *spray, int pump)
{
    return spray->entry_count - spray->shapes->scene->pumps.count + pump;
}

static bool blows_bubbles(const Part *pump, double time)
{
    return pump->bubbles > 0 && part_acts(pump, time);
}

bool spray_has_bubblers(const Scene *scene, double time)
{
    for (int i = 0; i < scene->pumps.count; i++)
        if (blows_bubbles(&scene->pumps.at[i], time)) return true;
    return false;
}

static void count_bubbles(Spray *spray)
{
    const Parts *pumps = &spray->shapes->scene->pumps;
    for (int i = 0; i < pumps->count; i++) {
        if (!blows_bubbles(&pumps->at[i], spray->time)) continue;
        const double expected = pumps->at[i].bubbles * spray->step.seconds * room_for(spray, spray->census.whitewater);
        const cl_int count =
            (cl_int)fmin(expected + hash_unit(hash_pair(spray->step.rng_seed, (uint32_t)i)), MOST_BUBBLES);
        compute_write(spray->shapes->compute, spray->entries.buffer, (size_t)entry_of_pump(spray, i) * sizeof(cl_int2),
                      sizeof count, &count);
    }
}

void spray_gather(Spray *spray)
{
    Compute *compute = spray->shapes->compute;
    const int rows = spray_rows(spray), slots = spray_batches(spray) * SPRAY_BATCH;
    int head_count = 64;
    while (head_count < min_int(spray->census.drops + spray->census.births, slots)) head_count *= 2;
    cl_mem heads = cleared(&spray->heads, compute, (size_t)head_count * sizeof(cl_int));
    cl_mem entries = cleared(&spray->entries, compute, prefix_sum_bytes(spray->entry_count));
    cl_mem masks = scratch_buffer_reserve(&spray->free_masks, compute, (size_t)rows * sizeof(cl_uint));
    cl_mem links = scratch_buffer_reserve(&spray->links, compute, (size_t)spray->capacity * sizeof(cl_int4));
    LAUNCH_EACH(spray->program, "take_census", rows, spray->pool, rows, slots / SPRAY_ROW, spray->step,
                spray->tally.buffer, entries, masks, heads, head_count, links);
    LAUNCH(spray->program, "merge_drops", ((Extent){EACH_GROUP, spray_batches(spray), 1}), spray->pool, spray->step,
           masks, heads, head_count, links);
}

void spray_allot(Spray *spray)
{
    count_bubbles(spray);
    prefix_sum(spray->shapes->compute, spray->entries.buffer, spray->entry_count);
    LAUNCH_EACH(spray->program, "split_drops", spray_rows(spray), spray->pool, spray_rows(spray), spray->step,
                spray->tally.buffer, spray->entries.buffer, spray->entry_count, spray->free_masks.buffer);
    const Parts *pumps = &spray->shapes->scene->pumps;
    for (int i = 0; i < pumps->count; i++)
        if (blows_bubbles(&pumps->at[i], spray->time))
            LAUNCH_EACH(spray->program, "blow_bubbles", 1, spray->pool, spray_rows(spray), spray->step,
                        spray->entries.buffer, entry_of_pump(spray, i), spray->free_masks.buffer, spray->shapes->store,
                        shapes_find(spray->shapes, &pumps->at[i]));
}

void spray_report(Spray *spray)
{
    readback_start(&spray->readback, spray->shapes->compute, spray->tally.buffer, sizeof(SprayCensus));
    spray->is_reporting = true;
}

SprayPoints spray_points(const Spray *spray, const Scene *scene, double time, bool has_dye)
{
    return (SprayPoints){.pool = spray->pool,
                         .slots = spray->is_reporting ? spray->capacity : spray_batches(spray) * SPRAY_BATCH,
                         .age = time - spray->time,
                         .can_exist = true,
                         .has_dye = has_dye,
                         .has_whitewater = scene_has_whitewater(scene) || spray->census.whitewater > 0};
}

/* Spray: a liquid's drops and whitewater, as particles on the device. It knows no solver. Every few steps a solver runs
 * an exchange with it:
 *
 *   1. spray_move        the particles catch up with the liquid's time                 move.cl
 *   2. the solver        marks the drops that land, and moves whitewater with the flow follow.cl
 *   3. spray_gather      counts the particles, and merges the drops of each cell       drops.cl
 *   4. the solver        takes the drops that land, and counts its births              plan.cl
 *   5. spray_allot       finds a slot for each birth, and splits drops                 births.cl
 *   6. the solver        gives off its particles                                       emit.cl
 *   7. spray_report      sends the census to the host, which takes it before the next exchange
 *
 * None of them waits for the device. The kernels are in kernels/sim/spray; start with pool.h. */
#pragma once

#include "core/compute/readback.h"
#include "core/compute/scratch_buffer.h"
#include "kernels/sim/spray/pool.h"
#include "sim/fluid_outputs.h"
#include "sim/shapes/shapes.h"

/* All zeros is a valid start. */
typedef struct {
    cl_mem pool;
    int capacity; /* slots, a multiple of SPRAY_BATCH */
    double time;  /* of the particles' positions */

    SprayCensus census;  /* the last that the host has taken */
    SprayCensus arrived; /* the next, once it has been looked at early */
    bool is_reporting;   /* the next has not been taken yet */
    Readback readback;
    double cell_mass; /* kg: the unit of its `left` */
    double mass_left; /* kg that drops have carried out of the domain, up to `census` */

    /* Of the exchange that is under way. */
    const Shapes *shapes;
    Program *program; /* the solver's, which includes drops.cl */
    SprayStep step;
    int entry_count;
    ScratchBuffer tally, entries, free_masks, heads, links, sinks;
} Spray;

/* What an exchange needs to know of the solver. */
typedef struct {
    const Shapes *shapes;
    Program *program;
    SprayGrid grid;
    double time, least_interval; /* s: now; and the interval, if no exchange has come before */
    double cell_mass;            /* kg */
    double viscosity;            /* m²/s */
    double surface_tension;      /* N/m */
    int64_t steps;
    int sources; /* the parts of the liquid that count their births separately */
} SprayLiquid;

/* Leaves the spray empty, and fit for use. */
void spray_release(Spray *spray, Compute *compute);

/* Takes the census of the last exchange. Call it at a fixed step after each, and before the next. */
void spray_take_census(Spray *spray);
/* Returns how many slots, from the first, may be in use by the census that was taken last. */
int spray_used_slots(const Spray *spray);

/* Whether any pump blows bubbles at this time. */
bool spray_has_bubblers(const Scene *scene, double time);

bool spray_move(Spray *spray, const SprayLiquid *liquid, Error *error);
/* How readily the surface gives off particles in this exchange. */
SprayRates spray_rates(const Spray *spray);
/* Returns sqrt(g Δx) in m/s, the unit of `spray.calm`. Without gravity it takes the Earth's. */
double spray_unit_speed(const Scene *scene, double cell_size);
/* The entries of the solver's sources then follow the pool's rows in `entries`, as zeros. */
void spray_gather(Spray *spray);
void spray_allot(Spray *spray);
void spray_report(Spray *spray);

static inline int spray_rows(const Spray *spray)
{
    return spray->capacity / SPRAY_ROW;
}

/* Returns the batches that hold the used slots. */
static inline int spray_batches(const Spray *spray)
{
    return (spray_used_slots(spray) + SPRAY_BATCH - 1) / SPRAY_BATCH;
}

/* Returns the bytes that hold this many slots from the first. */
static inline size_t spray_bytes(int slots)
{
    return (size_t)(slots + SPRAY_ROW - 1) / SPRAY_ROW * sizeof(float[SPRAY_PLANES][SPRAY_ROW]);
}

/* Makes room for this many particles at least, and keeps those that there are. */
bool spray_reserve(Spray *spray, Compute *compute, int slots, Error *error);

/* Returns the newest census, which may not have been taken yet. It waits for that, and no later step depends on it. */
const SprayCensus *spray_peek_census(Spray *spray);
/* Returns the kg that drops have carried out of the domain, by the newest census. */
double spray_mass_left(Spray *spray);

/* `time` is the liquid's. */
SprayPoints spray_points(const Spray *spray, const Scene *scene, double time, bool has_dye);

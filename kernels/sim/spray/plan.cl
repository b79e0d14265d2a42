/* How many particles a cell at a liquid's surface gives off. After Ihmsen et al. 2012, the potentials are trapped air
 * and the wave's crest, and both are scaled by the kinetic energy. Speeds are in units of sqrt(g Δx). */
#pragma once

#include "kernels/core/compute/maths.cl"
#include "kernels/sim/spray/plan.h"
#include "kernels/sim/spray/pool.h"

#define PARCEL_RADIUS 1.6f /* in units of the largest drop that lasts */
#define CREST_GAIN 4.0f
#define FULL_POTENTIAL 4.0f /* the squared speed past which a surface gives off no more */

typedef struct {
    lanes curvature;     /* 1 / cells; positive on a crest */
    lanes rise;          /* the velocity along the outward normal */
    lanes speed_squared; /* of the flow, */
    lanes eddy_squared;  /* and of the eddies that the grid does not resolve */
} SurfaceMotion;

/* Rounds at random, so that small rates add up. */
INLINE int_lanes drawn_count(lanes expected, float most, uint_lanes rng)
{
    return to_int(within(expected + hash_unit(rng), 0.0f, most));
}

INLINE float largest_volume(SprayRates rates, float scale)
{
    const float radius = scale * rates.largest_radius;
    return (DIMENSIONS == 3 ? 4.0f / 3 * radius : 1.0f) * M_PI_F * radius * radius;
}

/* `volume` is in cells. */
INLINE int_lanes plan_parcels(lanes volume, SprayRates rates)
{
    return to_int(within(volume / largest_volume(rates, PARCEL_RADIUS) + 0.5f, 1.0f, MOST_PARCELS)) << PLAN_PARCELS;
}

/* Drops take at most half of the cell's `volume`. */
INLINE int_lanes plan_spray(SurfaceMotion motion, lanes volume, SprayRates rates, uint_lanes rng)
{
    const lanes churn = within(motion.eddy_squared - rates.calm, 0.0f, FULL_POTENTIAL),
                rise = greater(motion.rise, 0.0f);
    const lanes crest = CREST_GAIN * saturate(2.5f * motion.curvature - 0.25f) *
                        within(rise * rise - 4.0f * rates.calm, 0.0f, FULL_POTENTIAL);
    const lanes trapped_air = churn * within(1.0f - 2.0f * motion.curvature, 0.25f, 3.0f);
    const lanes energy = saturate(0.25f * (motion.speed_squared + motion.eddy_squared));
    const lanes affordable = 0.5f * volume / largest_volume(rates, 0.7f);
    return drawn_count(lesser(rates.drops * (0.4f * churn + 1.5f * crest), affordable), MOST_DROPS, rng) << PLAN_DROPS |
           drawn_count(rates.whitewater * energy * 0.25f * crest, MOST_WHITEWATER, rng + 1) << PLAN_MIST |
           drawn_count(rates.whitewater * energy * trapped_air, MOST_WHITEWATER, rng + 2) << PLAN_BUBBLES;
}

/* The air of a pocket that the grid cannot hold goes on as bubbles. `volume` is in cells. */
INLINE int_lanes plan_pocket(lanes volume, SprayRates rates, uint_lanes rng)
{
    return drawn_count(rates.pockets * volume / largest_volume(rates, 0.7f), MOST_WHITEWATER, rng) << PLAN_BUBBLES;
}

INLINE int_lanes births_in(int_lanes plan)
{
    return PLANNED(plan, PLAN_PARCELS) + PLANNED(plan, PLAN_DROPS) + PLANNED(plan, PLAN_MIST) +
           PLANNED(plan, PLAN_BUBBLES);
}

/* Gathers foam into lace. Eddies smaller than the grid resolves well up under a real surface, and sweep the foam to the
 * lines between them. Here those are the borders of a Voronoi diagram (Worley 1996) whose sites wander. A current draws
 * the lace out into streaks. */
#pragma once

#include "kernels/core/compute/maths.cl"

typedef struct {
    lanes away[2]; /* the unit vector from the nearest site */
    lanes gap;     /* how much further the second nearest is */
} Upwelling;

/* A triangle wave from -1 to 1, with a period of 1. */
INLINE lanes wander(lanes turns)
{
    return 4.0f * magnitude(turns - round_down(turns) - 0.5f) - 1.0f;
}

/* Sites lie round the nodes of a unit lattice, and the four round the point are looked at. */
INLINE Upwelling upwelling_at(lanes x, lanes y, float phase)
{
    const lanes column = round_down(x), row = round_down(y);
    lanes nearest = 9.0f, second = 9.0f, from_x = 0.0f, from_y = 0.0f;
    UNROLLED_FOR (int corner = 0; corner < 4; corner++) {
        const lanes node_x = column + (float)(corner % 2), node_y = row + (float)(corner / 2);
        const uint_lanes bits = hash_mix(as_uint_lanes(to_int(node_x)) * 0x9e3779b1U + as_uint_lanes(to_int(node_y)));
        const lanes off_x = x - node_x - 0.42f * wander(to_float(as_int_lanes(bits & 0xffffU)) * 0x1p-16f + phase);
        const lanes off_y = y - node_y - 0.42f * wander(to_float(as_int_lanes(bits >> 16)) * 0x1p-16f + phase);
        const lanes distance = root(off_x * off_x + off_y * off_y + 1e-8f);
        from_x = distance < nearest ? off_x : from_x;
        from_y = distance < nearest ? off_y : from_y;
        second = lesser(second, greater(distance, nearest));
        nearest = lesser(distance, nearest);
    }
    return (Upwelling){{from_x / nearest, from_y / nearest}, second - nearest};
}

/* Adds the drift toward the nearest border to `drift`. `size` is the distance between sites, `share` how much of the
 * way is gone in this move, and `margin` how near to the border this particle goes, in units of `size`. */
INLINE void drift_to_lace(lanes drift[2], lanes x, lanes y, float size, float phase, float share, lanes margin)
{
    /* The lattice is turned against the grid's axes. */
    const float cosine = 0.8f, sine = 0.6f;
    const Upwelling eddy = upwelling_at((cosine * x + sine * y) / size, (cosine * y - sine * x) / size, phase);
    const lanes way = share * size * greater(0.5f * eddy.gap - margin, 0.0f);
    drift[0] += way * (cosine * eddy.away[0] - sine * eddy.away[1]);
    drift[1] += way * (cosine * eddy.away[1] + sine * eddy.away[0]);
}

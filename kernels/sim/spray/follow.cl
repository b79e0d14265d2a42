/* Whitewater's kind and velocity follow from the liquid round it (Ihmsen et al. 2012): mist flies, foam rides on the
 * surface, and a bubble rises through the flow. */
#pragma once

#include "kernels/sim/spray/particle.cl"

#define BURSTING_SHARE 0.4f /* of the bubbles that reach the surface */
#define RISE_FACTOR 1.5f    /* a bubble rises at this × sqrt(g r) */

/* The liquid at a particle. */
typedef struct {
    float depth;     /* cells under the surface; negative in the air */
    float3 velocity; /* m/s */
    float3 up;       /* the unit vector along which `depth` was measured, or 0 if the particle is not to be moved */
} LiquidSample;

/* Each kind holds on a little beyond its bounds, so that a particle does not flicker between two. */
INLINE void follow_liquid(Particle particle, int slot, LiquidSample liquid, SprayStep step)
{
    const int was = FLAGS(particle) & SPRAY_KIND;
    const int kind = liquid.depth > (was == SPRAY_FOAM ? 0.7f : 0.15f)     ? SPRAY_BUBBLE
                     : liquid.depth > (was == SPRAY_MIST ? -0.05f : -0.8f) ? SPRAY_FOAM
                                                                           : SPRAY_MIST;
    const bool bursts = was == SPRAY_BUBBLE && kind != was && hash_unit(step.rng_seed + slot) < BURSTING_SHARE;
    FLAGS(particle) = bursts ? SPRAY_FREE : (FLAGS(particle) & ~SPRAY_KIND) | kind;
    if (kind == SPRAY_MIST) return;
    const float depth = liquid.depth * step.grid.cell_size;
    if (kind == SPRAY_FOAM) {
        set_vector(particle, SPRAY_POSITION, vector_of(particle, SPRAY_POSITION) + depth * liquid.up);
    } else {
        const float3 gravity = (float3)(step.gravity[0], step.gravity[1], step.gravity[2]);
        const float pull = root(inner(gravity, gravity)) + 1e-9f;
        liquid.velocity -= RISE_FACTOR * root(FIELD(particle, SPRAY_RADIUS) / pull) * gravity;
    }
    FIELD(particle, SPRAY_DEPTH) = kind == SPRAY_FOAM ? 0.0f : depth;
    set_vector(particle, SPRAY_VELOCITY, liquid.velocity);
}

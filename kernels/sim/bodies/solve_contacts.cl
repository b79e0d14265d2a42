/* Contacts of rigid bodies, by sequential impulses (Catto 2005). Each iteration corrects a contact's accumulated normal
 * and friction impulses:
 *
 *     λ_n ← max(λ_n + (v_bias - v_n) / K(n), 0),
 *     λ_t ← λ_t - v_t / K(t), then clamped to Coulomb's cone |λ_t| ≤ μ λ_n,
 *     K(d) = Σ over both bodies of 1 / m + (r × d)·I⁻¹ (r × d).
 *
 * Here v_n and v_t are the normal and tangential relative velocity, and r is the arm from the centre of mass.
 * Baumgarte stabilisation, v_bias = 0.1 (depth - slop) / Δt, removes the penetration. There is no restitution. */
#pragma once

#include "kernels/sim/bodies/geometry.cl"

#define FRICTION 0.4f
#define SLOP 0.03f         /* cells */
#define FASTEST_BIAS 0.03f /* cells in a step */

/* Turns the winning bids into a list of contacts, each of them once, and clears the bids for the next step. */
INLINE void gather_manifold(__global BodyScratch *scratch, int first_point)
{
    int size = 0;
    for (int place = 0; place < (scratch->found ? MANIFOLD_SIZE : 0); place++) {
        const unsigned winner = scratch->bids[place];
        if (!winner) continue;
        scratch->bids[place] = 0;
        const int contact = FACINGS * (first_point + (winner & (MOST_BODY_POINTS - 1))) + place / CONTACTS_FOR_FACING;
        int at = 0;
        while (at < size && scratch->manifold[at] != contact) at++;
        if (at == size) scratch->manifold[size++] = contact;
    }
    scratch->manifold_size = size;
    scratch->found = 0;
}

/* One of a contact's two bodies. All zeros is one that does not yield. */
typedef struct {
    float3 velocity, angular_velocity, arm;
    Tensor inverse_inertia;
    float inverse_mass;
} ContactSide;

INLINE ContactSide load_side(__global const BodyState *states, __global const BodyScratch *scratch, int body,
                             float3 point)
{
    const float3 zero = 0.0f;
    if (body < 0) return (ContactSide){zero, zero, zero, {zero, zero, zero}, 0.0f};
    return (ContactSide){VECTOR(states[body].velocity), VECTOR(states[body].angular_velocity),
                         point - VECTOR(scratch[body].centre), TENSOR(scratch[body].inverse_inertia),
                         scratch[body].inverse_total_mass};
}

INLINE float3 velocity_at_contact(ContactSide side)
{
    return side.velocity + cross3(side.angular_velocity, side.arm);
}

/* This side's term of K: the speed that a unit impulse along `direction` gives the contact. */
INLINE float inverse_effective_mass(ContactSide side, float3 direction)
{
    const float3 torque = cross3(side.arm, direction);
    return side.inverse_mass + dot3(torque, times(side.inverse_inertia, torque)) + 1e-30f;
}

INLINE void apply_impulse(__global BodyState *states, int body, ContactSide side, float3 impulse)
{
    if (body < 0) return;
    SET_VECTOR(states[body].velocity, side.velocity + side.inverse_mass * impulse);
    SET_VECTOR(states[body].angular_velocity,
               side.angular_velocity + times(side.inverse_inertia, cross3(side.arm, impulse)));
}

INLINE void solve_contact(__global BodyContact *contact, __global BodyState *states,
                          __global const BodyScratch *scratch, float cell, float time_step)
{
    const float3 point = VECTOR(contact->point), normal = VECTOR(contact->normal);
    const ContactSide first = load_side(states, scratch, contact->bodies[0], point),
                      second = load_side(states, scratch, contact->bodies[1], point);
    const float3 velocity =
        VECTOR(contact->kinematic_velocity) + velocity_at_contact(first) - velocity_at_contact(second);
    const float bias = within(0.1f * (contact->depth - SLOP * cell), 0.0f, FASTEST_BIAS * cell) / time_step;
    const float normal_speed = dot3(velocity, normal);
    const float push = greater((bias - normal_speed) /
                                   (inverse_effective_mass(first, normal) + inverse_effective_mass(second, normal)),
                               -contact->normal_impulse);
    contact->normal_impulse += push;
    float3 impulse = push * normal;

    const float3 sliding = velocity - normal_speed * normal;
    const float speed = norm(sliding);
    if (speed >= 1e-6f * cell) {
        const float3 tangent = sliding / speed, before = VECTOR(contact->friction_impulse);
        float3 friction =
            before - sliding / (inverse_effective_mass(first, tangent) + inverse_effective_mass(second, tangent));
        friction *= lesser(FRICTION * contact->normal_impulse / (norm(friction) + 1e-30f), 1.0f);
        SET_VECTOR(contact->friction_impulse, friction);
        impulse += friction - before;
    }
    apply_impulse(states, contact->bodies[0], first, impulse);
    apply_impulse(states, contact->bodies[1], second, -impulse);
}

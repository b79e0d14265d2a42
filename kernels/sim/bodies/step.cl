/* One step of the rigid bodies: the liquid's force and gravity, the pointer's pull, contacts, and the new poses. */
#include "kernels/sim/bodies/buoyancy.cl"
#include "kernels/sim/bodies/solve_contacts.cl"

/* The liquid reacts to a wall's acceleration within the same step. That part of its force is taken implicitly, as an
 * added mass of this many cells of liquid for each wet cell. Without it, the coupling of a light body is unstable. */
#define ADDED_MASS_CELLS 1.5f
#define FASTEST 0.3f           /* cells in a step, for the centre's speed and again for that of the rim about it */
#define DRAG_TIME 0.08f        /* s: the time constant with which a dragged body follows the pointer */
#define CALM_REFUND_TIME 20.0f /* s: far longer than a body takes to bob; see take_floating in moving_boundary.cl */

enum { CONTACT_ITERATIONS = 8 };

/* Integrates the Newton-Euler equations by a semi-implicit Euler step. With the mass m, the added mass m_a, the
 * inertia tensor I of a unit mass, and the liquid's force F and torque T about the centre of mass:
 *
 *     (m + m_a) dv/dt = F + m g,   (m + 2 m_a) I dω/dt = T - ω × (m I ω). */
INLINE void accelerate(__global BodyState *state, __global BodyScratch *scratch, __global const BodyForm *form,
                       __global const float4 *blocks, __global const int *sums, __global FloatingBoundary *boundary,
                       BodyStep step)
{
    const float rim = sum_at(sums, SUM_RIM), size = state->radius + step.cell_size;
    boundary->rim_head = rim > 0.5f ? sum_at(sums, SUM_RIM + 1) / (PRESSURE_SCALE * rim) : NO_HEAD;
    boundary->wet_cells = sum_at(sums, SUM_WET_CELLS);
    boundary->calm_rate = step.time_step / CALM_REFUND_TIME;

    const float4 turn = QUATERNION(state->orientation);
    const Wrench lattice = wrench_at(sums, SUM_FORCE, step.force_unit / PRESSURE_SCALE, size);
    const Wrench correction = buoyancy_correction(sums, form, blocks, turn, size, step);
    const float3 new_force = lattice.force + correction.force, new_torque = lattice.torque + correction.torque;
    /* The first step has no force of the liquid's yet, and gravity alone would set a floating body bobbing. So a wet
     * body starts in the second, with half of the average below, and a dry one makes up for the first then. */
    const float second = boundary->wet_cells > 0.0f ? 0.5f : 2.0f;
    const float duration = step.time_step * (step.age == 0 ? 0.0f : step.age == 1 ? second : 1.0f);
    const float newer = step.age == 1 ? 1.0f : 0.5f;
    /* Average two steps, since the lattice has a mode that alternates from one step to the next. */
    const float3 force = newer * new_force + (1.0f - newer) * VECTOR(state->force);
    float3 torque = newer * new_torque + (1.0f - newer) * VECTOR(state->torque);
    SET_VECTOR(state->force, new_force);
    SET_VECTOR(state->torque, new_torque);

    const float mass = 1.0f / form->inverse_mass;
    const float added_mass = ADDED_MASS_CELLS * greater(boundary->wet_cells, sum_at(sums, SUM_HEAD)) * step.cell_mass;
    scratch->inverse_total_mass = 1.0f / (mass + added_mass);
#pragma nounroll
    for (int axis = 0; axis < 3; axis++)
        SET_VECTOR(scratch->inverse_inertia[axis],
                   times_rotated(TENSOR(form->inverse_inertia), turn, unit_vector(axis)) / (mass + 2.0f * added_mass));
    SET_VECTOR(scratch->centre, VECTOR(state->pivot) + rotated(turn, VECTOR(form->offset)));

    const float3 spin = VECTOR(state->angular_velocity);
    torque += cross3(rotated(turn, VECTOR(form->shape_offset) - VECTOR(form->offset)), force);
    torque -= mass * cross3(spin, times_rotated(TENSOR(form->inertia), turn, spin));
    SET_VECTOR(state->angular_velocity, spin + duration * times(TENSOR(scratch->inverse_inertia), torque));
    SET_VECTOR(state->velocity, VECTOR(state->velocity) +
                                    duration * scratch->inverse_total_mass * (force + mass * VECTOR(step.gravity)));
}

INLINE void follow_pull(__global BodyState *state, __global const BodyForm *form, BodyStep step)
{
    const float3 pull = VECTOR(state->pull) + VECTOR(form->new_pull), velocity = VECTOR(state->velocity);
    const float gap = norm(pull);
    if (gap == 0.0f) return;
    const float speed = lesser(gap / DRAG_TIME, step.drag_speed);
    const float grip = lesser(4.0f * step.time_step / DRAG_TIME, 1.0f) * lesser(gap / step.cell_size, 1.0f);
    SET_VECTOR(state->velocity, velocity + grip * (speed / gap * pull - velocity));
    SET_VECTOR(state->pull,
               pull * (gap > 0.01f * step.cell_size ? greater(1.0f - speed * step.time_step / gap, 0.0f) : 0.0f));
}

/* A vector that is not finite becomes zero. */
INLINE float3 limited(float3 vector, float most)
{
    const float size = norm(vector);
    return size <= most ? vector : size < FLT_MAX ? vector * (most / size) : (float3)0.0f;
}

/* Integrates the position and the orientation. */
INLINE void advance(__global BodyState *state, __global const BodyScratch *scratch, __global const BodyForm *form,
                    BodyStep step)
{
    const bool has_fallen_out =
        dot3(VECTOR(scratch->centre), VECTOR(step.first_down)) > step.floor + form->longest_half_side;
    const float most = has_fallen_out ? 0.0f : FASTEST * step.cell_size / step.time_step;
    float3 velocity = VECTOR(state->velocity), spin = VECTOR(state->angular_velocity);
    if (DIMENSIONS == 2) velocity.z = spin.x = spin.y = 0.0f;
    velocity = limited(velocity, most);
    spin = limited(spin, most / form->radius);
    SET_VECTOR(state->velocity, velocity);
    SET_VECTOR(state->angular_velocity, spin);

    /* The step's rotation is the quaternion (tan h, 1) once normalised, for h = ω Δt / 2, and tan h ≈ h (1 + h² / 3).
     */
    const float3 half_angle = 0.5f * step.time_step * spin;
    const float3 tangent = half_angle * (1.0f + dot3(half_angle, half_angle) / 3.0f);
    const float4 before = QUATERNION(state->orientation);
    float4 turn = before + (float4)(before.w * tangent + cross3(tangent, before.xyz), -dot3(tangent, before.xyz));
    turn /= sqrt(dot3(turn.xyz, turn.xyz) + turn.w * turn.w);
    SET_VECTOR(state->orientation, turn.xyz);
    state->orientation[3] = turn.w;

    /* Compensated summation (Kahan 1965): far from the origin, a slow body's move is below a float's last bit. */
    const float3 swing = rotated(before, VECTOR(form->offset)) - rotated(turn, VECTOR(form->offset));
    const float3 move = step.time_step * velocity + swing + VECTOR(state->pivot_rest);
    const float3 pivot = VECTOR(state->pivot), moved = pivot + move;
    SET_VECTOR(state->pivot_rest, move - (moved - pivot));
    SET_VECTOR(state->pivot, moved);
}

/* Writes the pose to the obstacle's shape, where all other kernels read it. */
INLINE void place_shape(__global Shape *shape, __global const BodyState *state, __global const BodyForm *form)
{
    const float4 turn = QUATERNION(state->orientation);
    const float3 spin = VECTOR(state->angular_velocity), arm = rotated(turn, VECTOR(form->shape_offset));
    SET_VECTOR(shape->centre, VECTOR(state->pivot) + arm);
    SET_VECTOR(shape->velocity, VECTOR(state->velocity) + cross3(spin, arm - rotated(turn, VECTOR(form->offset))));
    SET_VECTOR(shape->angular_velocity, spin);
    const float half_sine = norm(turn.xyz) > 1e-9f ? norm(turn.xyz) : 0.0f;
    if (half_sine > 0.0f) SET_VECTOR(shape->axle, turn.xyz / half_sine);
    shape->angle = half_sine > 0.0f ? 2.0f * atan2(half_sine, turn.w) : 0.0f;
    shape->sine = 2.0f * half_sine * turn.w;
    shape->versine = 2.0f * half_sine * half_sine;
}

/* Gives the moving boundary the box of cells round where the body was and where it is. */
INLINE void enclose(__global FloatingBoundary *boundary, __global BodyState *state, Shape shape, BodyStep step)
{
    const float3 reach = reach_of(shape);
    const float reaches[3] = {reach.x, reach.y, reach.z};
    UNROLLED_FOR (int axis = 0; axis < 3; axis++) {
        const float low = lesser(shape.centre[axis] - reaches[axis], state->box_centre[axis] - state->box_reach[axis]);
        const float high =
            greater(shape.centre[axis] + reaches[axis], state->box_centre[axis] + state->box_reach[axis]);
        /* Beyond an open wall, cells are solid too. */
        boundary->low[axis] =
            (int)within(floor(low / step.cell_size) - BOUNDARY_MARGIN, step.low[axis], step.high[axis]) - 1;
        boundary->high[axis] =
            (int)within(ceil(high / step.cell_size) + BOUNDARY_MARGIN, step.low[axis], step.high[axis]) + 1;
    }
    SET_VECTOR(state->box_centre, VECTOR(shape.centre));
    SET_VECTOR(state->box_reach, reach);
    state->radius = norm(VECTOR(shape.half_sides)) + shape.radius;
    boundary->inverse_size = step.cell_size / (state->radius + step.cell_size);
}

/* Steps an island: a set of obstacles whose contacts involve no other floating body. Island n is obstacle n alone,
 * unless that is linked to another. The last island holds all that are linked. So no two work items share a body. */
__kernel void step_bodies(__global Shape *shapes, __global const BodyForm *forms, __global const float4 *blocks,
                          __global BodyState *states, __global BodyScratch *scratch, __global BodyContact *contacts,
                          __global int *all_sums, __global FloatingBoundary *boundaries, BodyStep step)
{
    for (int island = get_global_id(0); island <= step.count; island += get_global_size(0)) {
        const bool is_linked = island == step.count;
        const int first = is_linked ? 0 : island, last = is_linked ? step.count - 1 : island;
#define IS_MEMBER(body) ((scratch[body].linked_at == step.stamp) == is_linked)
        int contact_count = 0;
        for (int i = first; i <= last; i++) {
            if (!IS_MEMBER(i)) continue;
            states[i].contact_count = scratch[i].found;
            gather_manifold(scratch + i, forms[i].first_point);
            contact_count += scratch[i].manifold_size;
            __global int *sums = all_sums + 2 * BOUNDARY_SUMS * i;
            const bool floats = forms[i].inverse_mass > 0.0f;
            if (floats)
                accelerate(states + i, scratch + i, forms + i, blocks + BODY_BLOCKS * i, sums, boundaries + i, step);
            if (floats) follow_pull(states + i, forms + i, step);
            /* The mass balance goes on adding up, until the host reads it. */
            const int first_spent = !step.keeps_sums ? 0 : floats ? SUM_MASS_BALANCE + 1 : BOUNDARY_SUMS;
            for (int k = 2 * first_spent; k < 2 * BOUNDARY_SUMS; k++) sums[k] = 0;
        }
        /* Sweep forward and backward in turn, so that the order favours no side. */
#pragma nounroll
        for (int sweep = 0; sweep < (contact_count ? CONTACT_ITERATIONS : 0); sweep++)
            for (int n = first; n <= last; n++) {
                const int i = sweep % 2 ? first + last - n : n, size = IS_MEMBER(i) ? scratch[i].manifold_size : 0;
                for (int k = 0; k < size; k++)
                    solve_contact(contacts + scratch[i].manifold[sweep % 2 ? size - 1 - k : k], states, scratch,
                                  step.cell_size, step.time_step);
            }
        for (int i = first; i <= last; i++) {
            if (!IS_MEMBER(i) || !(forms[i].inverse_mass > 0.0f)) continue;
            advance(states + i, scratch + i, forms + i, step);
            place_shape(shapes + i, states + i, forms + i);
            enclose(boundaries + i, states + i, shapes[i], step);
        }
    }
}

/* Moves particles: mass × acceleration = drag × (flow - velocity) + spring × (home - position) + weight.
 *
 * Drag is integrated exactly and the spring implicitly, so any mass and stiffness are stable. The flow is read once in
 * a step, where the last velocity puts its middle, which is of second order. */
#include "kernels/sim/particles/cloud.cl"
#include "kernels/sim/particles/flow.cl"
#include "kernels/sim/shapes/slide.cl"

/* The exact solution over one step of dv/dt = (target - v) / lag, as weights of the old velocity and the target. */
typedef struct {
    lanes kept;    /* the share of the old velocity at its end */
    lanes coasted; /* the mean of that share */
    lanes driven;  /* 1 - coasted */
} DragWeights;

/* `lags` is the time step over the lag, mass / drag. A series for exp(lags) avoids cancellation for heavy particles. */
INLINE DragWeights drag_weights(lanes lags)
{
    const lanes series = 1.0f + lags * (0.5f + lags * (1.0f / 6)), kept = 1.0f / (1.0f + lags * series);
    return (DragWeights){kept, series * kept, lags * (0.5f + lags * (1.0f / 3 + lags * (1.0f / 6))) * kept};
}

/* Like sand on a river's bed, a particle at home lies still until the flow passes its grip. Once away it rides slower
 * flows too. */
INLINE void apply_threshold(Point *flow, lanes *pull, Point homeward, lanes grip)
{
    const lanes per_grip = 1.0f / grip, speed = length_of(*flow) * per_grip;
    const lanes lifted = ease(speed - 1.0f + *pull * length_of(homeward) * per_grip);
    FOR_EACH_AXIS (axis) flow->at[axis] *= lifted;
    *pull /= 1.0f + 0.25f * speed * speed;
}

INLINE void accelerate(Point *position, Point *velocity, Point flow, Point homeward, lanes pull, lanes lag,
                       ParticleDynamics dynamics)
{
    const DragWeights step = drag_weights(dynamics.time_step / greater(lag, 1e-6f * dynamics.time_step));
    /* The spring is taken at the step's middle; or later, if it is so stiff that it would overshoot. */
    const lanes stiffness = pull * step.driven * dynamics.time_step;
    const lanes lateness = greater(1.0f - 1.0f / greater(stiffness, 1.0f), 0.5f);
    const lanes yield = dynamics.time_step / (1.0f + lateness * stiffness);
    FOR_EACH_AXIS (axis) {
        const lanes target = flow.at[axis] + lag * dynamics.gravity[axis] + pull * homeward.at[axis];
        const lanes displacement = (step.driven * target + step.coasted * velocity->at[axis]) * yield;
        position->at[axis] += displacement;
        velocity->at[axis] =
            step.kept * velocity->at[axis] + (1.0f - step.kept) * (target - pull * lateness * displacement);
    }
}

/* Wraps positions round periodic axes. Gives the lanes that are beyond any other wall, or are no longer finite. */
INLINE int_lanes wrap(Point *position, Grid grid, ParticleDynamics dynamics)
{
    /* A spring brings its particle back from outside. */
    const float margin = dynamics.pull > 0.0f ? 1e12f : 0.0f;
    int_lanes is_lost = 0;
    FOR_EACH_AXIS (axis) {
        const float side = grid.cells[axis] * dynamics.cell_size;
        if (grid.periodic[axis])
            position->at[axis] -= side * round_down(within(position->at[axis] / side, -1e6f, 1e6f));
        is_lost |= position->at[axis] != within(position->at[axis], -margin, side + margin);
    }
    return is_lost;
}

/* A particle that meets an obstacle slides along it, and loses its speed toward it. */
INLINE void collide(Point *position, Point *velocity, Point start, __global const Shape *obstacles, Barriers barriers,
                    float time_step)
{
    const Slide slide = slide_point(obstacles, barriers, start, *position, time_step);
    const lanes surface_speed = dot_of(slide.carry, slide.normal) / time_step;
    *position = slide.end;
    *velocity = moved(*velocity, greater(surface_speed - dot_of(*velocity, slide.normal), 0.0f), slide.normal);
}

/* The particles from number `first_new` on start at home, at any age. */
INLINE void move_row(__global float *state, ParticleDynamics dynamics, int first_new, __global const float *velocities,
                     Grid grid, __global const Shape *obstacles, Barriers barriers)
{
    FOR_EACH_SPAN (x, CLOUD_ROW) {
        __global float *own = state + span_start(x);
        const uint_lanes traits = traits_of(x, dynamics.rng_seed);
        const Point home = home_of(own, dynamics.home);
        Point position = load_point(own, PLANE_POSITION), velocity = load_point(own, PLANE_VELOCITY), middle, homeward;
        lanes age = load(PLANE(own, PLANE_AGE)) + dynamics.ageing / varied(traits, TRAIT_LIFE, dynamics.variety);
        const int_lanes is_new = particle_numbers(x) >= first_new, is_born = is_new | (age >= 1.0f);
        age = is_new ? hash_unit(traits) : age < 1.0f ? age : age < 2.0f ? age - 1.0f : (lanes)0.0f;

        FOR_EACH_AXIS (axis) {
            const lanes ahead = position.at[axis] + 0.5f * dynamics.time_step * velocity.at[axis];
            middle.at[axis] = (is_born ? home.at[axis] : ahead) * (1.0f / dynamics.cell_size);
            homeward.at[axis] = is_born ? (lanes)0.0f : home.at[axis] - position.at[axis];
        }
        Point flow = velocity_at(velocities, grid, middle);
        const lanes firmness = load(PLANE(own, PLANE_FIRMNESS)) * varied(traits, TRAIT_SPRING, dynamics.variety);
        lanes pull = dynamics.pull * firmness;
        if (dynamics.grip > 0.0f && dynamics.pull > 0.0f)
            apply_threshold(&flow, &pull, homeward, dynamics.grip * firmness);
        const lanes lag = dynamics.lag * varied(traits, TRAIT_BULK, dynamics.variety);
        const Point start = position;
        accelerate(&position, &velocity, flow, homeward, pull, lag, dynamics);
        if (barriers.end)
            collide(&position, &velocity, either(is_born, position, start), obstacles, barriers, dynamics.time_step);

        const int_lanes is_lost = wrap(&position, grid, dynamics);
        FOR_EACH_AXIS (axis) {
            store(PLANE(own, PLANE_POSITION + axis), is_born ? home.at[axis] : position.at[axis]);
            store(PLANE(own, PLANE_VELOCITY + axis), is_born ? flow.at[axis] : velocity.at[axis]);
        }
        store(PLANE(own, PLANE_AGE), is_born ? age : is_lost ? (lanes)1.0f : age);
    }
}

/* These are two kernels, so that a scene without obstacles does not compile the collisions. */
__kernel void move_particles(__global float *state, ParticleDynamics dynamics, int first_new,
                             __global const float *velocities, Grid grid)
{
    move_row(state, dynamics, first_new, velocities, grid, 0, (Barriers){0});
}

__kernel void move_particles_among_solids(__global float *state, ParticleDynamics dynamics, int first_new,
                                          __global const float *velocities, Grid grid, __global const Shape *obstacles,
                                          Barriers barriers)
{
    move_row(state, dynamics, first_new, velocities, grid, obstacles, barriers);
}

/* `scale` and `shift` lead from metres to pixels. */
INLINE int_lanes pixel_at(Point position, Grid pixels, float scale, Triple shift)
{
    int_lanes pixel = pixels.origin;
    UNROLLED_FOR (int axis = 0; axis < 2; axis++)
        pixel += stride_of(pixels, axis) *
                 to_int(within(position.at[axis] * scale + shift.at[axis], 0.0f, pixels.cells[axis] - 1));
    return pixel;
}

/* Each particle takes the colour of the camera's pixel at its home. */
__kernel void colour_from_camera(__global float *state, HomeBox box, __global const float *colour, Grid pixels,
                                 float scale, Triple shift)
{
    FOR_EACH_SPAN (x, CLOUD_ROW) {
        __global float *own = state + span_start(x);
        const int_lanes pixel = pixel_at(home_of(own, box), pixels, scale, shift);
        UNROLLED_FOR (int channel = 0; channel < 3; channel++)
            store(PLANE(own, PLANE_COLOUR + channel), gather(colour + channel * pixels.plane, pixel));
    }
}

/* The same for those within `reach` of home, or for all if `is_first`. They are hidden unless a visitor is there. */
__kernel void colour_from_visitors(__global float *state, HomeBox box, __global const float *colour, Grid pixels,
                                   float scale, Triple shift, float reach, int is_first)
{
    FOR_EACH_SPAN (x, CLOUD_ROW) {
        __global float *own = state + span_start(x);
        const Point home = home_of(own, box);
        Point away = load_point(own, PLANE_POSITION);
        FOR_EACH_AXIS (axis) away.at[axis] -= home.at[axis];
        const lanes distance = length_of(away);
        const int_lanes takes = distance < (lanes)(is_first ? FLT_MAX : reach);
        if (!any_lane(takes)) continue;
        const int_lanes pixel = pixel_at(home, pixels, scale, shift);
        const lanes mask = distance < reach ? gather(colour + 3 * pixels.plane, pixel) : 0.0f;
        UNROLLED_FOR (int channel = 0; channel < 3; channel++) {
            __global float *at = PLANE(own, PLANE_COLOUR + channel);
            const lanes seen = mask > 0.5f ? gather(colour + channel * pixels.plane, pixel) : HIDDEN_COLOUR;
            store(at, takes ? seen : load(at));
        }
    }
}

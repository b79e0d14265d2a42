/* Finds the surface points of each obstacle that have gone into a wall or another obstacle, and reduces them to a
 * contact manifold.
 *
 * The solver is serial, and a plate on the floor has hundreds of such points. But only the outline of a patch decides
 * what it can support. So for each facing the manifold keeps the deepest contact, and the outermost in eight directions
 * across it. Contacts bid for these places by an atomic maximum, whose result does not depend on their order. */
#include "kernels/sim/bodies/geometry.cl"

typedef struct {
    __global BodyContact *contacts; /* those of its own points */
    __global BodyScratch *scratch;
    float3 centre, reach;
} Finder;

INLINE void bid(__global unsigned *place, float score, int point)
{
    const unsigned offer =
        (unsigned)(1.0f + 65534.0f * (score > 0.0f ? lesser(score, 1.0f) : 0.0f)) << POINT_BITS | point;
    if (ITEMS_SHARE_BODY)
        atomic_max(place, offer);
    else if (offer > *place)
        *place = offer;
}

INLINE int facing_of(float3 normal)
{
    const float3 size = absolute(normal);
    const int axis = size.y >= size.x && size.y >= size.z ? 1 : size.x >= size.z ? 0 : 2;
    return 2 * axis + (dot3(normal, unit_vector(axis)) < 0.0f);
}

/* Keeps the contact unless its point has a deeper one of the same facing. Only one work item handles a point. */
INLINE void offer_contact(Finder finder, int point, BodyContact contact, float cell_size)
{
    const int facing = facing_of(VECTOR(contact.normal));
    __global BodyContact *kept = finder.contacts + FACINGS * point + facing;
    if (kept->stamp == contact.stamp && kept->depth >= contact.depth) return;
    *kept = contact;

    const float3 place = (VECTOR(contact.point) - finder.centre) / finder.reach;
    const float u = facing < 2 ? place.y : place.x, v = facing < 4 ? place.z : place.y;
    __global unsigned *bids = finder.scratch->bids + CONTACTS_FOR_FACING * facing;
    for (int along_v = DIMENSIONS == 3 ? -1 : 0; along_v <= (DIMENSIONS == 3 ? 1 : 0); along_v++)
        for (int along_u = -1; along_u <= 1; along_u++)
            bid(bids + 3 * along_v + along_u + 4,
                along_u || along_v ? 0.5f + 0.25f * (along_u * u + along_v * v)
                                   : contact.depth / (contact.depth + cell_size),
                point);
}

/* A mesh loses the thickening that it has for the grid. Its voxel grid may have changed since the body was placed. */
INLINE Shape collision_shape(__global const Shape *shapes, __global const BodyForm *forms,
                             __global const BodyState *states, int index)
{
    Shape shape = shapes[index];
    shape.growth *= forms[index].growth_share;
    if (forms[index].inverse_mass > 0.0f)
        SET_VECTOR(shape.centre, VECTOR(states[index].pivot) + to_world_axes(shape, VECTOR(forms[index].shape_offset)));
    return shape;
}

INLINE bool is_within(float3 gap, float3 reach)
{
    return magnitude(gap.x) <= reach.x && magnitude(gap.y) <= reach.y && magnitude(gap.z) <= reach.z;
}

/* Returns how deep the point lies in the shape. If that is above 0, `normal` is the SDF's unit gradient, by central
 * differences. One loop takes all samples, so that the SDF's code is compiled once. */
INLINE float depth_in_shape(__global const Shape *store, Shape shape, float3 point, float spacing, float3 *normal)
{
    float depth = 0.0f;
    float3 gradient = 0.0f;
#pragma nounroll
    for (int sample = -1; sample < 2 * DIMENSIONS; sample++) {
        const float3 direction = sample < 0 ? (float3)0.0f : unit_vector(sample / 2) * (sample % 2 ? -1.0f : 1.0f);
        const float distance = stored_distance(store, shape, point_of(point + 0.5f * spacing * direction), FLT_MAX);
        gradient += direction * (distance / spacing);
        if (sample < 0) depth = -distance;
        if (!(depth > 0.0f)) return 0.0f;
    }
    *normal = gradient / greater(norm(gradient), 1e-20f);
    return depth;
}

/* Global id 1 is the obstacle, and the work items along x share its points. Its partners are the other obstacles, and
 * then the walls. A periodic wall is solid, since bodies do not wrap round. */
__kernel void find_contacts(__global const Shape *shapes, __global const BodyForm *forms,
                            __global const BodyState *states, __global BodyScratch *scratch,
                            __global const float *points, __global BodyContact *contacts, BodyStep step)
{
    const int index = get_global_id(1), first_point = forms[index].first_point;
    const bool floats = forms[index].inverse_mass > 0.0f;
    const Shape own = collision_shape(shapes, forms, states, index);
    const Finder finder = {contacts + FACINGS * first_point, scratch + index, VECTOR(own.centre), reach_of(own)};
    int found = 0;
    for (int partner = 0; partner < step.count + (floats ? 2 * DIMENSIONS : 0); partner++) {
        const int wall = partner - step.count;
        const bool other_floats = wall < 0 && forms[partner].inverse_mass > 0.0f;
        if (partner == index || !(floats || other_floats) || (wall >= 0 && !(step.solid_walls >> wall & 1))) continue;
        const Shape other = collision_shape(shapes, forms, states, wall < 0 ? partner : index);
        const float3 other_reach = reach_of(other), inward = unit_vector(wall / 2) * (wall % 2 ? -1.0f : 1.0f);
        const float wall_height = wall % 2 ? dot3(inward, VECTOR(step.sides)) : 0.0f;
        if (wall < 0 ? !is_within(finder.centre - VECTOR(other.centre), finder.reach + other_reach)
                     : dot3(inward, finder.centre) - wall_height > dot3(absolute(inward), finder.reach))
            continue;

        const int found_before = found;
        for (int i = get_global_id(0); i < forms[index].point_count; i += get_global_size(0)) {
            const float3 local_point = VECTOR(points + 3 * (first_point + i)) - VECTOR(forms[index].shape_offset);
            const float3 point = finder.centre + to_world_axes(own, local_point);
            float3 normal = inward, velocity = 0.0f;
            float depth = wall_height - dot3(inward, point);
            if (wall < 0) {
                if (!is_within(point - VECTOR(other.centre), other_reach)) continue;
                depth = depth_in_shape(shapes, other, point, 0.25f * step.cell_size, &normal);
            }
            if (wall < 0 ? !(depth > 0.0f) : !(depth >= 0.0f)) continue;
            if (wall < 0 && floats != other_floats)
                velocity = vector_of(shape_velocity(shapes, shapes[floats ? partner : index], point_of(point))) *
                           (floats ? -1.0f : 1.0f);
            const BodyContact contact = {step.stamp,
                                         {floats ? index : -1, other_floats ? partner : -1},
                                         {point.x, point.y, point.z},
                                         depth,
                                         {normal.x, normal.y, normal.z},
                                         {velocity.x, velocity.y, velocity.z}};
            offer_contact(finder, i, contact, step.cell_size);
            found++;
        }
        if (other_floats && found > found_before) {
            atomic_xchg(&scratch[index].linked_at, step.stamp);
            atomic_xchg(&scratch[partner].linked_at, step.stamp);
        }
    }
    if (found) atomic_add(&scratch[index].found, found);
}

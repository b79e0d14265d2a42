// Ray intersection with obstacles. The host lists them in EACH_OBSTACLE, each as four vec4:
//   sphere: the centre and the radius. A radius of -1, -2, ... marks a 2D signed distance field (SDF) that is
//           extruded along z, and numbers its texture layer. One of -101, -102, ... does the same for a mesh SDF.
//           One of -1/4, -1/2 or -3/4 marks a cylinder along x, y or z, which fills the box.
//   box: the half sides, and the wall thickness of a hollow shape;
//   rotation: a quaternion;
//   paint: its own colour, then 1 if it has one. With PBR the last is roughness / 2 + metal + 2 × pattern.
const float MESH_OFFSET = 100.0; // as in src/render/scene3d/obstacles.c

struct Hit {
    float distance;
    vec3 normal;
    vec4 paint;
};

// The part of a ray inside a convex shape, with the outward normals at its ends. It is empty if near > far.
struct Interval {
    float near, far;
    vec3 near_normal, far_normal;
};

vec3 reciprocal(vec3 direction)
{
    return 1 / (direction + 1e-12);
}

float min_component(vec3 v)
{
    return min(min(v.x, v.y), v.z);
}

float max_component(vec3 v)
{
    return max(max(v.x, v.y), v.z);
}

// The slab method. Each shape lies round the origin.
Interval intersect_box(vec3 from, vec3 direction, vec3 half_sides)
{
    vec3 rate = reciprocal(direction), heading = sign(rate);
    vec3 enters = (-heading * half_sides - from) * rate, leaves = (heading * half_sides - from) * rate;
    float near = max_component(enters), far = min_component(leaves);
    return Interval(near, far, -heading * step(near, enters), heading * step(leaves, vec3(far)));
}

Interval intersect_sphere(vec3 from, vec3 direction, float radius)
{
    float middle = -dot(from, direction), square = middle * middle - dot(from, from) + radius * radius;
    float half_chord = square > 0 ? sqrt(square) : -FAR, near = middle - half_chord, far = middle + half_chord;
    return Interval(near, far, (from + near * direction) / radius, (from + far * direction) / radius);
}

Interval clip_to_lower_half(Interval whole, vec3 from, vec3 direction)
{
    float crossing = -from.y * reciprocal(direction).y;
    if (direction.y < 0 && crossing > whole.near) return Interval(crossing, whole.far, vec3(0, 1, 0), whole.far_normal);
    if (direction.y >= 0) whole.far = min(whole.far, crossing);
    return whole;
}

#if HAS_CYLINDERS
bool is_cylinder(vec4 sphere)
{
    return sphere.w < 0 && sphere.w > -1;
}

vec3 cylinder_axis(vec4 sphere)
{
    return vec3(equal(vec3(-4 * sphere.w), vec3(1, 2, 3)));
}

// Clips an interval to an endless cylinder about a coordinate axis.
Interval clip_to_cylinder(Interval whole, vec3 from, vec3 direction, vec3 axis, float radius)
{
    from *= 1 - axis;
    direction *= 1 - axis;
    float rate = max(dot(direction, direction), 1e-12), middle = -dot(from, direction) / rate;
    vec3 nearest = from + middle * direction;
    float square = (radius * radius - dot(nearest, nearest)) / rate, half_chord = square > 0 ? sqrt(square) : -FAR;
    if (middle - half_chord > whole.near) {
        whole.near = middle - half_chord;
        whole.near_normal = (nearest - half_chord * direction) / radius;
    }
    if (middle + half_chord < whole.far) {
        whole.far = middle + half_chord;
        whole.far_normal = (nearest + half_chord * direction) / radius;
    }
    return whole;
}

// The cylinder in `box`. With a `wall` above 0, its cavity, which is open at the top if upright and else at both ends.
Interval intersect_cylinder(vec3 from, vec3 direction, vec3 axis, vec3 box, float wall)
{
    Interval slab = intersect_box(from - vec3(0, 2 * wall * axis.y, 0), direction, mix(2 * box, box + wall, axis));
    return clip_to_cylinder(slab, from, direction, axis, max(max_component(box * (1 - axis)) - wall, 1e-6));
}

float distance_to_cylinder(vec3 point, vec3 axis, vec4 box)
{
    vec2 gap = vec2(length(point * (1 - axis)) - max_component(box.xyz * (1 - axis)), dot(abs(point) - box.xyz, axis));
    float solid = length(max(gap, 0)) + min(max(gap.x, gap.y), 0);
    return box.w > 0 ? max(solid, -box.w - max(gap.x, axis.y > 0 ? -point.y - box.y : -FAR)) : solid;
}
#endif

#if HAS_SDFS
uniform sampler2DArray sdfs; // a layer for each extruded shape: distances in the xy plane, over the shape's box

float distance_to_sdf(vec2 from_centre, vec4 sphere, vec4 box)
{
    return textureLod(sdfs, vec3(0.5 + 0.5 * from_centre / box.xy, -1 - sphere.w), 0).r;
}

// Sphere tracing (Hart 1996) within the shape's box. A ray that starts inside the shape hits nothing.
Interval march_sdf(Interval whole, vec3 from, vec3 direction, vec4 sphere, vec4 box)
{
    const float touching = 2e-4, min_step = 1e-3;
    float along = max(whole.near, 0), per_planar_length = inversesqrt(dot(direction.xy, direction.xy) + 1e-9);
    if (along >= whole.far) return whole;
    float gap = distance_to_sdf(from.xy + along * direction.xy, sphere, box);
    if (gap < 0) return whole;
    for (int stride = 0; stride < 96 && gap > touching && along < whole.far; stride++) {
        along += max(gap, min_step) * per_planar_length;
        gap = distance_to_sdf(from.xy + along * direction.xy, sphere, box);
    }
    along += gap * per_planar_length;
    vec2 at = from.xy + along * direction.xy, across = vec2(2e-3, 0);
    vec2 outward = vec2(distance_to_sdf(at + across, sphere, box) - distance_to_sdf(at - across, sphere, box),
                        distance_to_sdf(at + across.yx, sphere, box) - distance_to_sdf(at - across.yx, sphere, box));
    return Interval(along, whole.far, normalize(vec3(outward, 1e-9)), whole.far_normal);
}
#endif

#if MESH_MAPS > 0
uniform sampler3D meshes; // the mesh SDFs, stacked along z; distances are in half widths of each mesh's box

uniform sampler3D mesh_colours; // with PBR, likewise: roots of colours, times an alpha that is 1 where a mesh has its own

vec3 among_meshes(vec3 from_centre, vec4 sphere, vec4 box)
{
    vec3 at = clamp(0.5 + 0.5 * from_centre / box.xyz, 0.5 / MESH_TEXELS, 1 - 0.5 / MESH_TEXELS);
    return vec3(at.xy, (at.z - 101 - sphere.w) / MESH_MAPS);
}

float distance_to_mesh(vec3 from_centre, vec4 sphere, vec4 box)
{
    return box.x * textureLod(meshes, among_meshes(from_centre, sphere, box), 0).r;
}

vec3 mesh_colour(vec3 from_centre, vec4 sphere, vec4 box, vec3 plain)
{
    vec4 texel = textureLod(mesh_colours, among_meshes(from_centre, sphere, box), 0);
    return texel.a > 0.05 ? texel.rgb * texel.rgb / (texel.a * texel.a) : plain;
}

// Sphere tracing of a mesh SDF. A ray that starts inside the mesh hits it at once.
Interval march_mesh_sdf(Interval whole, vec3 from, vec3 direction, vec4 sphere, vec4 box)
{
    float along = max(whole.near, 0), texel = max_component(box.xyz) * (2.0 / MESH_TEXELS), gap = FAR;
    if (along >= whole.far) return whole;
    for (int stride = 0; stride < 40 && gap > 0.1 * texel && along < whole.far; stride++) {
        gap = distance_to_mesh(from + along * direction, sphere, box);
        along += gap > 0.1 * texel ? max(gap, 0.4 * texel) : gap;
    }
    vec3 at = from + along * direction, outward = vec3(1e-9);
    // The normal is the gradient, from four taps. llvmpipe skips a loop that no pixel needs, but runs both sides of
    // an if.
    for (int corner = 0; corner < (along < whole.far && gap <= texel ? 4 : 0); corner++) {
        vec3 away = vec3(corner & 1, corner >> 1, (corner ^ corner >> 1) & 1) - 0.5;
        outward += away * distance_to_mesh(at + texel * away, sphere, box);
    }
    return Interval(gap <= texel ? max(along, 1e-5) : FAR, whole.far, normalize(outward), whole.far_normal);
}
#endif

vec3 rotate(vec3 vector, vec4 rotation)
{
    return vector + 2 * cross(rotation.xyz, cross(rotation.xyz, vector) + rotation.w * vector);
}

vec4 conjugate(vec4 rotation)
{
    return vec4(-rotation.xyz, rotation.w);
}

// The ray is given in the obstacle's own frame.
Hit intersect_local(vec3 from, vec3 direction, vec4 sphere, vec4 box)
{
    Interval solid = sphere.w > 0 ? intersect_sphere(from, direction, sphere.w) : intersect_box(from, direction, box.xyz);
    if (box.w > 0 && sphere.w > 0) solid = clip_to_lower_half(solid, from, direction);
#if HAS_CYLINDERS
    if (is_cylinder(sphere)) solid = intersect_cylinder(from, direction, cylinder_axis(sphere), box.xyz, 0.0);
#endif
#if HAS_SDFS
    if (sphere.w <= -1 && sphere.w > -MESH_OFFSET) solid = march_sdf(solid, from, direction, sphere, box);
#endif
#if MESH_MAPS > 0
    if (sphere.w < -MESH_OFFSET) solid = march_mesh_sdf(solid, from, direction, sphere, box);
#endif
    Hit hit = Hit(solid.near, solid.near_normal, vec4(0));
    if (box.w > 0) {
        Interval cavity = sphere.w > 0 ? intersect_sphere(from, direction, max(sphere.w - box.w, 1e-6))
                                    : intersect_box(from - vec3(0, 2 * box.w, 0), direction,
                                                  max(box.xyz + vec3(-1, 1, -1) * box.w, 0));
#if HAS_CYLINDERS
        if (is_cylinder(sphere)) cavity = intersect_cylinder(from, direction, cylinder_axis(sphere), box.xyz, box.w);
#endif
        float start = max(solid.near, 0);
        if (cavity.near <= start && start < cavity.far) hit = Hit(cavity.far, -cavity.far_normal, vec4(0));
    }
    return Hit(hit.distance > 0 && hit.distance < solid.far ? hit.distance : FAR, hit.normal, hit.paint);
}

Hit closest_hit(Hit best, vec3 from, vec3 direction, vec4 sphere, vec4 box, vec4 rotation, vec4 paint)
{
    from = rotate(from - sphere.xyz, conjugate(rotation));
    direction = rotate(direction, conjugate(rotation));
    Hit hit = intersect_local(from, direction, sphere, box);
#if PBR && MESH_MAPS > 0
    if (sphere.w < -MESH_OFFSET) paint.rgb = mesh_colour(from + hit.distance * direction, sphere, box, paint.rgb);
#endif
    return hit.distance < best.distance ? Hit(hit.distance, rotate(hit.normal, rotation), paint) : best;
}

// The signed distance, as stored_distance in kernels/core/scene/shape.cl has it.
float distance_to_shape(vec3 point, vec4 sphere, vec4 box, vec4 rotation)
{
    point = rotate(point - sphere.xyz, conjugate(rotation));
#if HAS_CYLINDERS
    if (is_cylinder(sphere)) return distance_to_cylinder(point, cylinder_axis(sphere), box);
#endif
    vec3 gap = abs(point) - box.xyz;
    if (box.w > 0) gap.y = -point.y - box.y;
    float outer = length(max(gap, 0)) + min(max_component(gap), 0) - max(sphere.w, 0);
#if HAS_SDFS
    if (sphere.w <= -1 && sphere.w > -MESH_OFFSET) outer = max(outer, distance_to_sdf(point.xy, sphere, box));
#endif
#if MESH_MAPS > 0
    if (sphere.w < -MESH_OFFSET) {
        float inner = distance_to_mesh(point, sphere, box);
        outer = PBR == 1 && min(inner, outer) > 0 ? length(vec2(inner, outer)) : max(outer, 0) + inner;
    }
#endif
    return box.w > 0 ? max(max(outer, -box.w - outer), point.y - box.y) : outer;
}

#ifdef FIELD_SIZE
#include "shaders/scene3d/obstacle_volume.glsl"
#else
// Meshes cost the most, so the fast path leaves them out where they matter least.
Hit trace_obstacles(vec3 from, vec3 direction, bool with_meshes)
{
    Hit hit = Hit(FAR, vec3(0, 1, 0), vec4(0));
#define TRY_OBSTACLE(sphere, box, rotation, paint) if (with_meshes || (sphere).w > -MESH_OFFSET) hit = closest_hit(hit, from, direction, sphere, box, rotation, paint);
    EACH_OBSTACLE(TRY_OBSTACLE)
    return hit;
}

float distance_to_obstacles(vec3 point, bool with_meshes)
{
    float nearest = FAR;
#define MEASURE_OBSTACLE(sphere, box, rotation, paint) if (with_meshes || (sphere).w > -MESH_OFFSET) nearest = min(nearest, distance_to_shape(point, sphere, box, rotation));
    EACH_OBSTACLE(MEASURE_OBSTACLE)
    return nearest;
}
#endif

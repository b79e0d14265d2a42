// Rays against obstacles. The host lists them in EACH_OBSTACLE: centre and radius, then half sides and the thickness
// of a vessel, then its turn as a quaternion, then its colour and whether that counts. A radius of -1, -2 and so on
// makes the box a stencil and numbers its map, and one of -101 and so on does the same for a mesh.
struct Hit {
    float distance;
    vec3 normal;
    vec4 paint;
};

// The stretch of a ray inside a convex shape, with the outward normals at its ends. It is empty if near > far.
struct Stretch {
    float near, far;
    vec3 near_normal, far_normal;
};

vec3 reciprocal(vec3 direction)
{
    return 1 / (direction + 1e-12);
}

float least(vec3 v)
{
    return min(min(v.x, v.y), v.z);
}

float greatest(vec3 v)
{
    return max(max(v.x, v.y), v.z);
}

Stretch through_box(vec3 from, vec3 direction, vec3 half_sides)
{
    vec3 rate = reciprocal(direction), heading = sign(rate);
    vec3 enters = (-heading * half_sides - from) * rate, leaves = (heading * half_sides - from) * rate;
    float near = greatest(enters), far = least(leaves);
    return Stretch(near, far, -heading * step(near, enters), heading * step(leaves, vec3(far)));
}

Stretch through_ball(vec3 from, vec3 direction, float radius)
{
    float middle = -dot(from, direction), square = middle * middle - dot(from, from) + radius * radius;
    float half_chord = square > 0 ? sqrt(square) : -FAR, near = middle - half_chord, far = middle + half_chord;
    return Stretch(near, far, (from + near * direction) / radius, (from + far * direction) / radius);
}

Stretch lower_half(Stretch whole, vec3 from, vec3 direction)
{
    float crossing = -from.y * reciprocal(direction).y;
    if (direction.y < 0 && crossing > whole.near) return Stretch(crossing, whole.far, vec3(0, 1, 0), whole.far_normal);
    if (direction.y >= 0) whole.far = min(whole.far, crossing);
    return whole;
}

#if HAS_SDFS
uniform sampler2DArray sdfs; // distances along x and y, over each one's box

float distance_to_sdf(vec2 from_centre, vec4 ball, vec4 box)
{
    return textureLod(sdfs, vec3(0.5 + 0.5 * from_centre / box.xy, -1 - ball.w), 0).r;
}

// Marches through the box by the distances in its map. A ray that starts inside the stencil hits nothing.
Stretch through_sdf(Stretch whole, vec3 from, vec3 direction, vec4 ball, vec4 box)
{
    const float touching = 2e-4, least_stride = 1e-3;
    float way = max(whole.near, 0), pace = inversesqrt(dot(direction.xy, direction.xy) + 1e-9);
    if (way >= whole.far) return whole;
    float gap = distance_to_sdf(from.xy + way * direction.xy, ball, box);
    if (gap < 0) return whole;
    for (int stride = 0; stride < 96 && gap > touching && way < whole.far; stride++) {
        way += max(gap, least_stride) * pace;
        gap = distance_to_sdf(from.xy + way * direction.xy, ball, box);
    }
    way += gap * pace;
    vec2 at = from.xy + way * direction.xy, across = vec2(2e-3, 0);
    vec2 outward = vec2(distance_to_sdf(at + across, ball, box) - distance_to_sdf(at - across, ball, box),
                        distance_to_sdf(at + across.yx, ball, box) - distance_to_sdf(at - across.yx, ball, box));
    return Stretch(way, whole.far, normalize(vec3(outward, 1e-9)), whole.far_normal);
}
#endif

#if MESH_MAPS > 0
uniform sampler3D meshes; // one box of distances after another along z, in half widths of the box

float distance_to_mesh(vec3 from_centre, vec4 ball, vec4 box)
{
    vec3 at = clamp(0.5 + 0.5 * from_centre / box.xyz, 0.5 / MESH_TEXELS, 1 - 0.5 / MESH_TEXELS);
    return box.x * textureLod(meshes, vec3(at.xy, (at.z - 101 - ball.w) / MESH_MAPS), 0).r;
}

// A ray that starts inside the mesh hits it at once.
Stretch through_mesh(Stretch whole, vec3 from, vec3 direction, vec4 ball, vec4 box)
{
    float way = max(whole.near, 0), texel = greatest(box.xyz) * (2.0 / MESH_TEXELS), gap = FAR;
    if (way >= whole.far) return whole;
    for (int stride = 0; stride < 40 && gap > 0.1 * texel && way < whole.far; stride++) {
        gap = distance_to_mesh(from + way * direction, ball, box);
        way += gap > 0.1 * texel ? max(gap, 0.4 * texel) : gap;
    }
    vec3 at = from + way * direction, outward = vec3(1e-9);
    // In software a loop that no pixel needs runs once, where straight code would run in full.
    for (int corner = 0; corner < (way < whole.far && gap <= texel ? 4 : 0); corner++) {
        vec3 away = vec3(corner & 1, corner >> 1, (corner ^ corner >> 1) & 1) - 0.5;
        outward += away * distance_to_mesh(at + texel * away, ball, box);
    }
    return Stretch(gap <= texel ? max(way, 1e-5) : FAR, whole.far, normalize(outward), whole.far_normal);
}
#endif

vec3 turned(vec3 vector, vec4 turn)
{
    return vector + 2 * cross(turn.xyz, cross(turn.xyz, vector) + turn.w * vector);
}

vec4 undone(vec4 turn)
{
    return vec4(-turn.xyz, turn.w);
}

// In the obstacle's own axes, from its centre.
Hit hit_upright(vec3 from, vec3 direction, vec4 ball, vec4 box)
{
    Stretch solid = ball.w > 0 ? through_ball(from, direction, ball.w) : through_box(from, direction, box.xyz);
    if (box.w > 0 && ball.w > 0) solid = lower_half(solid, from, direction);
#if HAS_SDFS
    if (ball.w < 0 && ball.w > -100) solid = through_sdf(solid, from, direction, ball, box);
#endif
#if MESH_MAPS > 0
    if (ball.w < -100) solid = through_mesh(solid, from, direction, ball, box);
#endif
    Hit hit = Hit(solid.near, solid.near_normal, vec4(0));
    if (box.w > 0) {
        Stretch cavity = ball.w > 0 ? through_ball(from, direction, max(ball.w - box.w, 1e-6))
                                    : through_box(from - vec3(0, 2 * box.w, 0), direction,
                                                  max(box.xyz + vec3(-1, 1, -1) * box.w, 0));
        float start = max(solid.near, 0);
        if (cavity.near <= start && start < cavity.far) hit = Hit(cavity.far, -cavity.far_normal, vec4(0));
    }
    return Hit(hit.distance > 0 && hit.distance < solid.far ? hit.distance : FAR, hit.normal, hit.paint);
}

Hit nearer_hit(Hit best, vec3 from, vec3 direction, vec4 ball, vec4 box, vec4 turn, vec4 paint)
{
    Hit hit = hit_upright(turned(from - ball.xyz, undone(turn)), turned(direction, undone(turn)), ball, box);
    return hit.distance < best.distance ? Hit(hit.distance, turned(hit.normal, turn), paint) : best;
}

// Meshes cost the most, so the fast path leaves them out where they matter least.
Hit hit_obstacles(vec3 from, vec3 direction, bool with_meshes)
{
    Hit hit = Hit(FAR, vec3(0, 1, 0), vec4(0));
#define TRY_OBSTACLE(ball, box, turn, paint) if (with_meshes || (ball).w > -100) hit = nearer_hit(hit, from, direction, ball, box, turn, paint);
    EACH_OBSTACLE(TRY_OBSTACLE)
    return hit;
}

// As stored_distance in kernels/core/scene/shape.cl.
float distance_to_shape(vec3 point, vec4 ball, vec4 box, vec4 turn)
{
    point = turned(point - ball.xyz, undone(turn));
    vec3 gap = abs(point) - box.xyz;
    if (box.w > 0) gap.y = -point.y - box.y;
    float outer = length(max(gap, 0)) + min(greatest(gap), 0) - max(ball.w, 0);
#if HAS_SDFS
    if (ball.w < 0 && ball.w > -100) outer = max(outer, distance_to_sdf(point.xy, ball, box));
#endif
#if MESH_MAPS > 0
    if (ball.w < -100) outer = max(outer, 0) + distance_to_mesh(point, ball, box);
#endif
    return box.w > 0 ? max(max(outer, -box.w - outer), point.y - box.y) : outer;
}

float distance_to_obstacles(vec3 point, bool with_meshes)
{
    float nearest = FAR;
#define MEASURE_OBSTACLE(ball, box, turn, paint) if (with_meshes || (ball).w > -100) nearest = min(nearest, distance_to_shape(point, ball, box, turn));
    EACH_OBSTACLE(MEASURE_OBSTACLE)
    return nearest;
}

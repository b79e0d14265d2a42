// The way of a ray through the water: where walls turn it, what it loses and gains, and where it comes out.
uniform sampler3D volume; // dye times fill, then fill
uniform vec3 volume_low, volume_scale;
uniform float volume_texel;

struct Path {
    vec3 from, direction; // of the last leg
    float travel;         // up to a solid, or to the wall that lets the ray out
    float panes;          // how many walls it has met
    bool wet;             // false once it has left through one
};

// The mesh reaches a little way into obstacles, so the ray starts a little early.
Hit hit_from_water(vec3 from, vec3 direction, bool with_meshes)
{
    const float early = 0.015;
    Hit hit = hit_obstacles(from - early * direction, direction, with_meshes);
    return Hit(hit.distance < FAR ? hit.distance - early : FAR, hit.normal, hit.paint);
}

// Beyond a wall lies the mirror image of the water, as a mirrored ray sees it.
vec3 folded(vec3 point)
{
    point.xz = mix(point.xz, abs(point.xz), equal(LOW_WALLS.xz, vec2(1)));
    point.xz = mix(point.xz, SIDES.xz - abs(SIDES.xz - point.xz), equal(HIGH_WALLS.xz, vec2(1)));
    return point;
}

// Walls are glass: a ray leaves through one, or is mirrored if it is too shallow.
Path follow(vec3 from, vec3 direction, bool with_meshes)
{
    Path path = Path(from, direction, 0, 0, true);
    float solid = min(distance_to_floor(from, direction), hit_from_water(from, direction, with_meshes).distance);
    for (int leg = 0; leg < (HAS_PANES ? 2 - FAST : 0); leg++) {
        vec2 ahead = step(0, path.direction.xz), walled = mix(LOW_WALLS.xz, HIGH_WALLS.xz, ahead);
        vec2 gaps = max((ahead * SIDES.xz - path.from.xz) * reciprocal(path.direction).xz, 0) + FAR * (1 - walled);
        float gap = min(gaps.x, gaps.y);
        vec3 inward = gaps.x < gaps.y ? vec3(1 - 2 * ahead.x, 0, 0) : vec3(0, 0, 1 - 2 * ahead.y);
        vec3 outside = refract(path.direction, inward, WATER_INDEX);
        if (path.wet && path.travel + gap < solid) {
            bool stays = outside == vec3(0);
            path = Path(path.from + gap * path.direction, stays ? reflect(path.direction, inward) : outside,
                        path.travel + gap, path.panes + 1, stays);
            solid = path.travel + distance_to_floor(path.from, path.direction);
        }
    }
    // The fast path takes the second wall as a mirror, by moving the leg to where it would land.
    if (HAS_PANES && FAST == 1 && path.wet && solid < FAR && path.panes > 0) {
        vec3 end = path.from + (solid - path.travel) * path.direction;
        path.from += folded(end) - end;
    }
    path.travel = clamp(path.wet ? solid : path.travel, 1e-4, 1.3);
    return path;
}

vec4 water_at(vec3 point)
{
    return textureLod(volume, (folded(point) - volume_low) * volume_scale, 0);
}

struct Crossing {
    vec3 murk;    // optical depth for each unit of the path's length
    vec3 body;    // the colour that the water would have if that depth were endless
    vec3 bend;    // what leaving into air adds to the direction
    float in_air; // 1 if the path ends in air, 0 if in water
};

vec3 bend_at_exit(vec3 exit, vec3 direction, vec3 entry_normal)
{
    vec3 reach = vec3(volume_texel);
    vec4 fills = vec4(water_at(exit + reach * vec3(1, -1, -1)).a, water_at(exit + reach * vec3(-1, 1, -1)).a,
                      water_at(exit + reach * vec3(-1, -1, 1)).a, water_at(exit + reach).a);
    // A sheet too thin to have a slope is taken to have parallel faces.
    vec3 inward = normalize(2 * (fills.xyz + fills.w) - dot(fills, vec4(1)) + 0.3 * entry_normal);
    float cosine = max(-dot(direction, inward), 0), square = 1 - WATER_INDEX * WATER_INDEX * (1 - cosine * cosine);
    // Past the critical angle this turns smoothly into a mirrored ray, since vertices cannot hold a sharp change.
    float outward = sign(square) * sqrt(abs(square));
    return normalize(WATER_INDEX * (direction + cosine * inward) - outward * inward) - direction;
}

// Steps grow along the way, so that a drop and a deep pool both get their share.
Crossing cross_water(vec3 from, vec3 direction, vec3 normal, float length)
{
    vec3 depth = vec3(0), glow = vec3(0);
    float exit = 0, unbroken = 1, fill = 1;
    for (int i = 0; i < STEPS; i++) {
        float width = length * (2 * i + 1) / (STEPS * STEPS), along = length * (i * i + i + 0.5) / (STEPS * STEPS);
        vec4 water = water_at(from + along * direction);
        float dyed = greatest(water.rgb), clear = max(water.a - dyed, 0);
        fill = water.a;
        depth += width * (clear * (ABSORPTION.rgb + HAZE) + DYE_DEPTH * (dyed - 0.6 * water.rgb));
        vec3 faded = 1 / (1 + depth * (1 + 0.6 * depth));
        glow += width * faded * (clear * HAZE * HAZE_COLOUR.rgb + 0.4 * DYE_DEPTH * water.rgb);
        unbroken = min(unbroken, along < volume_texel ? 1 : smoothstep(0.2, 0.7, fill));
        exit += width * unbroken;
    }
    float in_air = 1 - smoothstep(0.1, 0.6, fill);
    vec3 opacity = 1 - 1 / (1 + depth * (1 + 0.6 * depth));
    return Crossing(depth / length, glow / (opacity + 1e-5),
                    in_air * bend_at_exit(from + exit * direction, direction, normal), in_air);
}

// The path of a refracted ray through the water: its reflections at the walls, what is absorbed and scattered along
// it, and where it leaves.
uniform sampler3D volume; // dye times fill, then fill
uniform vec3 volume_low, volume_scale;
uniform float volume_texel;

struct RayPath {
    vec3 from, direction; // of the path's last straight segment
    float travel;         // up to a solid, or to the wall that lets the ray out
    float panes;          // how many walls it has met
    bool wet;             // false once it has left through one
};

// The water's mesh reaches a little way into obstacles, so the ray starts a little early.
Hit trace_from_water(vec3 from, vec3 direction, bool with_meshes)
{
    const float early = 0.015;
    Hit hit = trace_obstacles(from - early * direction, direction, with_meshes);
    return Hit(hit.distance < FAR ? hit.distance - early : FAR, hit.normal, hit.paint);
}

// Folds a point back across the walls, so that a straight ray samples what a reflected ray would.
vec3 mirror_at_walls(vec3 point)
{
    point.xz = mix(point.xz, abs(point.xz), equal(LOW_WALLS.xz, vec2(1)));
    point.xz = mix(point.xz, SIDES.xz - abs(SIDES.xz - point.xz), equal(HIGH_WALLS.xz, vec2(1)));
    return point;
}

// Walls are glass: a ray is refracted out through one, or meets total internal reflection.
RayPath trace_in_water(vec3 from, vec3 direction, bool with_meshes)
{
    RayPath path = RayPath(from, direction, 0, 0, true);
    float solid = min(distance_to_floor(from, direction), trace_from_water(from, direction, with_meshes).distance);
    for (int leg = 0; leg < (HAS_PANES ? 2 - FAST : 0); leg++) {
        vec2 ahead = step(0, path.direction.xz), walled = mix(LOW_WALLS.xz, HIGH_WALLS.xz, ahead);
        vec2 gaps = max((ahead * SIDES.xz - path.from.xz) * reciprocal(path.direction).xz, 0) + FAR * (1 - walled);
        float gap = min(gaps.x, gaps.y);
        vec3 inward = gaps.x < gaps.y ? vec3(1 - 2 * ahead.x, 0, 0) : vec3(0, 0, 1 - 2 * ahead.y);
        vec3 outside = refract(path.direction, inward, WATER_IOR);
        if (path.wet && path.travel + gap < solid) {
            bool stays = outside == vec3(0);
            path = RayPath(path.from + gap * path.direction, stays ? reflect(path.direction, inward) : outside,
                        path.travel + gap, path.panes + 1, stays);
            solid = path.travel + distance_to_floor(path.from, path.direction);
        }
    }
    // The fast path takes the second wall as a mirror, by moving the leg to where it would land.
    if (HAS_PANES && FAST == 1 && path.wet && solid < FAR && path.panes > 0) {
        vec3 end = path.from + (solid - path.travel) * path.direction;
        path.from += mirror_at_walls(end) - end;
    }
    path.travel = clamp(path.wet ? solid : path.travel, 1e-4, 1.3);
    return path;
}

vec4 sample_water(vec3 point)
{
    return textureLod(volume, (mirror_at_walls(point) - volume_low) * volume_scale, 0);
}

struct WaterMarch {
    vec3 extinction; // the mean optical depth per unit of length
    vec3 in_scatter; // the colour that the water would have if the path were endless
    vec3 bend;       // what refraction into the air adds to the direction
    float in_air;    // 1 if the path ends in air, 0 if in water
};

// The normal where a ray leaves the water is the gradient of the fill, from four taps.
vec3 inward_normal(vec3 exit, vec3 entry_normal)
{
    vec3 reach = vec3(volume_texel);
    vec4 fills = vec4(sample_water(exit + reach * vec3(1, -1, -1)).a, sample_water(exit + reach * vec3(-1, 1, -1)).a,
                      sample_water(exit + reach * vec3(-1, -1, 1)).a, sample_water(exit + reach).a);
    // A sheet too thin to have a slope is taken to have parallel faces.
    return normalize(2 * (fills.xyz + fills.w) - dot(fills, vec4(1)) + 0.3 * entry_normal);
}

// Snell's law there.
vec3 bend_at_exit(vec3 exit, vec3 direction, vec3 entry_normal)
{
    vec3 inward = inward_normal(exit, entry_normal);
    float cosine = max(-dot(direction, inward), 0), square = 1 - WATER_IOR * WATER_IOR * (1 - cosine * cosine);
    // Past the critical angle this turns smoothly into a reflected ray, since vertices cannot hold a sharp change.
    float outward = sign(square) * sqrt(abs(square));
    return normalize(WATER_IOR * (direction + cosine * inward) - outward * inward) - direction;
}

// Ray marches absorption and single scattering. Steps grow along the ray, so that both a drop and a deep pool are
// sampled.
WaterMarch march_water(vec3 from, vec3 direction, vec3 normal, float length)
{
    vec3 depth = vec3(0), glow = vec3(0);
    float exit = 0, unbroken = 1, fill = 1;
    for (int i = 0; i < STEPS; i++) {
        float width = length * (2 * i + 1) / (STEPS * STEPS), along = length * (i * i + i + 0.5) / (STEPS * STEPS);
        vec4 water = sample_water(from + along * direction);
        float dyed = max_component(water.rgb), clear = max(water.a - dyed, 0);
        fill = water.a;
        depth += width * (clear * (ABSORPTION.rgb + HAZE) + DYE_DEPTH * (dyed - 0.6 * water.rgb));
        vec3 faded = water_transmittance(depth);
        glow += width * faded * (clear * HAZE * HAZE_COLOUR.rgb + 0.4 * DYE_DEPTH * water.rgb);
        unbroken = min(unbroken, along < volume_texel ? 1 : smoothstep(0.2, 0.7, fill));
        exit += width * unbroken;
    }
    float in_air = 1 - smoothstep(0.1, 0.6, fill);
    vec3 opacity = 1 - water_transmittance(depth);
    return WaterMarch(depth / length, glow / (opacity + 1e-5),
                    in_air * bend_at_exit(from + exit * direction, direction, normal), in_air);
}

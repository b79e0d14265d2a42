// What a ray that has met water finds in the end: the floor, an obstacle, or the environment.

const vec3 PANE_TRANSMITTANCE = vec3(0.9, 0.96, 0.94), PANE_EDGE = vec3(0.1, 0.42, 0.33);

// The floor and the obstacles share their look-ups, since llvmpipe would run both branches. `sky_filter` is the share of
// the sky's light that the water above lets down.
vec3 radiance_at_end(vec3 from, vec3 direction, Hit hit, vec3 sky_filter)
{
    float to_floor = distance_to_floor(from, direction), distance = min(hit.distance, to_floor);
    bool is_obstacle = hit.distance < to_floor;
    vec3 end = from + min(distance, 50) * direction, normal = is_obstacle ? normalize(hit.normal) : vec3(0, 1, 0);
    float blur = FAST == 1 ? min(dot(fwidth(end.xz), vec2(0.5)), 0.05) : 0.0007;
    Material material = material_of(hit.paint);
    vec2 on_pattern = !is_obstacle ? end.xz : 1.6 * (abs(normal.y) > 0.6 ? end.xz : vec2(end.x + end.z, end.y));
    vec3 pattern = nearest_pattern(on_pattern, is_obstacle ? material.pattern : FLOOR_PATTERN);
    vec3 albedo = is_obstacle ? material.albedo * pattern : floor_albedo(end.xz, pattern, blur);

    vec3 lifted = is_obstacle ? end + 1.2 * SUN_TEXEL * normal : end, occlusion = occlusion_at(on_sun_map(lifted));
    float sunlit = is_obstacle ? shadow_test(occlusion.b, lifted.y) : occlusion.r;
    float open = !is_obstacle ? occlusion.g : FAST == 1 ? 0.8 : ambient_occlusion(end, normal);
    vec3 light = albedo * (with_interreflection(open, albedo) * sky_filter * ambient_light(normal) +
                           caustics_at(lifted, !is_obstacle) * SUN.rgb * (sunlit * max(dot(normal, TO_SUN.xyz), 0)));
    // A ray that ends on an obstacle has no use for the sky ahead, so that look-up gives its reflection.
    vec3 onward = is_obstacle ? reflect(direction, normal) : direction;
    vec3 far = FAST == 1 && HAS_FLOOR ? nearest_sky(onward) : sky_gradient(onward);
    vec3 mirrored = mix(far, OPEN_FLOOR_RADIANCE, HAS_FLOOR ? clamp(-12 * onward.y, 0, 1) : 0);
    light = mix(light, albedo * sky_filter * mirrored, is_obstacle ? 0.8 * material.metal * sharp_share(0.5 * material.roughness) : 0);
    return mix(backdrop(far, direction), light, is_obstacle ? 1 : to_floor < FAR ? floor_presence(end.xz) : 0);
}

// The distance to the nearest side wall ahead, and that wall's normal, which faces the ray.
float distance_to_wall(vec3 from, vec3 direction, out vec3 inward)
{
    vec2 ahead = step(0, direction.xz), walled = mix(LOW_WALLS.xz, HIGH_WALLS.xz, ahead);
    vec2 gaps = max((ahead * SIDES.xz - from.xz) * reciprocal(direction).xz, 0) + FAR * (1 - walled);
    inward = gaps.x < gaps.y ? vec3(1 - 2 * ahead.x, 0, 0) : vec3(0, 0, 1 - 2 * ahead.y);
    return min(gaps.x, gaps.y);
}

// What a pane does to a ray that meets it at this point. Near a corner the ray enters the next pane by its edge.
vec3 pane_filter(vec3 point)
{
    if (GLASS == 0) return vec3(1);
    vec2 inside = min(point.xz, SIDES.xz - point.xz);
    float to_edge = min(max(inside.x, inside.y), point.y + 0.008 * GLASS);
    return mix(PANE_EDGE, PANE_TRANSMITTANCE, clamp((to_edge - 0.016 * GLASS) * 500, 0, 1));
}

// The light that falls on the water's haze and dye.
vec3 light_in_water(vec3 caustics)
{
    return 0.3 * caustics * SUN.rgb + 0.6 * SKY.rgb;
}

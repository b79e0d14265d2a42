// The fine path's rays. A ray is followed from surface to surface through a copy of the water's cells, into the air and
// back, always along its stronger branch. The weaker one ends at once on the floor or in the environment.

const int MAX_BOUNCES = 7, MAX_STRIDES = 160;

struct Path {
    vec3 point, direction, throughput, light;
    bool is_wet;
};

vec4 cell_at(vec3 point)
{
    return textureLod(volume, (point - volume_low) * volume_scale, 0);
}

// Absorption and single scattering over one stride. The sun's share follows the caustics, which makes shafts of it.
void cross_water(inout Path path, vec4 cell, vec3 point, float stride)
{
    vec3 dye = cell.rgb / max(cell.a, 0.3);
    float dyed = max_component(dye);
    vec3 extinction = (1 - dyed) * (ABSORPTION.rgb + HAZE) + DYE_DEPTH * (dyed - 0.6 * dye);
    vec3 scattering = (1 - dyed) * HAZE * HAZE_COLOUR.rgb + 0.4 * DYE_DEPTH * dye, passed = exp(-stride * extinction);
    vec4 sun = sample_caustics(point);
    path.light += path.throughput * scattering / (extinction + 1e-5) * (1 - passed) * light_in_water(sun.a * mix(sun.rgb, vec3(1), 0.6));
    path.throughput *= passed;
}

// Gives the distance at which the fill crosses one half, or `limit`. The mesh and the cells differ a little, so a ray
// must first have been in the medium that it is said to be in, or have left the mesh well behind.
float march_to_surface(inout Path path, float limit)
{
    float stride = max(0.6 * volume_texel, 0.008), along = 0, before = 0.5;
    bool has_arrived = false;
    for (int i = 0; i < MAX_STRIDES && along < limit; i++) {
        float next = min(along + stride, limit);
        vec3 point = path.point + next * path.direction;
        vec4 cell = cell_at(point);
        bool has_crossed = (cell.a > 0.5) != path.is_wet;
        // Cells in an obstacle hold no water, though the water reaches it.
        if (has_crossed && path.is_wet) has_crossed = distance_to_obstacles(point, true) > 0.7 * volume_texel;
        bool stops = has_crossed && (has_arrived || next > (path.is_wet ? 0.9 : 2.5) * volume_texel);
        if (stops) next = mix(along, next, has_arrived ? clamp((0.5 - before) / (cell.a - before), 0, 1) : 0.0);
        if (path.is_wet) cross_water(path, cell, point, next - along);
        if (stops) return next;
        has_arrived = has_arrived || !has_crossed;
        before = cell.a;
        along = next;
    }
    return limit;
}

// Out of the water, by the gradient of the fill. A sheet too thin to have one is taken to have parallel faces.
vec3 surface_normal(vec3 point, vec3 likely)
{
    vec3 gradient = vec3(0);
    for (int i = 0; i < 8; i++) {
        vec3 corner = vec3(i & 1, i >> 1 & 1, i >> 2) * 2 - 1;
        gradient += corner * cell_at(point + 0.85 * volume_texel * corner).a;
    }
    return normalize(0.1 * likely - gradient);
}

// `normal` faces the ray.
void split_at_surface(inout Path path, vec3 normal)
{
    normal = normalize(normal - path.direction * max(dot(normal, path.direction) + 0.02, 0));
    vec3 passing = refract(path.direction, normal, path.is_wet ? WATER_IOR : 1 / WATER_IOR), mirrored = reflect(path.direction, normal);
    float reflectance = passing == vec3(0) ? 1 : fresnel(-dot(path.is_wet ? passing : path.direction, normal));
    bool passes = reflectance < 0.5;
    vec3 weaker = passes ? mirrored : reflectance < 1 ? passing : mirrored;
    vec3 guess = path.is_wet == passes ? water_transmittance(0.5 * ABSORPTION.rgb) * sharp_surroundings(weaker)
                                       : weaker.y > 0 ? sky(weaker) : sharp_surroundings(weaker);
    path.light += path.throughput * min(reflectance, 1 - reflectance) * guess;
    path.throughput *= max(reflectance, 1 - reflectance);
    path.direction = passes ? passing : mirrored;
    path.is_wet = path.is_wet != passes;
}

// `normal` is that of the surface that the ray starts from, out of the water.
vec3 trace_path(vec3 from, vec3 direction, vec3 normal, bool is_wet)
{
    Path path = Path(from, direction, vec3(1), vec3(0), is_wet);
    vec3 half_sides = 0.5 / volume_scale;
    float top = from.y;
    Hit hit;
    for (int bounce = 0; bounce <= MAX_BOUNCES; bounce++) {
        hit = trace_from_water(path.point, path.direction, true);
        if (bounce == MAX_BOUNCES) break;
        vec3 inward;
        float to_solid = min(hit.distance, distance_to_floor(path.point, path.direction));
        float to_wall = distance_to_wall(path.point, path.direction, inward);
        float to_end = intersect_box(path.point - volume_low - half_sides, path.direction, half_sides).far;
        float limit = max(min(min(to_solid, to_wall), to_end), 0), travel = march_to_surface(path, limit);
        bool meets_wall = travel >= limit && path.is_wet && to_wall < to_solid && to_wall < to_end + volume_texel;
        if (travel >= limit && !meets_wall) break;

        path.point += travel * path.direction;
        top = max(top, path.point.y);
        if (meets_wall) path.throughput *= pane_filter(path.point);
        normal = meets_wall ? -inward : rippled(surface_normal(path.point, path.is_wet ? -normal : -path.direction), ripple_at(path.point), 1.0);
        split_at_surface(path, path.is_wet ? -normal : normal);
        // What has left through a wall does not come back.
        if (meets_wall && !path.is_wet) bounce = MAX_BOUNCES - 1;
    }
    vec3 end = radiance_at_end(path.point, path.direction, hit, path.is_wet ? water_transmittance(top * ABSORPTION.rgb) : vec3(1));
    return path.light + path.throughput * (path.is_wet || path.direction.y < 0 || hit.distance < FAR || HAS_BACKDROP == 1 ? end : sky(path.direction));
}

// The lighting of a scene without `look.environment`: a gradient for a sky, three lamps, a sun, and a spotlit floor.

const vec3 BARE_SHARE = vec3(0.56, 0.44, 0.34); // the bare floor's albedo, as a share of the tiles'
const float SKY_SHARE = 0.3; // of the sky's colour that falls on an open floor

vec3 sky_gradient(vec3 direction)
{
    float height = dot(direction, zenith), glow = clamp(1.25 * height + 0.9, 0, 1), rise = clamp(1.8 * height, 0, 1);
    return BACKDROP.rgb * (0.4 + 2.6 * glow * glow) + SKY.rgb * (rise * rise);
}

float area_light(vec3 direction, vec3 towards, float rim, float core)
{
    float inside = clamp(dot(direction, normalize(towards) / (core - rim)) - rim / (core - rim), 0, 1);
    return inside * inside;
}

// Water shows its shape by the outlines of what it reflects, so the sky holds three soft area lights beside the sun.
vec3 sky(vec3 direction)
{
    float lamps = 8.0 * area_light(direction, vec3(-0.15, 0.66, -0.74), 0.958, 0.985) +
                  7.0 * area_light(direction, vec3(0.85, 0.45, -0.3), 0.94, 0.985) +
                  14.0 * area_light(direction, vec3(-0.5, 0.6, 0.65), 0.955, 0.995);
    float off_sun = 1 - dot(direction, TO_SUN.xyz), glare = 1 / (1 + 1500 * off_sun);
    return sky_gradient(direction) + lamps * mix(SKY.rgb, vec3(max_component(SKY.rgb)), 0.2) + 420 * glare * glare * SUN.rgb;
}

vec4 sample_caustics(vec3 point)
{
    vec4 texel = textureLod(caustics_map, on_sun_map(point), 0);
    return vec4(MAX_CAUSTIC * texel.rgb * texel.rgb, texel.a);
}

// Ambient occlusion from one sample of the distance field along the normal: 1 in the open, and less in a corner.
float ambient_occlusion(vec3 point, vec3 normal)
{
    const float reach = 0.07;
    vec3 probe = point + reach * normal;
    float room = min(distance_to_obstacles(probe, !SKIP_MESH_SHADOWS), HAS_FLOOR ? probe.y : FAR);
    return 0.4 + 0.6 * smoothstep(-0.5 * reach, reach, room);
}

// The floor is lit round the domain, like a stage.
float spotlight(vec2 point)
{
    vec2 away = (point - SIDES.xz / 2 + 0.2 * SIDES.y * TO_SUN.xz / TO_SUN.y) / (0.42 + 0.36 * SIDES.xz);
    float square = dot(away, away), fall = 1 / (1 + 0.3 * square * square + 0.45 * square);
    return fall * fall;
}

// `blur` is the width of a pixel on the floor.
vec3 floor_colour(vec2 point, float blur)
{
    vec2 inside = min(point, SIDES.xz - point), counts = max(round(TILES * SIDES.xz), 1);
    float tiled = TILES > 0 ? clamp(min(inside.x, inside.y) * 400 + 0.5, 0, 1) : 0;
    vec2 along = point * (counts / SIDES.xz), tile = floor(along), to_joint = 0.5 - abs(along - tile - 0.5);
    float sharpness = 1 / (0.025 + blur * TILES);
    float joint = max(1 - min(to_joint.x, to_joint.y) * sharpness, 0) * 0.03 * sharpness;
    float glaze = fract((tile.x + 1.54) * (0.37 * tile.y + 0.7549));
    return FLOOR.rgb * mix(BARE_SHARE, vec3((1.08 + 0.14 * glaze) * (1 - 0.9 * joint)), tiled);
}

// Diffuse light from the sky, the floor, a fill light and the sun. `sun` is a sample of the caustics map, and `open`
// the ambient occlusion.
vec3 irradiance(vec3 normal, vec4 sun, float open)
{
    // Water that dims the sun hides some of the sky too.
    vec3 from_sky = SKY_SHARE * (0.7 + 0.3 * normal.y) * SKY.rgb * (1 - 0.35 * sun.a * max(1 - sun.rgb, 0));
    vec3 from_floor = (HAS_FLOOR ? 0.2 : 0.12) * (1 - normal.y) * FLOOR.rgb * SUN.rgb;
    vec3 from_lamp = 0.3 * max(dot(normal.xz, vec2(-0.4, 0.9)), 0) * mix(SKY.rgb, SUN.rgb, 0.5);
    return open * (from_sky + from_floor + from_lamp) + SUN.rgb * sun.rgb * (sun.a * max(dot(normal, TO_SUN.xyz), 0));
}

vec3 floor_light(vec3 point, vec4 sun, float blur)
{
    const vec3 normal = vec3(0, 1, 0);
    return floor_colour(point.xz, blur) * irradiance(normal, sun, ambient_occlusion(vec3(point.x, 0, point.z), normal));
}

vec3 obstacle_colour(vec4 paint)
{
    return mix(OBSTACLE_COLOUR.rgb, paint.rgb, paint.a);
}

// The shadow ray starts `clearance` off the surface, so that the surface does not shade itself.
vec3 obstacle_light(vec3 point, vec3 normal, vec4 paint, vec4 sun, float clearance)
{
    sun.a = step(FAR, trace_obstacles(point + clearance * normal, TO_SUN.xyz, !SKIP_MESH_SHADOWS).distance);
    sun.a *= clamp(8 * dot(normal, TO_SUN.xyz), 0, 1);
    return obstacle_colour(paint) * irradiance(normal, sun, ambient_occlusion(point, normal));
}

// Fresnel reflectance by Schlick's approximation (1994): F = F0 + (1 - F0) (1 - cos)^5, with F0 = 0.02 for water.
// The cosine is that on the air's side.
float fresnel(float cosine)
{
    float grazing = 1 - clamp(cosine, 0, 1), square = grazing * grazing;
    return 0.02 + 0.98 * square * square * grazing;
}

// The Beer-Lambert law, T = exp(-optical depth), by a cheap fit.
vec3 water_transmittance(vec3 depth)
{
    return 1 / (1 + depth * (1 + 0.6 * depth));
}

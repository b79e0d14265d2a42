// A ray's way through smoke and flames, and the light that falls on surfaces among them.
#include "kernels/render/volume/lighting.h"
#include "kernels/render/texels.h"

uniform sampler3D body, glow;
uniform sampler2D stretches;
uniform vec2 pixel; // as a share of the full picture
uniform float densest;
uniform vec3 fire_light;
uniform vec4 fire_place; // and the square of its size

struct Ray {
    vec3 start, direction; // in the textures' coordinates
    vec3 light;
    float clear; // the share of what lies behind that shows
};

// Beer and Lambert's exp(-depth), within 0.1%.
float let_through(float depth)
{
    float root = 1 / (1 + depth * (0.5 + depth * (0.125 + depth * 0.024)));
    return root * root;
}

// `matter` is extinction times light, then extinction.
void pass_through(inout Ray ray, vec4 matter, float way)
{
    float after = ray.clear * let_through(matter.a * way);
    ray.light += matter.rgb * ((ray.clear - after) / (matter.a + 1e-6));
    ray.clear = after;
}

vec4 smoke_at(Ray ray, float along, float scale)
{
    vec4 texel = textureLod(body, ray.start + along * ray.direction, 0);
    return texel * texel * (scale * vec4(vec3(BRIGHTEST_SMOKE), 1));
}

// Glowing gas absorbs as it emits, so a thick flame has just the colour of its temperature.
vec4 flame(float position)
{
    vec3 colour = FLAME_RED(position) * max(vec3(1, FLAME_GREEN_SHARE(position), FLAME_BLUE_SHARE(position)), 0);
    return vec4(colour * FLAME_TINT.rgb, 1) * (FLAME_TINT.w * position);
}

// Steps end at whole multiples from the eye, so the boxes' edges leave no trace.
float end_of_step(float from, float to, float stride)
{
    return min((floor(from / stride + 0.01) + 1) * stride, to);
}

void cross_smoke(inout Ray ray, float from, float to)
{
    // Thin smoke shows no bands at a longer stride.
    float stride = STEP * clamp(0.25 / (densest * TEXEL), 1, 2.2);
    for (float scale = densest; from < to && ray.clear > 0.004;) {
        float end = end_of_step(from, to, stride);
        pass_through(ray, smoke_at(ray, 0.5 * (from + end), scale), end - from);
        from = end;
    }
}

// Light rises so steeply with heat that it is taken at two places between each two look-ups.
void cross_flames(inout Ray ray, float from, float to)
{
    float before = HOTTEST_FLAME * textureLod(glow, ray.start + from * ray.direction, 0).r;
    for (float scale = densest; from < to && ray.clear > 0.004;) {
        float end = end_of_step(from, to, STEP);
        float after = HOTTEST_FLAME * textureLod(glow, ray.start + end * ray.direction, 0).r;
        vec4 flames = 0.5 * (flame(mix(before, after, 0.21)) + flame(mix(before, after, 0.79)));
        pass_through(ray, flames + smoke_at(ray, 0.5 * (from + end), scale), end - from);
        from = end, before = after;
    }
}

// From the eye to `limit`, for the ray at this place in the picture. Gives the light, then the opacity.
vec4 march(vec2 at, vec3 direction, float limit)
{
    vec4 ends = min(abs(textureLod(stretches, at, 0)), limit);
    Ray ray = Ray(eye / SIDES.xyz, direction / SIDES.xyz, vec3(0), 1);
    if (FLAMES == 1) {
        cross_smoke(ray, ends.x, min(ends.y, ends.z));
        cross_flames(ray, ends.z, ends.w);
        ends.x = ends.z < ends.w ? ends.w : ends.z;
    }
    cross_smoke(ray, ends.x, ends.y);
    return vec4(ray.light, 1 - ray.clear);
}

// `shares` are those of the sun and the sky that get there.
vec3 light_among_smoke(vec3 point, vec3 normal, vec2 shares)
{
    vec3 light = SUN.rgb * (shares.x * max(dot(normal, TO_SUN.xyz), 0)) +
                 SKY.rgb * (0.3 * (0.65 + 0.35 * normal.y) * (0.25 + 0.75 * shares.y));
    if (FLAMES == 0) return light;
    vec3 to_fire = fire_place.xyz - point;
    float nearness = inversesqrt(dot(to_fire, to_fire) + fire_place.w);
    // A fire is broad, so its light reaches a little way round.
    float facing = max(dot(normal, to_fire) + 0.6 * sqrt(fire_place.w), 0) * nearness;
    return light + fire_light * (facing * nearness * nearness);
}

// As in a texture of 16 bits: the root of the light, then the opacity.
vec4 as_texel(vec4 light)
{
    return vec4(sqrt(max(light.rgb, 0) / BRIGHTEST_DYE), light.a);
}

// Ray marching of smoke and flames, front to back, by the emission-absorption model:
//   L = integral of T(s) sigma(s) L_source(s) ds,  with the transmittance  T(s) = exp(-integral of sigma ds).
// kernels/render/volume/lighting.h describes the two 3D textures.
#include "kernels/render/volume/lighting.h"
#include "kernels/render/texels.h"
#include "shaders/volume/fire_light.glsl"

uniform sampler3D radiance_volume, shadow_volume;
uniform sampler2D ray_intervals;
uniform vec2 pixel; // a pixel's size, as a share of the full picture
uniform float densest; // the greatest extinction coefficient

struct Ray {
    vec3 start, direction; // in the textures' coordinates
    vec3 light;
    float transmittance; // from the camera to here
};

// The Beer-Lambert law, T = exp(-optical depth), by a fit that is within 0.1%.
float beer_lambert(float depth)
{
    float root = 1 / (1 + depth * (0.5 + depth * (0.125 + depth * 0.024)));
    return root * root;
}

// Integrates exactly over a step of a uniform medium. `medium` is sigma L_source, then sigma.
void integrate_step(inout Ray ray, vec4 medium, float distance)
{
    float after = ray.transmittance * beer_lambert(medium.a * distance);
    ray.light += medium.rgb * ((ray.transmittance - after) / (medium.a + 1e-6));
    ray.transmittance = after;
}

vec4 sample_smoke(Ray ray, float along, float scale)
{
    vec4 texel = textureLod(radiance_volume, ray.start + along * ray.direction, 0);
    return texel * texel * (scale * vec4(vec3(MAX_SMOKE_RADIANCE), 1));
}

// Hot gas absorbs as it emits (Kirchhoff's law), so a thick flame has just the colour of its temperature. `heat` is
// the temperature's place in the layer's range.
vec4 flame(float heat)
{
    vec3 colour = FLAME_RED(heat) * max(vec3(1, FLAME_GREEN_SHARE(heat), FLAME_BLUE_SHARE(heat)), 0);
    return vec4(colour * FLAME_TINT.rgb, 1) * (FLAME_TINT.w * heat);
}

// Steps end at whole multiples of the stride from the camera, so the bounding boxes leave no seams.
float end_of_step(float from, float to, float stride)
{
    return min((floor(from / stride + 0.01) + 1) * stride, to);
}

void march_smoke(inout Ray ray, float from, float to)
{
    // Thin smoke shows no bands at a longer stride.
    float stride = STEP * clamp(0.25 / (densest * TEXEL), 1, 2.2);
    for (float scale = densest; from < to && ray.transmittance > 0.004;) {
        float end = end_of_step(from, to, stride);
        integrate_step(ray, sample_smoke(ray, 0.5 * (from + end), scale), end - from);
        from = end;
    }
}

// Emission rises so steeply with heat that each step takes it at two Gauss-Legendre points.
void march_flames(inout Ray ray, float from, float to)
{
    float before = HOTTEST_FLAME * textureLod(shadow_volume, ray.start + from * ray.direction, 0).r;
    for (float scale = densest; from < to && ray.transmittance > 0.004;) {
        float end = end_of_step(from, to, STEP);
        float after = HOTTEST_FLAME * textureLod(shadow_volume, ray.start + end * ray.direction, 0).r;
        vec4 flames = 0.5 * (flame(mix(before, after, 0.21)) + flame(mix(before, after, 0.79)));
        integrate_step(ray, flames + sample_smoke(ray, 0.5 * (from + end), scale), end - from);
        from = end;
        before = after;
    }
}

// Marches from the camera to the distance `limit`, for the ray at this place in the picture. Gives the light, then
// alpha.
vec4 march(vec2 at, vec3 direction, float limit)
{
    vec4 ends = min(abs(textureLod(ray_intervals, at, 0)), limit);
    Ray ray = Ray(eye / SIDES.xyz, direction / SIDES.xyz, vec3(0), 1);
    if (FLAMES == 1) {
        march_smoke(ray, ends.x, min(ends.y, ends.z));
        march_flames(ray, ends.z, ends.w);
        ends.x = ends.z < ends.w ? ends.w : ends.z;
    }
    march_smoke(ray, ends.x, ends.y);
    return vec4(ray.light, 1 - ray.transmittance);
}

// `visibility` holds the shares of sunlight and of skylight that reach the point.
vec3 irradiance_in_smoke(vec3 point, vec3 normal, vec2 visibility)
{
    vec3 light = SUN.rgb * (visibility.x * max(dot(normal, TO_SUN.xyz), 0)) +
                 SKY.rgb * (0.3 * (0.65 + 0.35 * normal.y) * (0.25 + 0.75 * visibility.y));
    return light + irradiance_from_fire(point, normal);
}

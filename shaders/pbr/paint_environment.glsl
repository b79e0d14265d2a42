// Draws an environment's radiance into a map of directions. KIND is an EnvironmentKind.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/pbr/azimuthal.glsl"
#include "shaders/pbr/skies.glsl"

uniform vec3 walls;
uniform float pitch;       // radians by which the view looks down
uniform sampler2D picture; // top row first
uniform vec2 repeats;      // how often it goes round the horizon, and how often it would fit from pole to pole

// Latitude and longitude, with the picture's middle toward -z. Above and below a picture that does not reach the
// poles, its edge blurs into its mean.
vec3 panorama(vec3 direction)
{
    vec2 at = 0.5 + repeats * vec2(atan(direction.x, -direction.z) / (2 * PI), -asin(direction.y) / PI);
    float beyond = max(abs(at.y - 0.5) - 0.5, 0), blur = 9 * sqrt(beyond);
    at.x = abs(at.x - 2 * round(at.x / 2));
    if (beyond == 0) return textureLod(picture, at, 0).rgb;
    return mix(textureLod(picture, at, floor(blur)).rgb, textureLod(picture, at, floor(blur) + 1).rgb, fract(blur));
}

void main()
{
    vec3 direction = azimuthal_direction(uv), light = vec3(0);
#if KIND == 0
    light = studio(direction, walls);
#elif KIND == 1
    light = day(direction);
#elif KIND == 2
    light = sunset(direction);
#elif KIND == 3
    light = night(direction);
#elif KIND == 4
    // A camera clips its lamps and windows to white. They get back some of their brightness, to shine in the water.
    // It faces the view, 60° wide, among its mirror images. Level water reflects the one above, and turns it upright.
    vec2 size = textureSize(picture, 0), turns = vec2(atan(direction.x, -direction.z), -pitch - asin(direction.y)) / (2 * PI);
    vec2 at = 0.5 + 6 * turns * vec2(sign(repeats.x), min(size.x / size.y, 1.8));
    // Below the horizon a texel covers several of the picture's rows.
    float rows = min(length(vec2(dFdx(at.y), dFdy(at.y))), 0.03);
    for (int i = -1; i <= 1; i++) {
        vec2 tap = at + vec2(0, 0.6 * i * rows);
        light += textureLod(picture, abs(tap - 2 * round(tap / 2)), 0).rgb / 3;
    }
    light *= 1.6 + 10 * pow(min(min(light.r, light.g), light.b), 6.0);
#else
    // Nine taps, so that a sun of a few pixels keeps its energy.
    vec2 texel = vec2(dFdx(uv.x), dFdy(uv.y));
    for (int i = 0; i < 9; i++) light += panorama(azimuthal_direction(uv + texel * vec2(i % 3 - 1, i / 3 - 1) / 3)) / 9;
#endif
    result = vec4(light, 1);
}
#endif

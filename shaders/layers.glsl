// Stacks a scene's layers in linear light. The host lists them in EACH_LAYER as (number, kind, blend, stops); with
// these constant, the compiler keeps only the code that the scene needs.
#include "kernels/render/texels.h"

const int DYE = 0, FIELD = 1, PICTURE = 2, TRACERS = 3;
const int ADD = 0, SUBTRACT = 1, COVER = 2;

struct Layer {
    vec3 tint;
    float strength;
    vec2 to_place; // scales and shifts a value to its place in the gradient
    vec2 crop;
    vec2 ramps[16];
    vec3 rises[16];
};

#define DECLARE(number, kind, blend, stops) uniform Layer layer##number; uniform sampler2D texture##number;
EACH_LAYER(DECLARE)
uniform sampler2D obstacles;
uniform vec3 background, obstacle_colour;
uniform float shading, exposure;

float brightest(vec3 colour)
{
    return max(max(colour.r, colour.g), colour.b);
}

vec3 gradient(Layer layer, int stops, float along)
{
    vec3 colour = layer.rises[0];
    for (int stop = 1; stop < stops; stop++)
        colour += layer.rises[stop] * clamp(along * layer.ramps[stop].x + layer.ramps[stop].y, 0, 1);
    return colour;
}

// Slopes that face the light brighten and, where steep, take a paler sheen. Those that face away darken.
vec3 lit(vec3 colour, float facing)
{
    float sheen = max(facing, 0);
    sheen *= sheen;
    return colour * max(1 + shading * facing, 0) + 0.5 * shading * sheen * sheen * brightest(colour);
}

// Premultiplied by its opacity.
vec4 layer_colour(Layer layer, sampler2D source, int kind, int stops, vec2 at)
{
    if (kind == PICTURE) {
        vec4 texel = texture(source, (at - 0.5) * layer.crop + 0.5);
        return vec4(texel.rgb * texel.a, texel.a);
    }
    if (kind == FIELD) return vec4(gradient(layer, stops, textureLod(source, at, 0).r), 1);

    bool fetch = kind == DYE && TEXEL_FOR_PIXEL == 1;
    vec4 texel = fetch ? texelFetch(source, ivec2(at * textureSize(source, 0)), 0) : textureLod(source, at, 0);
    vec3 colour = kind == DYE ? BRIGHTEST_DYE * texel.rgb * texel.rgb : texel.rrr;
    float opacity = min(brightest(colour), 1);
    if (stops > 0) colour = gradient(layer, stops, dot(colour, vec3(layer.to_place.x / 3)) + layer.to_place.y);
    if (kind == DYE && SHADING == 1) colour = lit(colour, 2 * texel.a - 1);
    return vec4(colour, stops > 0 ? 1 : opacity);
}

vec4 join(vec4 below, vec4 above, Layer layer, int blend)
{
    above *= vec4(layer.tint, 1) * (blend == COVER ? min(layer.strength, 1) : layer.strength);
    if (blend == COVER) return above + (1 - above.a) * below;
    return vec4(blend == ADD ? below.rgb + above.rgb : max(below.rgb - above.rgb, 0), below.a);
}

// The light at a place in the domain, and how much of the background is covered there.
vec4 stack(vec2 at)
{
    vec4 sum = vec4(background, 0);
#define JOIN(number, kind, blend, stops) sum = join(sum, layer_colour(layer##number, texture##number, kind, stops, at), layer##number, blend);
    EACH_LAYER(JOIN)
    if (OBSTACLES == 1) sum = mix(sum, vec4(obstacle_colour, 1), textureLod(obstacles, at, 0).r);
    return vec4(sum.rgb * exposure, sum.a);
}

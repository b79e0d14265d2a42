// Blends a scene's layers in linear light. The host lists them in EACH_LAYER as constants, so the compiler keeps
// only the code that the scene needs. Each entry holds:
//   its number, kind and blend mode, and whether it has a gradient;
//   its tint and strength;
//   a picture's crop, the colour of paint's ground, or the `mapping` of colour_map.glsl;
//   an expression for the gradient's colour at `along`.
#include "kernels/core/scene/pigment.h"
#include "kernels/render/points/sprites.h"
#include "kernels/render/texels.h"
#include "shaders/layers/colour_map.glsl"

const int DYE = 0, FIELD = 1, PICTURE = 2, TRACERS = 3, ADDED_SPRITES = 4, COVERING_SPRITES = 5, CAMERA = 6, OUTLINE = 7, PORTRAIT = 8, PAINT = 9, ANY = 10;
const int ADD = 0, SUBTRACT = 1, COVER = 2, ABSORB = 3, PIGMENT = 4;

#ifndef TEXEL_FOR_PIXEL
#define TEXEL_FOR_PIXEL 0 // 1 if each pixel has a texel of dye to itself, which then needs no filtering
#endif
#define SHADING_STRENGTH LOOK.y

#define DECLARE(number, kind, blend, graded, tint, mapping, gradient) uniform sampler2D texture##number;
EACH_LAYER(DECLARE)

float brightest(vec3 colour)
{
    return max(max(colour.r, colour.g), colour.b);
}

// Relief shading. Slopes that face the light brighten and, where steep, take a pale sheen. The others darken.
vec3 shade_relief(vec3 colour, float facing)
{
    float sheen = max(facing, 0);
    sheen *= sheen;
    return colour * max(1 + SHADING_STRENGTH * facing, 0) + 0.5 * SHADING_STRENGTH * sheen * sheen * brightest(colour);
}

bool is_picture(int kind)
{
    return kind == PICTURE || kind == CAMERA || kind == OUTLINE || kind == PORTRAIT;
}

// Decodes a layer's texel. For dye, alpha is how far its relief faces the light, from -1 to 1. For paint, it is how far
// that hides the ground.
vec4 sample_layer(sampler2D source, int kind, vec4 mapping, vec2 uv)
{
    if (is_picture(kind)) {
        vec4 texel = texture(source, (uv - 0.5) * mapping.xy + 0.5);
        if (kind == PORTRAIT) return vec4(MAX_PORTRAIT * texel.rgb * texel.rgb / max(texel.a, 1e-3), texel.a);
        if (kind == PICTURE) return vec4(texel.rgb / max(texel.a, 1e-6), texel.a); // it is filtered premultiplied
        // A camera's alpha is the visitors' mask.
        return kind == CAMERA ? vec4(texel.rgb, 1) : vec4(1, 1, 1, texel.a);
    }
    if (kind == ADDED_SPRITES || kind == COVERING_SPRITES) {
        vec4 sum = textureLod(source, uv, 0);
        sum *= sum;
        return kind == COVERING_SPRITES ? sum : sum * (sum.a * MAX_SPRITE_RADIANCE);
    }
    if (kind != DYE && kind != PAINT) return textureLod(source, uv, 0).rrrr;
    vec4 texel = TEXEL_FOR_PIXEL == 1 ? texelFetch(source, ivec2(uv * textureSize(source, 0)), 0) : textureLod(source, uv, 0);
    return vec4(MAX_RADIANCE * texel.rgb * texel.rgb, kind == PAINT ? texel.a : 2 * texel.a - 1);
}

float share_of_range(vec4 seen, int kind, vec4 mapping)
{
    return kind == FIELD ? seen.r : dot(seen.rgb, vec3(mapping.x / 3)) + mapping.y;
}

// Mixes two colours as pigments.
vec3 mix_pigments(vec3 first, vec3 second, float share)
{
    first = clamp(first, 0, 1);
    second = clamp(second, 0, 1);
    vec3 first_band = BAND_OF(first, first.gbb), second_band = BAND_OF(second, second.gbb);
    vec3 absorption = mix(ABSORPTION_OF(first_band), ABSORPTION_OF(second_band), share), band = REFLECTANCE_OF(absorption, sqrt);
    float blue = BLUE_OF(band.b), green = CHANNEL_OF(band.g, blue);
    return max(vec3(CHANNEL_OF(band.r, green), green, blue), 0);
}

// Paint comes already mixed with the scene's background. What it leaves bare of that is replaced by what lies below.
vec4 blend_paint(vec4 below, vec4 seen, vec3 ground, vec4 tint)
{
    vec4 painted = vec4(seen.rgb * tint.rgb, seen.a) + (1 - seen.a) * (below - vec4(ground * tint.rgb, 0));
    if (TRANSPARENT == 1) painted.rgb *= min(50 * painted.a, 1); // bare paper's grain has nothing to lie on
    return mix(below, max(painted, 0), min(tint.w, 1));
}

// `below` and the result are premultiplied by alpha.
vec4 blend_layer(vec4 below, vec4 seen, vec3 colour, int kind, int blend, bool graded, vec4 tint, vec4 mapping)
{
    if (kind == PAINT) return blend_paint(below, seen, mapping.rgb, tint);
    bool has_alpha = is_picture(kind) || kind == COVERING_SPRITES;
    float opacity = has_alpha ? seen.a : graded ? 1 : min(brightest(colour), 1);
    if (blend == PIGMENT) {
        float share = opacity * min(tint.w, 1);
        return vec4(mix_pigments(below.rgb, colour * tint.rgb, share), mix(below.a, 1, share));
    }
    if (has_alpha) colour *= opacity;
    if (kind == DYE && SHADING == 1) colour = shade_relief(colour, seen.a);
    vec4 above = vec4(colour * tint.rgb, opacity) * (blend == COVER ? min(tint.w, 1) : tint.w);
    if (blend == COVER) return above + (1 - above.a) * below;
    if (blend == ABSORB) return vec4(below.rgb * exp(-above.rgb), below.a);
    return vec4(blend == ADD ? below.rgb + above.rgb : max(below.rgb - above.rgb, 0), below.a);
}

// Blends the layers of one kind, or of ANY, over `sum`. PICTURE stands for the camera, outline and portrait too.
vec4 blend_layers(vec4 sum, vec2 uv, int wanted)
{
    vec4 seen;
    float share, along;
#define JOIN(number, kind, blend, graded, tint, mapping, gradient) if (wanted == ANY || wanted == (is_picture(kind) ? PICTURE : kind)) { seen = sample_layer(texture##number, kind, mapping, uv); share = share_of_range(seen, kind, mapping); along = gradient_coordinate(share, mapping); sum = blend_layer(sum, seen, graded ? contour_light(share, mapping) * (gradient) : seen.rgb, kind, blend, graded, tint, mapping); }
    EACH_LAYER(JOIN)
    return sum;
}

// Particles and tracers, which lie over every fluid that has a surface or a depth.
vec4 blend_points(vec4 sum, vec2 uv)
{
    return blend_layers(blend_layers(blend_layers(sum, uv, COVERING_SPRITES), uv, ADDED_SPRITES), uv, TRACERS);
}

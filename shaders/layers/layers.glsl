// Stacks a scene's layers in linear light. The host lists them in EACH_LAYER, as constants, so the compiler keeps only
// the code that the scene needs:
//   number, kind, blend, whether it has a gradient,
//   tint and strength,
//   a picture's crop, or the `placing` of gradient.glsl,
//   the gradient's colour at `along`.
#include "kernels/render/points/sprites.h"
#include "kernels/render/texels.h"
#include "shaders/layers/colour_map.glsl"
#include "shaders/layers/portrait.glsl"

const int DYE = 0, FIELD = 1, PICTURE = 2, TRACERS = 3, SPARKS = 4, PAINT = 5, CAMERA = 6, OUTLINE = 7, PORTRAIT = 8, ANY = 9;
const int ADD = 0, SUBTRACT = 1, COVER = 2, ABSORB = 3;

#define SHADING_STRENGTH LOOK.y
#define BLOOM_STRENGTH LOOK.z
#define BLOOM_THRESHOLD LOOK.w

#define DECLARE(number, kind, blend, graded, tint, placing, gradient) uniform sampler2D texture##number;
EACH_LAYER(DECLARE)
uniform sampler2D obstacles;
// For water: the distance inward from its edge in cells, then the outward normal.
uniform sampler2D outline;

float brightest(vec3 colour)
{
    return max(max(colour.r, colour.g), colour.b);
}

// Slopes that face the light brighten and, where steep, take a paler sheen. Those that face away darken.
vec3 lit(vec3 colour, float facing)
{
    float sheen = max(facing, 0);
    sheen *= sheen;
    return colour * max(1 + SHADING_STRENGTH * facing, 0) + 0.5 * SHADING_STRENGTH * sheen * sheen * brightest(colour);
}

bool is_picture(int kind)
{
    return kind == PICTURE || kind == CAMERA || kind == OUTLINE || kind == PORTRAIT;
}

// For dye, alpha is how far it faces the light.
vec4 look_up(sampler2D source, int kind, vec4 placing, vec2 at)
{
    if (is_picture(kind)) {
        vec4 texel = texture(source, (at - 0.5) * placing.xy + 0.5);
        if (kind == PORTRAIT) return vec4(BRIGHTEST_PORTRAIT * texel.rgb * texel.rgb / max(texel.a, 1e-3), texel.a);
        // A camera's alpha is the visitors' mask.
        return kind == CAMERA ? vec4(texel.rgb, 1) : kind == OUTLINE ? vec4(1, 1, 1, texel.a) : texel;
    }
    if (kind == SPARKS || kind == PAINT) {
        vec4 marks = textureLod(source, at, 0);
        marks *= marks;
        return kind == PAINT ? marks : marks * (marks.a * BRIGHTEST_MARKS);
    }
    if (kind != DYE) return textureLod(source, at, 0).rrrr;
    vec4 texel = TEXEL_FOR_PIXEL == 1 ? texelFetch(source, ivec2(at * textureSize(source, 0)), 0) : textureLod(source, at, 0);
    return vec4(BRIGHTEST_DYE * texel.rgb * texel.rgb, 2 * texel.a - 1);
}

float share_of_range(vec4 seen, int kind, vec4 placing)
{
    return kind == FIELD ? seen.r : dot(seen.rgb, vec3(placing.x / 3)) + placing.y;
}

// Both are premultiplied by their opacity.
vec4 join(vec4 below, vec4 seen, vec3 colour, int kind, int blend, bool graded, vec4 tint)
{
    bool has_alpha = is_picture(kind) || kind == PAINT;
    float opacity = has_alpha ? seen.a : graded ? 1 : min(brightest(colour), 1);
    if (has_alpha) colour *= opacity;
    if (kind == DYE && SHADING == 1) colour = lit(colour, seen.a);
    vec4 above = vec4(colour * tint.rgb, opacity) * (blend == COVER ? min(tint.w, 1) : tint.w);
    if (blend == COVER) return above + (1 - above.a) * below;
    if (blend == ABSORB) return vec4(below.rgb * exp(-above.rgb), below.a);
    return vec4(blend == ADD ? below.rgb + above.rgb : max(below.rgb - above.rgb, 0), below.a);
}

// Lays the layers of one kind, or of ANY, over `sum`.
vec4 join_layers(vec4 sum, vec2 at, int wanted)
{
    vec4 seen;
    float share, along;
#define JOIN(number, kind, blend, graded, tint, placing, gradient) if (wanted == ANY || wanted == (is_picture(kind) ? PICTURE : kind)) { seen = look_up(texture##number, kind, placing, at); share = share_of_range(seen, kind, placing); along = place_in_gradient(share, placing); sum = join(sum, seen, graded ? contour_light(share, placing) * (gradient) : seen.rgb, kind, blend, graded, tint); }
    EACH_LAYER(JOIN)
    return sum;
}

// What lies under the layers of a 2D scene.
vec4 ground(vec2 at)
{
    vec4 visitors = reflection_at(at - 0.5);
    return visitors + (1 - visitors.a) * BACKGROUND;
}

#ifdef WATER_TINT
#include "shaders/flat/liquid.glsl"
#endif

#ifdef HAS_SOLIDS
uniform sampler2D volume; // the root of the light, then the opacity; `obstacles` is the same

vec4 under(vec4 below, vec4 texel)
{
    return vec4(BRIGHTEST_DYE * texel.rgb * texel.rgb, texel.a) + (1 - texel.a) * below;
}

// Pictures lie behind 3D smoke, and specks before it.
vec4 smoke_in_3d(vec2 at)
{
    vec4 sum = under(join_layers(BACKGROUND, at, PICTURE), textureLod(volume, at, 0));
    // The visitors are mirrored as in a pane, so they show where the smoke is dark.
    sum.rgb += reflection_at((at - 0.5) * vec2(VIEW_IN_FRAMES, 1)).rgb / (1 + 4 * brightest(sum.rgb));
    if (HAS_SOLIDS == 1) {
        vec4 solid = textureLod(obstacles, at, 0);
        sum = under(sum, vec4(solid.rgb * inversesqrt(solid.a + 1e-6), solid.a));
    }
    return join_layers(join_layers(join_layers(sum, at, PAINT), at, SPARKS), at, TRACERS);
}
#endif

// The light at a place in the domain, and how much of the background is covered there.
vec4 stack(vec2 at)
{
#ifdef WATER_TINT
    vec4 sum = pool(at);
#elif defined(HAS_SOLIDS)
    vec4 sum = smoke_in_3d(at);
#else
    vec4 sum = join_layers(ground(at), at, ANY);
#endif
    if (OBSTACLES == 1) sum = mix(sum, OBSTACLE_COLOUR, textureLod(obstacles, at, 0).r);
    return vec4(sum.rgb * EXPOSURE, sum.a);
}

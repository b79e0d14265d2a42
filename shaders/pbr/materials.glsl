// Opaque surfaces: a diffuse base under a microfacet gloss, and the patterns of the floor and the obstacles.
uniform sampler2D patterns; // see patterns.glsl

const int PLAIN = 0, WINDOWS = 5; // as Pattern has them
const float PATTERN_TEXELS = 1024.0;

struct Material {
    vec3 albedo;
    float roughness, metal;
    int pattern;
};

Material material_of(vec4 paint)
{
    float whole = floor(paint.a + 0.25), pattern = floor(0.5 * whole);
    return Material(paint.rgb, 2 * (paint.a - whole), whole - 2 * pattern, int(pattern));
}

// The sun's mirror image in a GGX surface (Walter et al. 2007), as a factor on SUN before the Fresnel term. The sun's
// own width adds to the roughness. Visibility is that of Kelemen and Szirmay-Kalos (2001).
float sun_highlight(vec3 normal, vec3 direction, float roughness)
{
    vec3 between = TO_GLINT.xyz - direction;
    float square = dot(between, between), cosine = dot(normal, between);
    float width = roughness * roughness + 0.5 * SUN_RADIUS, lobe = width / (1 + cosine * cosine / square * (width * width - 1));
    float missing = mix(1 - sharp_share(roughness), 1, IS_SUN_SMALL); // from the environment's maps
    return missing * lobe * lobe * max(dot(normal, TO_GLINT.xyz), 0) / (square + 0.1);
}

// The share of all light that the gloss reflects: Schlick's formula, whose rise at grazing angles roughness takes away.
vec3 gloss_share(Material material, float cosine)
{
    vec3 facing = mix(vec3(0.04), material.albedo, material.metal);
    float grazing = 1 - clamp(cosine, 0, 1), square = grazing * grazing, smoothness = 1 - material.roughness;
    return facing + max(smoothness * smoothness - facing, 0) * (square * square * grazing);
}

// `sun` is the share of the sunlight that arrives, and `open` the ambient occlusion. What the gloss does not reflect
// goes to the base, so a white surface loses nothing.
vec3 reflected_light(vec3 normal, vec3 direction, Material material, vec3 sun, float open)
{
    vec3 ambient = with_interreflection(open, material.albedo), gloss = gloss_share(material, -dot(normal, direction));
    vec3 diffuse = ambient * blurred_surroundings(normal, 2.0) + sun * SUN.rgb * max(dot(normal, TO_SUN.xyz), 0);
    vec3 mirrored = ambient * glossy_environment(reflect(direction, normal), material.roughness) +
                    sun * SUN.rgb * sun_highlight(normal, direction, material.roughness);
    return mix((1 - material.metal) * material.albedo * diffuse, mirrored, gloss);
}

// A factor on the colour. Dark parts are warmer too.
vec3 pattern_factor(vec4 texel, int pattern)
{
    return 1 + dot(2 * texel - 1, vec4(equal(ivec4(pattern), ivec4(1, 2, 3, 4)))) * vec3(0.9, 1, 1.1);
}

// `level` is the mipmap's.
vec3 pattern_at(vec2 at, int pattern, float level)
{
    return HAS_PATTERNS == 1 ? pattern_factor(textureLod(patterns, at, level), pattern) : vec3(1);
}

vec3 nearest_pattern(vec2 at, int pattern)
{
    ivec2 texel = ivec2((at + 128) * PATTERN_TEXELS) & int(PATTERN_TEXELS - 1);
    return HAS_PATTERNS == 1 ? pattern_factor(texelFetch(patterns, texel, 0), pattern) : vec3(1);
}

// Rows of dark panes on upright faces. `blur` is the width of a pixel.
vec3 windows(vec3 point, vec3 normal, float blur)
{
    const vec2 pitch = vec2(0.024, 0.034);
    vec2 at = vec2(abs(normal.x) > abs(normal.z) ? point.z : point.x, point.y) / pitch;
    vec2 inside = clamp((vec2(0.25, 0.28) - abs(fract(at) - 0.5)) * pitch / blur + 0.5, 0, 1);
    float shade = fract(0.618 * floor(at.x) + 0.382 * floor(at.y) * floor(at.x));
    return abs(normal.y) > 0.7 ? vec3(0.55, 0.5, 0.5) : mix(vec3(1), (0.6 + shade) * vec3(0.1, 0.17, 0.3), inside.x * inside.y);
}

// Triplanar mapping, in the obstacle's own frame.
vec3 solid_pattern(vec3 point, vec3 normal, int pattern, float blur)
{
    vec3 weights = normal * normal * normal * normal, sum = vec3(0), at = 1.6 * point + 0.37;
    float level = log2(1.6 * PATTERN_TEXELS * blur);
    // llvmpipe skips a loop that no pixel needs, but runs both sides of an if.
    for (int axis = 0; axis < (pattern == PLAIN || pattern == WINDOWS ? 0 : 3); axis++)
        sum += (axis == 0 ? weights.x : axis == 1 ? weights.y : weights.z) * (pattern_at(axis == 0 ? at.zy : axis == 1 ? at.xz : at.xy, pattern, level) - 1);
    return pattern == WINDOWS ? windows(point, normal, blur) : 1 + sum / dot(weights, vec3(1));
}

// 1 where the floor is, fading to 0 into the environment.
float floor_presence(vec2 point)
{
    vec2 away = (point - SIDES.xz / 2) / FLOOR_RADIUS;
    float left = max(1 - dot(away, away), 0);
    return left * left * min(3 - 2 * left, 1 / max(left * left, 1e-6));
}

// 1 on the domain's tiles.
float is_tiled(vec2 point)
{
    vec2 inside = min(point, SIDES.xz - point);
    return TILES > 0 ? clamp(min(inside.x, inside.y) * 400 + 0.5, 0, 1) : 0;
}

// `pattern` is the floor's at this point, and `blur` the width of a pixel there.
vec3 floor_albedo(vec2 point, vec3 pattern, float blur)
{
    vec2 along = point * (max(round(TILES * SIDES.xz), 1) / SIDES.xz), tile = floor(along), to_joint = 0.5 - abs(along - tile - 0.5);
    float sharpness = 1 / (0.045 + blur * TILES), glaze = fract((tile.x + 1.54) * (0.37 * tile.y + 0.7549));
    float joint = max(1 - min(to_joint.x, to_joint.y) * sharpness, 0) * 0.045 * sharpness;
    return mix(FLOOR.rgb * pattern, TILE_COLOUR.rgb * ((1 - glaze * glaze * vec3(0.3, 0.17, 0.1)) * (1 - 0.75 * joint)), is_tiled(point));
}

// A tank's walls and its water hide part of the sky from the floor beside them.
float openness_beside_tank(vec2 point)
{
    vec2 beyond = max(abs(point - SIDES.xz / 2) - SIDES.xz / 2, 0);
    float gap = beyond.x + beyond.y - 0.5 * min(beyond.x, beyond.y);
    return HAS_PANES && GLASS > 0 && gap > 0 ? 1 - 0.3 / (1 + 250 * gap * gap) - 0.35 / (1 + 2500 * gap * gap) : 1.0;
}

#ifdef FRAGMENT
// The floor as the camera sees it. `sun` is the share of the sunlight that the fluid lets through.
// Its gloss takes the sky as even, which spares three look-ups.
vec3 floor_radiance(vec3 point, vec3 direction, vec3 sun)
{
    vec2 across = dFdx(point.xz), along = dFdy(point.xz);
    float blur = sqrt(abs(across.x * along.y - across.y * along.x)) + 1e-6;
    vec3 pattern = FLOOR_PATTERN == PLAIN ? vec3(1) : pattern_at(point.xz, FLOOR_PATTERN, log2(1.2 * PATTERN_TEXELS * blur));
    Material material = Material(floor_albedo(point.xz, pattern, blur), FLOOR_ROUGHNESS * (1.25 - 0.25 * pattern.g), 0.0, PLAIN);
    vec2 visible = occlusion_at(on_sun_map(point)).rg;
    vec3 ambient = with_interreflection(visible.y * openness_beside_tank(point.xz), material.albedo), direct = visible.x * sun * SUN.rgb;
    vec3 diffuse = ambient * SKY.rgb + TO_SUN.y * direct;
    vec3 mirrored = ambient * mix(BACKDROP.rgb, SKY.rgb, FLOOR_ROUGHNESS) + direct * sun_highlight(vec3(0, 1, 0), direction, material.roughness);
    return mix(material.albedo * diffuse, mirrored, gloss_share(material, -direction.y));
}
#endif

// The side walls as panes of glass. An instance is the box of one pane, of which RIMS draws the narrow faces, and
// otherwise one broad face. That lies just behind the water that leans on it, which shows the pane's reflection itself.
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"
#include "shaders/pbr/glass.glsl"

#define THICKNESS (0.03 * GLASS)
#define IS_SHADED_BY_VERTEX (FAST == 1 && RIMS == 0)

// `across` runs from -1 to 1 through the pane, by `pixel` in each pixel.
vec4 pane_light(vec3 direction, vec3 normal, float across, float pixel)
{
    float cosine = dot(direction, normal), reflectance = sheet_reflectance(abs(cosine));
    vec3 mirrored = reflect(direction, normal), light = IS_SHADED_BY_VERTEX ? ambient_light(mirrored) : sharp_surroundings(mirrored);
    // Through a narrow face a ray runs the length of the pane, whose iron turns it green. The bevels catch the light.
    float bevel = mix(smoothstep(0.5, 0.8, abs(across)), 0.35, smoothstep(0.15, 0.4, pixel));
    float opacity = RIMS == 0 ? 0.04 : cosine < 0 ? 0.85 : 0.6;
    vec3 piped = mix(vec3(0.012, 0.085, 0.065), vec3(0.3, 0.46, 0.42), RIMS == 1 && cosine < 0 ? bevel : 0.08) * (SKY.rgb + 0.45 * SUN.rgb);
    return glass_blend(reflectance * light + opacity * piped, (1 - reflectance) * (1 - opacity), likely_behind());
}

#ifdef VERTEX
#include "shaders/scene3d/box_faces.glsl"
out vec4 sight; // then the place across the pane
flat out vec3 facing;
out vec4 shaded;

void main()
{
    vec3 across = gl_InstanceID < 2 ? vec3(1, 0, 0) : vec3(0, 0, 1), corner = box_corner(facing);
    float side = 2 * (gl_InstanceID & 1) - 1, outward = side * dot(facing, across);
    vec3 middle = SIDES.xyz / 2 * vec3(1, GLASS_HEIGHT, 1);
    // The panes along x run on past the ends of the other two.
    vec3 half_sides = mix(middle + vec3(THICKNESS, 0, 0), vec3(THICKNESS / 2), across);
    vec3 point = middle + side * across * (middle + THICKNESS / 2) + corner * half_sides;
    // A rim is ground round, so it never shows as a sliver: its top leans toward the eye.
    if (corner.y > 0 && dot(corner, across) * dot(eye - point, across) > 0) point.y -= 0.8 * THICKNESS * RIMS;
    sight = vec4(point - eye, dot(corner, across));
    shaded = pane_light(normalize(sight.xyz), facing, sight.w, 0.0);
    bool is_drawn = dot(side < 0 ? LOW_WALLS : HIGH_WALLS, across) == 1 && outward == RIMS - 1;
    gl_Position = is_drawn ? project(eye + sight.xyz * (RIMS == 1 ? 1 : 1.002)) : vec4(0, 0, 2, 1);
}
#else
in vec4 sight;
flat in vec3 facing;
in vec4 shaded;
out vec4 result;

void main()
{
    result = IS_SHADED_BY_VERTEX ? shaded : pane_light(normalize(sight.xyz), facing, sight.w, fwidth(sight.w));
}
#endif

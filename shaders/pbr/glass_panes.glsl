// The side walls as panes of glass. An instance is the box of one pane. Its broad face is drawn once, just behind the
// water that leans on it, since that shows the pane's reflection itself.
#include "shaders/scene3d/camera.glsl"

#define THICKNESS (0.03 * GLASS)

#ifdef VERTEX
#include "shaders/scene3d/box_faces.glsl"
out vec3 sight;
flat out vec3 facing;
out vec2 rim; // 1 on a narrow face; then from -1 to 1 through the pane

void main()
{
    vec3 across = gl_InstanceID < 2 ? vec3(1, 0, 0) : vec3(0, 0, 1), corner = box_corner(facing);
    float side = 2 * (gl_InstanceID & 1) - 1, is_broad = abs(dot(facing, across));
    vec3 middle = SIDES.xyz / 2 * vec3(1, GLASS_HEIGHT, 1);
    // The panes along x run on past the ends of the other two.
    vec3 half_sides = mix(middle + vec3(THICKNESS, 0, 0), vec3(THICKNESS / 2), across);
    vec3 point = middle + side * across * (middle + THICKNESS / 2) + corner * half_sides;
    sight = point - eye;
    rim = vec2(1 - is_broad, dot(corner, across));
    bool is_hidden = dot(side < 0 ? LOW_WALLS : HIGH_WALLS, across) == 0 || side * dot(facing, across) > 0.5;
    gl_Position = is_hidden ? vec4(0, 0, 2, 1) : project(eye + sight * (1 + 0.002 * is_broad));
}
#else
#include "shaders/scene3d/environment.glsl"
#include "shaders/pbr/glass.glsl"
in vec3 sight;
flat in vec3 facing;
in vec2 rim;
out vec4 result;

void main()
{
    vec3 direction = normalize(sight);
    float cosine = dot(direction, facing), reflectance = sheet_reflectance(abs(cosine));
    vec3 mirrored = reflect(direction, facing), light = reflectance * sharp_surroundings(mirrored);
    // Through a narrow face a ray runs the length of the pane, whose iron turns it green. The bevels catch the light.
    float bevel = smoothstep(0.55, 0.8, abs(rim.y)), opacity = rim.x * (cosine < 0 ? 0.8 : 0.55);
    vec3 piped = mix(vec3(0.02, 0.12, 0.09), vec3(0.3, 0.48, 0.42), cosine < 0 ? bevel : 0.15) * (SKY.rgb + 0.45 * SUN.rgb);
    result = glass_blend(light + opacity * piped, (1 - reflectance) * (1 - opacity), likely_behind());
}
#endif

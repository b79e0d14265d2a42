// scene3d/shading.glsl among smoke: surfaces take their shadows from the volume, and the smoke in front is ray marched.
#include "shaders/volume/ray_march.glsl"

vec3 shade_obstacle(vec3 point, vec3 normal, vec3 direction, vec4 paint, float clearance)
{
    vec2 visibility = textureLod(shadow_volume, (point + 1.5 * TEXEL * normal) / SIDES.xyz, 0).gb;
    // A Phong highlight, with an exponent of 16.
    float glint = max(dot(reflect(direction, normal), TO_SUN.xyz), 0);
    glint *= glint;
    glint *= glint;
    glint *= glint;
    return obstacle_colour(paint) * irradiance_in_smoke(point, normal, visibility) + 0.06 * glint * glint * visibility.x * SUN.rgb;
}

vec3 seen_from_camera(vec3 light, vec3 direction, float distance)
{
    vec4 smoke = march(gl_FragCoord.xy * pixel, direction, distance);
    return smoke.rgb + light * (1 - smoke.a);
}

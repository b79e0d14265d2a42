// One obstacle in 3D smoke, with the smoke before it. Four rays in each pixel soften its edges.
#include "shaders/scene3d/obstacle_geometry.glsl"
#ifdef FRAGMENT
#include "shaders/scene3d/environment.glsl"
#include "shaders/volume/ray_march.glsl"

void main()
{
    const vec2 offsets[4] = vec2[](vec2(0.125, 0.375), vec2(0.375, -0.125), vec2(-0.125, -0.375), vec2(-0.375, 0.125));
    vec3 direction = normalize(sight), across = dFdx(direction), upward = dFdy(direction), normal = vec3(0);
    float cover = 0, distance = 0, to_floor = distance_to_floor(eye, direction);
    vec4 own_paint;
    for (int i = 0; i < 4; i++) {
        Hit hit = hit_own(direction + offsets[i].x * across + offsets[i].y * upward);
        own_paint = hit.paint;
        if (hit.distance < to_floor) cover += 0.25, distance += 0.25 * hit.distance, normal += hit.normal;
    }
    if (cover == 0) discard;
    distance /= cover;
    normal = normalize(normal + 1e-6);
    vec3 point = eye + distance * direction;
    vec2 shares = textureLod(glow, (point + 1.5 * TEXEL * normal) / SIDES.xyz, 0).gb;
    float glint = max(dot(reflect(direction, normal), TO_SUN.xyz), 0);
    glint *= glint, glint *= glint, glint *= glint;
    vec3 colour = obstacle_colour(own_paint) * light_among_smoke(point, normal, shares) + 0.06 * glint * glint * shares.x * SUN.rgb;
    vec4 before = march(gl_FragCoord.xy * pixel, direction, distance);
    result = vec4(as_texel(before + vec4(colour, 0) * (1 - before.a)).rgb, 1) * cover;
    gl_FragDepth = depth_of(point) + (cover < 1 ? 2e-5 : 0);
}
#endif

// A mesh as thin glass: it reflects the sky, the more toward its rim, and refracts nothing.
#include "shaders/scene3d/obstacle_geometry.glsl"
#ifdef FRAGMENT
#include "shaders/scene3d/environment.glsl"

#if PBR
#include "shaders/pbr/glass.glsl"

void main()
{
    vec3 direction = normalize(sight), point = eye + sight;
    result = curved_glass(point, normalize(trace_this_obstacle(direction).normal), direction);
}
#else
void main()
{
    vec3 direction = normalize(sight), normal = normalize(trace_this_obstacle(direction).normal);
    float cosine = abs(dot(direction, normal)), rim = (1 - cosine) * (1 - cosine);
    // A level face, such as the foot of a glass, would reflect the whole sky, so it reflects less.
    float share = mix(2.2, 0.35, smoothstep(0.7, 0.95, abs(normal.y)));
    vec3 mirrored = share * fresnel(cosine) * sky(reflect(direction, normal)) + (0.004 + 0.1 * share * rim * rim) * (SKY.rgb + 0.4 * SUN.rgb);
    // The highlights are shaped as they will be displayed, whatever the target's encoding.
    vec3 shown = to_display(mirrored * EXPOSURE, gl_FragCoord.xy);
    float to_target = HDR_TARGET == 1 ? ENCODED_WHITE * inversesqrt(EXPOSURE + 1e-6) : 1;
    result = vec4(to_target * shown * shown / (0.25 + 0.75 * max_component(shown)),
                  max(0.04 + 0.5 * rim, 0.7 * max_component(shown) * max_component(shown)));
}
#endif
#endif

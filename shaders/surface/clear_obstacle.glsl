// A mesh as thin glass: it mirrors the sky, the more toward its rim, and bends no ray.
#include "shaders/scene3d/obstacle_geometry.glsl"
#ifdef FRAGMENT
#include "shaders/scene3d/environment.glsl"

void main()
{
    vec3 direction = normalize(sight), normal = normalize(hit_own(direction).normal);
    float cosine = abs(dot(direction, normal)), rim = (1 - cosine) * (1 - cosine);
    // Seen flat on, a foot would mirror the whole sky.
    float share = mix(2.2, 0.35, smoothstep(0.7, 0.95, abs(normal.y)));
    vec3 mirrored = share * fresnel(cosine) * sky(reflect(direction, normal)) + (0.004 + 0.1 * share * rim * rim) * (SKY.rgb + 0.4 * SUN.rgb);
    vec3 shown = finished(mirrored).rgb;
    result = vec4(shown * shown / (0.25 + 0.75 * greatest(shown)), max(0.04 + 0.5 * rim, 0.7 * greatest(shown) * greatest(shown)));
}
#endif

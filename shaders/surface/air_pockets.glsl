// Pockets of air within clear water. The liquid's mesh is drawn a second time, where it lies behind what has been drawn,
// which leaves each pocket's far wall. Seen from the water, a pocket's rim reflects all light, and looks like silver.
#define SKIP_MESH_SHADOWS true
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"
#include "shaders/surface/refraction.glsl"

#ifdef VERTEX
layout(location = 0) in vec3 metres;
layout(location = 1) in vec3 normal;
layout(location = 2) in float on_solid;
out vec3 point;
out vec4 facing; // the normal, then 1 where the water meets air

void main()
{
    point = metres * SIDES.w;
    facing = vec4(normal, 1 - on_solid);
    // A little nearer, so that the surface which is seen does not count as behind itself.
    gl_Position = project(point + 0.004 * normalize(eye - point));
}
#else
in vec3 point;
in vec4 facing;
out vec4 result;

// The length of water between the point and the eye, from a few samples within the domain.
float water_before(vec3 to_eye)
{
    const int SAMPLES = 5;
    vec3 gaps = (step(0, to_eye) * SIDES.xyz - point) * reciprocal(to_eye);
    float way = clamp(min(gaps.x, min(gaps.y, gaps.z)), 0, 0.5), fill = 0;
    for (int i = 0; i < SAMPLES; i++) fill += sample_water(point + (i + 0.5) / SAMPLES * way * to_eye).a;
    return way * fill / SAMPLES;
}

void main()
{
    vec3 to_eye = normalize(eye - point), normal = normalize(facing.xyz);
    float cosine = dot(normal, to_eye), rim = 1 - smoothstep(0.35, 0.8, cosine);
    // The far wall curves the other way from the near one, whose reflection it stands for.
    vec3 mirrored = reflect(-to_eye, 2 * cosine * to_eye - normal);
    float upward = smoothstep(-0.3, 0.9, dot(mirrored, zenith));
    vec3 light = mix(0.15 * HAZE_COLOUR.rgb, 1.3 * SKY.rgb + 0.8 * SUN.rgb, upward * upward) + 0.25 * SKY.rgb;
    vec3 transmittance = water_transmittance((water_before(to_eye) + 0.03) * (ABSORPTION.rgb + HAZE));
    bool is_hidden = trace_from_water(point, to_eye, true).distance < FAR;
    float alpha = is_hidden ? 0 : facing.w * mix(0.3, 0.85, rim) * transmittance.g;
    result = vec4(encode_light(light * transmittance / max(transmittance.g, 1e-3)), 1) * alpha;
}
#endif

// The compositor's scene_light() for a 3D scene, which reads the HDR target. Pictures lie behind the scene, and particles and
// tracers in front of it. Any texture may be absent. All hold the encoding of output.glsl, then alpha.
uniform sampler2D hdr_volume;   // smoke, flames and their floor, perhaps at a low resolution; premultiplied as light
uniform sampler2D hdr_surfaces; // liquids, obstacles and the slice; premultiplied after encoding
uniform sampler2D hdr_smoke;    // the picture of kernels/render/volume/shear_warp.h, which lies over both
uniform sampler2D hdr_scenery;  // the floor and the sky that go with it
#include "kernels/render/volume/lighting.h"

vec4 over(vec3 encoded, float alpha, vec4 below)
{
    return vec4(MAX_RADIANCE * encoded * encoded, alpha) + (1 - alpha) * below;
}

// With smoke of its own, `hdr_volume` is that of shaders/pbr/smoke_relight.glsl.
vec4 relit_scenery(vec2 uv, vec4 relight)
{
    vec2 size = textureSize(hdr_scenery, 0), shift = (relight.a - 0.5) * vec2(0.05, 0.04) * size.y;
    vec4 scenery = texelFetch(hdr_scenery, ivec2(clamp(uv * size + shift, vec2(0), size - 1)), 0);
    return vec4(sqrt(MAX_RELIGHT) * relight.rgb * scenery.rgb, scenery.a);
}

vec4 scene_light(vec2 uv)
{
    vec4 sum = IS_OPAQUE == 1 ? vec4(0) : blend_layers(BACKGROUND, uv, PICTURE);
    if (HAS_VOLUME == 1) {
        vec4 volume = textureLod(hdr_volume, uv, 0);
        if (HAS_SMOKE == 1) volume = relit_scenery(uv, volume);
        sum = over(volume.rgb, volume.a, sum);
        // The visitors are mirrored as in a pane of glass, so they show where the smoke is dark.
        sum.rgb += visitors_at((uv - 0.5) * FRAME_HEIGHTS * vec2(VIEW_IN_FRAMES, 1)).rgb / (1 + 4 * brightest(sum.rgb));
    }
#ifdef IS_MARGIN // beside the domain and its obstacles
    return sum;
#endif
    if (HAS_SURFACES == 1) {
        vec4 surface = textureLod(hdr_surfaces, uv, 0);
        sum = over(surface.rgb * inversesqrt(surface.a + 1e-6), surface.a, sum);
    }
#if HAS_SMOKE
    vec3 at = vec3(uv, 1);
    vec4 smoke = textureLod(hdr_smoke, vec2(dot(WARP_X.xyz, at), dot(WARP_Y.xyz, at)) / max(dot(WARP_W.xyz, at), 1e-6), 0);
    sum = over(smoke.rgb, smoke.a, sum);
#endif
    return blend_points(sum, uv);
}

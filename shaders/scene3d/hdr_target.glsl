// The compositor's scene_light() for a 3D scene, which reads the HDR target. Pictures lie behind the scene, and particles and
// tracers in front of it. Either texture may be absent. Both hold the encoding of output.glsl, then alpha.
uniform sampler2D hdr_volume;   // smoke, flames and their floor, perhaps at a low resolution; premultiplied as light
uniform sampler2D hdr_surfaces; // liquids, obstacles and the slice; premultiplied after encoding

vec4 over(vec3 encoded, float alpha, vec4 below)
{
    return vec4(MAX_RADIANCE * encoded * encoded, alpha) + (1 - alpha) * below;
}

vec4 scene_light(vec2 uv)
{
    vec4 sum = IS_OPAQUE == 1 ? vec4(0) : blend_layers(BACKGROUND, uv, PICTURE);
    if (HAS_VOLUME == 1) {
        vec4 volume = textureLod(hdr_volume, uv, 0);
        sum = over(volume.rgb, volume.a, sum);
        // The visitors are mirrored as in a pane of glass, so they show where the smoke is dark.
        sum.rgb += visitors_at((uv - 0.5) * vec2(VIEW_IN_FRAMES, 1)).rgb / (1 + 4 * brightest(sum.rgb));
    }
    if (HAS_SURFACES == 1) {
        vec4 surface = textureLod(hdr_surfaces, uv, 0);
        sum = over(surface.rgb * inversesqrt(surface.a + 1e-6), surface.a, sum);
    }
    return blend_points(sum, uv);
}

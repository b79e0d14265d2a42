// What lies behind a 3D liquid. `view.background` takes the place of the sky, and the picture layers blend over that. Both
// fill the camera's view from infinitely far away, so a ray that the liquid refracts finds them by its direction.
#include "shaders/layers/layers.glsl"

// `own` is the light that the ray would meet in a scene that sets no backdrop.
vec3 backdrop(vec3 own, vec3 direction)
{
    if (HAS_BACKDROP == 0) return own;
    float depth = max(dot(direction, forward), 0.2 * length(direction));
    vec2 uv = 0.5 + 0.5 * vec2(dot(direction, right), dot(direction, up)) / (abs(spread) * depth);
    // Outside the view, the pictures repeat as mirror images.
    uv = abs(uv - 2 * round(uv / 2));
    return blend_layers(vec4(HAS_BACKGROUND == 1 ? BACKGROUND.rgb : own, 1), uv, PICTURE).rgb;
}

// The light that is bright enough to glow, at the size of the bloom's first level.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/layers/layers.glsl"

void main()
{
    vec2 turned = vec2(REACH.x, -REACH.y);
    vec3 light = (stack(position + REACH) + stack(position - REACH) + stack(position + turned) + stack(position - turned)).rgb / 4;
    // Glow sets in softly, so that no edge shows where the light passes the threshold.
    float level = brightest(light);
    result = vec4(light * (level * level / (level * level + BLOOM_THRESHOLD * BLOOM_THRESHOLD + 1e-9)), 1);
}
#endif

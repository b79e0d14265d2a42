// The light that is bright enough to glow, at the size of the bloom's first level.
#include "shaders/viewport.glsl"
#ifdef FRAGMENT
#include "shaders/layers.glsl"

uniform vec2 reach;
uniform float threshold;

void main()
{
    vec2 turned = vec2(reach.x, -reach.y);
    vec3 light = (stack(place + reach) + stack(place - reach) + stack(place + turned) + stack(place - turned)).rgb / 4;
    // Glow sets in softly, so that no edge shows where the light passes the threshold.
    float level = brightest(light);
    result = vec4(light * (level * level / (level * level + threshold * threshold + 1e-9)), 1);
}
#endif

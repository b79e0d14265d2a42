// Drops and foam over the finished picture of 2D water.
#include "shaders/tone_map.glsl"
#include "shaders/points/speck.glsl"

#ifdef VERTEX
uniform vec4 placing; // from metres to the viewport: two factors, then two shifts

void main()
{
    gl_Position = vec4(ball.xy * placing.xy + placing.zw, 0, 1);
    show_speck(paint.rgb * DAYLIGHT.rgb, 1.8 * 0.5 * scale.x * abs(placing.y));
}
#endif

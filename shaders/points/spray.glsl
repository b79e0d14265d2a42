// Drops and foam in 3D.
#include "shaders/scene3d/camera.glsl"
#ifdef VERTEX
#include "shaders/scene3d/environment.glsl"
#endif
#include "shaders/points/speck.glsl"

#ifdef VERTEX
void main()
{
    vec3 point = ball.xyz * SIDES.w, sight = point - eye;
    // Foam is drawn a little nearer, since the mesh only roughly has the level that it floats at.
    gl_Position = project(point - (paint.a < 0 ? 1.2 : 0.3) * scale.y * SIDES.w * normalize(sight));
    vec4 sun = vec4(1, 1, 1, mix(0.75, sunlight_at(point).a, 0.5));
    show_speck(paint.rgb * light_on(vec3(0, 1, 0), sun, 1.3), 0.5 * scale.x * SIDES.w / abs(spread.y * dot(sight, forward)));
}
#endif

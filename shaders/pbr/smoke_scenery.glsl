// The floor and the environment behind smoke, as they are without it. This is kept while the view holds still.
#include "shaders/gl/fullscreen.glsl"
#ifdef FRAGMENT
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/environment.glsl"

void main()
{
    vec3 direction = normalize(sight_through(uv));
    float to_floor = distance_to_floor(eye, direction);
    vec3 point = eye + min(to_floor, 1000) * direction;
    // The scene's own background and pictures take the environment's place.
    vec4 behind = SHOWS_ENVIRONMENT == 1 ? vec4(sky_gradient(direction), 1) : vec4(0);
    vec4 light = mix(behind, vec4(floor_radiance(point, direction, vec3(1)), 1), to_floor < FAR ? floor_presence(point.xz) : 0);
    result = vec4(encode_light(light.rgb), light.a);
}
#endif

// The floor and the sky, wherever nothing nearer has been drawn.
#include "shaders/scene3d/camera.glsl"

// As FloorPart in src/render/surface/surface_pass.c.
const int ALL = 0, DRY = 1, SHADED = 2;

#ifdef VERTEX
uniform int part;
uniform vec4 shaded; // the part of the floor that the water shades: low x and z, then high
out vec3 sight;
out float wet;

void main()
{
    vec2 share = vec2(gl_VertexID & 1, gl_VertexID >> 1), corner = 2 * share - 1;
    sight = forward + corner.x * spread.x * right + corner.y * spread.y * up;
    gl_Position = vec4(corner, 0, 1);
    if (part == SHADED) {
        vec3 point = vec3(mix(shaded.xy, shaded.zw, share), 0).xzy;
        sight = point - eye;
        gl_Position = project(point);
    }
    gl_Position.z = 0.99999 * gl_Position.w;
    wet = float(part != DRY);
}
#else
#include "shaders/scene3d/environment.glsl"
#include "shaders/surface/backdrop.glsl"
in vec3 sight;
in float wet;
out vec4 result;

void main()
{
    vec3 direction = normalize(sight);
    float distance = distance_to_floor(eye, direction);
    vec3 point = eye + distance * direction;
#if PBR
    vec3 behind = backdrop(sky_gradient(direction), direction);
    vec3 lit = floor_radiance(point, direction, wet < 0.5 ? vec3(1) : caustics_at(point, true));
    result = encode_pixel(mix(behind, lit, distance < FAR ? floor_presence(point.xz) : 0));
#else
    vec4 sun = sample_caustics(point);
    if (wet < 0.5) sun.rgb = vec3(1);
    float blur = length(fwidth(point.xz)) * 0.7 + 1e-6;
    vec3 behind = backdrop(sky_gradient(direction), direction);
    result = encode_pixel(mix(behind, floor_light(point, sun, blur), distance < FAR ? spotlight(point.xz) : 0));
#endif
}
#endif

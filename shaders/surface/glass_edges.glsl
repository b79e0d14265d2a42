// The twelve edges of the domain, as fine bright lines where a pane of glass ends.
#include "shaders/scene3d/camera.glsl"

#ifdef VERTEX
uniform float pixel; // a pixel of the finished picture, as a share of its height
out vec2 across;     // from -1 to 1, then the line's opacity

void main()
{
    int axis = gl_InstanceID / 4;
    vec3 corner = vec3(gl_VertexID >> 1, gl_InstanceID & 1, (gl_InstanceID >> 1) & 1), along = vec3(1, 0, 0);
    if (axis == 1) corner = corner.zxy, along = along.zxy;
    if (axis == 2) corner = corner.yzx, along = along.yzx;
    vec3 walls = mix(LOW_WALLS.xyz, HIGH_WALLS.xyz, corner) * (1 - along);

    vec3 point = corner * SIDES.xyz, sight = point - eye;
    float wanted = max(pixel, 1.0 / 720), half_width = 2.6 * wanted * abs(spread.y) * dot(sight, forward);
    across.x = 2 * (gl_VertexID & 1) - 1;
    across.y = max(walls.x, walls.z) * GLASS * (0.75 - 0.35 * dot(normalize(point - SIDES.xyz / 2), forward));
    // The line is drawn a little nearer, so that the water against the glass does not hide it.
    gl_Position = project(point - 0.006 * sight + across.x * half_width * normalize(cross(along, sight)));
}
#else
#include "shaders/scene3d/environment.glsl"
in vec2 across;
out vec4 result;

void main()
{
    result = encode_pixel(vec3(0.75, 1, 0.95) * (0.5 * SKY.rgb + 0.4 * SUN.rgb)) * across.y * (1 - abs(across.x));
}
#endif

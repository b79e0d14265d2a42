// Tracers as soft points that fade in and out over their life. In 3D, obstacles hide
// them.
uniform float width; // pixels

#ifdef VERTEX
layout(location = 0) in float x;
layout(location = 1) in float y;
#if DIMENSIONS == 3
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/intersect.glsl"
layout(location = 2) in float z;
layout(location = 3) in float age;
#else
layout(location = 2) in float age;
#endif
out float brightness;

void main()
{
    // A point narrower than two pixels would twinkle, so it is drawn that wide and dimmer.
    gl_PointSize = max(width, 2) + 1;
    brightness = min(6 * min(age, 1 - age), 1) * pow(min(width / 2, 1), 2);
    gl_Position = vec4(2 * x - 1, 2 * y - 1, 0, 1);
#if DIMENSIONS == 3
    vec3 point = vec3(x, y, z) * SIDES.xyz;
    bool is_hidden = trace_obstacles(eye, normalize(point - eye), true).distance < distance(point, eye);
    gl_Position = is_hidden ? vec4(0, 0, 2, 1) : project(point);
#endif
}
#else
in float brightness;
out vec4 result;

void main()
{
    vec2 away = 2 * gl_PointCoord - 1;
    float cover = max(1 - dot(away, away), 0);
    result = vec4(brightness * cover * cover);
}
#endif

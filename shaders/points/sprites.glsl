// Rasterizes each sprite as a rectangle round its line. kernels/render/points/sprites.h gives the profile.
#include "kernels/render/points/sprites.h"

#ifdef VERTEX
uniform vec2 pixels;
layout(location = 0) in vec4 line; // head, then tail
layout(location = 1) in vec4 sprite_paint;
layout(location = 2) in float radius;
flat out vec4 paint;
flat out float span; // the line's length
out vec2 offset;     // from the head, along the line and across it; all in radii

void main()
{
    float reach = length(line.zw);
    vec2 ahead = reach > 1e-6 ? line.zw / reach : vec2(1, 0);
    paint = sprite_paint;
    span = reach / max(radius, 1e-6);
    offset = vec2((gl_VertexID & 1) == 0 ? -1 : span + 1, (gl_VertexID & 2) - 1);
    vec2 pixel = line.xy + radius * (offset.x * ahead + offset.y * vec2(-ahead.y, ahead.x));
    gl_Position = vec4(2 * pixel / pixels - 1, 0, 1);
}
#else
flat in vec4 paint;
flat in float span;
in vec2 offset;
out vec4 result;

void main()
{
    float along = clamp(offset.x, 0, span);
    vec2 away = offset - vec2(along, 0);
    float inside = max(1 - dot(away, away), 0);
    result = paint * inside * inside * (1 - along * span / (span * span + TAPER_RADII));
}
#endif

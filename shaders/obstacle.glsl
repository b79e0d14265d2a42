// How much of each pixel one obstacle covers. Lengths are in metres.
uniform vec2 sides, centre, half_sides;
uniform float radius, hollow, pixel;

#ifdef VERTEX
out vec2 point;

void main()
{
    vec2 corner = 2 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1;
    point = clamp(centre + corner * (half_sides + radius + pixel), vec2(0), sides);
    gl_Position = vec4(2 * point / sides - 1, 0, 1);
}
#else
in vec2 point;
out vec4 result;

void main()
{
    vec2 gap = abs(point - centre) - half_sides;
    // As shape_distance in kernels/scene/shape.cl.
    float height = point.y - centre.y;
    if (hollow > 0) gap.y = -height - half_sides.y;
    float distance = length(max(gap, 0)) + min(max(gap.x, gap.y), 0) - radius;
    if (hollow > 0) distance = max(max(distance, -hollow - distance), height - half_sides.y);
    result = vec4(clamp(0.5 - distance / pixel, 0, 1));
}
#endif

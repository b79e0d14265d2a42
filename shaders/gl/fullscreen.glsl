// A full-screen triangle. `uv` runs from 0 to 1 across the viewport, unless `view` scales (xy) and shifts (zw) it.
#ifdef VERTEX
uniform vec4 view = vec4(1, 1, 0, 0);
out vec2 uv;

void main()
{
    vec2 corner = 2 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
    uv = corner * view.xy + view.zw;
    gl_Position = vec4(2 * corner - 1, 0, 1);
}
#else
in vec2 uv;
out vec4 result;
#endif

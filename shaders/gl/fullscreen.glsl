// One triangle over the whole viewport. `position` runs from 0 to 1 across it, unless `view` scales and shifts it.
#ifdef VERTEX
uniform vec4 view = vec4(1, 1, 0, 0);
out vec2 position;

void main()
{
    vec2 corner = 2 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
    position = corner * view.xy + view.zw;
    gl_Position = vec4(2 * corner - 1, 0, 1);
}
#else
in vec2 position;
out vec4 result;
#endif

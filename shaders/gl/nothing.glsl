/* Takes the place of a shader that is still being compiled. All of its vertices are clipped. */
#ifdef VERTEX
void main()
{
    gl_Position = vec4(2, 2, 2, 1);
}
#else
void main()
{
}
#endif

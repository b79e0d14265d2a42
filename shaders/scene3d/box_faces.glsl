// Gives vertex gl_VertexID of a box's 36, from -1 to 1 along each axis, and the outward normal of its face.
vec3 box_corner(out vec3 outward)
{
    const vec2 corners[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));
    int face = gl_VertexID / 6, axis = face / 2;
    float side = 2 * (face % 2) - 1;
    vec3 corner = vec3(side, corners[gl_VertexID % 6]);
    outward = side * vec3(axis == 0, axis == 1, axis == 2);
    return axis == 0 ? corner : axis == 1 ? corner.zxy : corner.yzx;
}

// Front faces are culled, since the camera may be inside the box.
vec4 project_far_face(vec3 point, vec3 outward)
{
    return dot(point - eye, outward) > 0 ? project(point) : vec4(0, 0, 2, 1);
}

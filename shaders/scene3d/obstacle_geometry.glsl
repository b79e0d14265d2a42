// The geometry of one obstacle. With MESH its triangles are rasterized. Otherwise the back faces of its bounding box
// are, and each pixel casts a ray at the exact shape. `sight` runs from the camera to the rasterized point.
#include "shaders/scene3d/camera.glsl"
#include "shaders/scene3d/intersect.glsl"
uniform vec4 sphere, box, rotation, paint;

#if defined(VERTEX) && MESH
layout(location = 0) in vec3 corner; // from -1 to 1 across the box
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 own_paint;
layout(location = 3) in vec2 own_uv;
out vec2 uv;
out vec3 sight, facing;
out vec4 painted;

void main()
{
    vec3 point = sphere.xyz + rotate(corner * box.xyz, rotation);
    uv = own_uv;
    sight = point - eye;
    facing = rotate(normal, rotation);
    painted = mix(paint, own_paint, min(255 * own_paint.a, 1));
    painted.a = PBR == 1 ? paint.a : min(255 * painted.a, 1);
    gl_Position = project(point);
}
#elif defined(VERTEX)
#include "shaders/scene3d/box_faces.glsl"
out vec3 sight;

void main()
{
    vec3 outward, corner = box_corner(outward);
    if (sphere.w > 0 && box.w > 0) corner.y = min(corner.y, 0.02);
    vec3 point = sphere.xyz + rotate(corner * (box.xyz + max(sphere.w, 0) + 3e-3), rotation);
    sight = point - eye;
    gl_Position = project_far_face(point, rotate(outward, rotation));
}
#else
in vec3 sight;
out vec4 result;

#if MESH
in vec3 facing;
in vec4 painted;
in vec2 uv;
uniform bool is_textured;
uniform sampler2D mesh_texture;

// Triangles are two-sided, so the normal is turned toward the camera.
Hit trace_this_obstacle(vec3 direction)
{
    vec3 flat_normal = cross(dFdx(sight), dFdy(sight));
    vec3 texel = PBR == 1 && is_textured ? texture(mesh_texture, uv).rgb : vec3(1);
    return Hit(length(sight), dot(flat_normal, facing) * dot(flat_normal, sight) > 0 ? -facing : facing, painted * vec4(texel, 1));
}

// How far off the surface a shadow ray starts. A mesh's SDF follows its triangles only roughly.
float clearance()
{
    return 3 * max_component(box.xyz) / MESH_TEXELS;
}
#else
Hit trace_this_obstacle(vec3 direction)
{
    return closest_hit(Hit(FAR, vec3(0), paint), eye, direction, sphere, box, rotation, paint);
}

float clearance()
{
    return 1e-3;
}
#endif
#endif

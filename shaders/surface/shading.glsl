// scene3d/shading.glsl beside a liquid: surfaces take the caustics and a glaze, and the air is clear.

vec3 shade_obstacle(vec3 point, vec3 normal, vec3 direction, vec4 paint, float clearance)
{
#if PBR
    vec3 sun = caustics_at(point, false) * soft_shadow(point, normal, clearance);
    return reflected_light(normal, direction, material_of(paint), sun, ambient_occlusion(point, normal));
#else
    vec3 glaze = 0.35 * fresnel(-dot(direction, normal)) * sky_gradient(reflect(direction, normal));
    return obstacle_light(point, normal, paint, sample_caustics(point), clearance) + glaze;
#endif
}

vec3 seen_from_camera(vec3 light, vec3 direction, float distance)
{
    return light;
}

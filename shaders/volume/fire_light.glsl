// The light of the flames on a surface, as that of one broad lamp.
uniform vec3 fire_light;
uniform vec4 fire_position; // then the square of its radius

vec3 irradiance_from_fire(vec3 point, vec3 normal)
{
    if (FLAMES == 0) return vec3(0);
    vec3 to_fire = fire_position.xyz - point;
    float nearness = inversesqrt(dot(to_fire, to_fire) + fire_position.w);
    // A fire is broad, so its light wraps a little way round a surface.
    float facing = max(dot(normal, to_fire) + 0.6 * sqrt(fire_position.w), 0) * nearness;
    return fire_light * (facing * nearness * nearness);
}

// What lies under and over the fluid of a 2D scene.
uniform sampler2D obstacle_mask; // the share of each pixel that obstacles cover

// The background colour, with the visitors' reflection on it.
vec4 background_at(vec2 uv)
{
    vec4 visitors = visitors_at(uv - 0.5);
    return visitors + (1 - visitors.a) * BACKGROUND;
}

vec4 with_obstacles(vec4 light, vec2 uv)
{
    return HAS_OBSTACLES == 1 ? mix(light, OBSTACLE_COLOUR, textureLod(obstacle_mask, uv, 0).r) : light;
}

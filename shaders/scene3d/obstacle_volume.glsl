// Rays against many obstacles, through their merged distance field. A ray strides through the empty space, and is
// tested exactly against only the obstacles that it comes near.
uniform sampler3D obstacle_field; // the distance to the nearest obstacle, and its index
uniform sampler2D obstacle_table;

const vec3 FIELD_HALF = FIELD_SIZE * (FIELD_TEXEL / 2);

Hit trace_obstacles(vec3 from, vec3 direction, bool with_meshes)
{
    Hit hit = Hit(FAR, vec3(0, 1, 0), vec4(0));
    Interval inside = intersect_box(from + FIELD_MARGIN - FIELD_HALF, direction, FIELD_HALF - FIELD_TEXEL / 2);
    // Nothing is seen below a floor.
    float end = HAS_FLOOR && direction.y < 0 ? min(inside.far, from.y / -direction.y) : inside.far;
    float along = max(inside.near, 0);
    int tried = -1;
    for (int test = 0; test < 8 && along < min(end, hit.distance); test++) {
        int index = tried;
        for (int stride = 0; stride < 64 && index == tried && along < min(end, hit.distance); stride++) {
            vec2 nearest = texelFetch(obstacle_field, ivec3((from + along * direction + FIELD_MARGIN) / FIELD_TEXEL), 0).rg;
            if (nearest.r < 1.5 * FIELD_TEXEL) index = int(nearest.g);
            along += max(nearest.r - 0.5 * FIELD_TEXEL, 0.8 * FIELD_TEXEL);
        }
        if (index == tried) break;
        tried = index;
        hit = closest_hit(hit, from, direction, texelFetch(obstacle_table, ivec2(0, index), 0),
                          texelFetch(obstacle_table, ivec2(1, index), 0), texelFetch(obstacle_table, ivec2(2, index), 0),
                          texelFetch(obstacle_table, ivec2(3, index), 0));
    }
    return hit;
}

float distance_to_obstacles(vec3 point, bool with_meshes)
{
    return textureLod(obstacle_field, (point + FIELD_MARGIN) / (2 * FIELD_HALF), 0).r;
}

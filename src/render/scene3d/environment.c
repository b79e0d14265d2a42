#include "render/scene3d/environment.h"

#include "render/optics.h"

/* More obstacles than this are visited in a loop, which is slower to run but quick to compile. */
enum { MOST_UNROLLED = 10 };
/* Any more that move are constants too, so the shader is built anew for each move. */
enum { MOST_MOVING = 48 };

static void place_map(Setting *setting, int texels)
{
    const float margin = 0.2F;
    float spans[2];
    for (int i = 0; i < 2; i++) {
        const float mesh_sdf = -setting->sides[1] * setting->to_sun[2 * i] / setting->to_sun[1];
        setting->map_low[i] = fminf(mesh_sdf, 0) - margin;
        spans[i] = setting->sides[2 * i] + fabsf(mesh_sdf) + 2 * margin;
    }
    setting->map_texel = sqrtf(spans[0] * spans[1] / (float)texels);
    for (int i = 0; i < 2; i++) setting->map_size[i] = (int)ceilf(spans[i] / setting->map_texel);
}

Setting setting_of(const Scene *scene, int map_texels)
{
    const double yaw = scene->look.sun_yaw * M_PI / 180, pitch = scene->look.sun_pitch * M_PI / 180;
    Setting setting = {.scale = (float)(1 / scene_longest_side(scene)),
                       .to_sun = {(float)(cos(pitch) * sin(yaw)), (float)sin(pitch), (float)(cos(pitch) * cos(yaw))}};
    double sides[3];
    scene_sides(scene, sides);
    for (int axis = 0; axis < 3; axis++) setting.sides[axis] = (float)sides[axis] * setting.scale;
    for (int wall = 0; wall < MAX_WALLS; wall++) {
        const int type = scene->walls[wall].type;
        setting.walled[wall / 2][wall % 2] = type == WALL_NO_SLIP || type == WALL_FREE_SLIP || type == WALL_PART_SLIP;
    }
    place_map(&setting, map_texels);
    return setting;
}

DrawingPath drawing_path(const Scene *scene)
{
    if (scene->look.path >= 0) return (DrawingPath)scene->look.path;
    return is_software_renderer((const char *)glGetString(GL_RENDERER)) ? PATH_FAST : PATH_FINE;
}

static void uniform_vector(const char *name, const double vector[3], double scale)
{
    glUniform3f(uniform("%s", name), (float)(scale * vector[0]), (float)(scale * vector[1]),
                (float)(scale * vector[2]));
}

void setting_give_eye(const Setting *setting, const ViewCamera *eye, int width, int height, bool upside_down)
{
    uniform_vector("eye", eye->position, setting->scale);
    uniform_vector("right", eye->right, 1);
    uniform_vector("up", eye->up, 1);
    uniform_vector("forward", eye->forward, 1);
    uniform_vector("zenith", eye->zenith, 1);
    glUniform2f(uniform("spread"), (float)(eye->spread * width / height),
                (float)(upside_down ? -eye->spread : eye->spread));
}

static Solid solid_of(const Shapes *shapes, const Setting *setting, int index)
{
    const Shape shape = shapes->obstacles[index];
    Solid solid = {.ball[3] = shape.radius * setting->scale,
                   .box[3] = shape.hollow * setting->scale,
                   .turn[3] = cosf(shape.angle / 2)};
    const bool is_block = shape.radius == 0 && shape.hollow == 0 && !shape.sdf && shape.angle == 0;
    const bool is_mesh = shape_is_mesh(&shape);
    for (int i = 0; i <= index && shape.sdf; i++)
        solid.ball[3] -= shapes->obstacles[i].sdf && shape_is_mesh(&shapes->obstacles[i]) == is_mesh ? 1.0F : 0.0F;
    if (is_mesh) solid.ball[3] -= 100;
    const Numbers *colour = &shapes->scene->obstacles.at[index].colour;
    for (int k = 0; k < 4 && colour->count; k++) solid.paint[k] = k < 3 ? (float)colour->at[k] : 1;
    for (int axis = 0; axis < 3; axis++) {
        float low = (shape.centre[axis] - shape.half_sides[axis]) * setting->scale;
        float high = (shape.centre[axis] + shape.half_sides[axis]) * setting->scale;
        /* A block that runs into a wall ends there. */
        if (is_block && setting->walled[axis][0]) low = within(0, low, high);
        if (is_block && setting->walled[axis][1]) high = within(setting->sides[axis], low, high);
        solid.ball[axis] = (low + high) / 2;
        solid.box[axis] = (high - low) / 2;
        solid.turn[axis] = shape.axle[axis] * sinf(shape.angle / 2);
    }
    return solid;
}

void solid_draw(const SdfMaps *sdfs, const Setting *setting, int index)
{
    const Solid solid = solid_of(sdfs->shapes, setting, index);
    glUniform4fv(uniform("ball"), 1, solid.ball);
    glUniform4fv(uniform("box"), 1, solid.box);
    glUniform4fv(uniform("turn"), 1, solid.turn);
    glUniform4fv(uniform("paint"), 1, solid.paint);
    if (shape_is_mesh(&sdfs->shapes->obstacles[index]))
        mesh_maps_draw(&sdfs->meshes, (int)(-101 - solid.ball[3]));
    else
        glDrawArrays(GL_TRIANGLES, 0, 36);
}

static void print_solid(ShaderVariant *shader, Solid solid, bool varies)
{
    const float *const parts[] = {solid.ball, solid.box, solid.turn, solid.paint};
    for (int i = 0; i < COUNT_OF(parts); i++) {
        const float *at = parts[i];
        text_print(&shader->defines, "%s", i ? ", " : "");
        /* The number of a map stays a constant, so that the compiler drops the other kinds of shape. */
        if (varies && i == 0 && at[3] <= 0) {
            text_print(&shader->defines, "vec4(");
            shader_variant_variable(shader, at);
            text_print(&shader->defines, ".xyz, %.7e)", at[3]);
        } else if (varies)
            shader_variant_variable(shader, at);
        else
            text_print(&shader->defines, "vec4(%.7e, %.7e, %.7e, %.7e)", at[0], at[1], at[2], at[3]);
    }
}

static void define_obstacles(ShaderVariant *shader, const Shapes *shapes, const Setting *setting)
{
    Text *text = &shader->defines;
    const int count = shapes->obstacle_count;
    bool varies[MAX_OBSTACLES], is_listed[MAX_OBSTACLES];
    int listed = 0;
    for (int i = 0, varying = 0; i < count; i++) {
        const bool may_move = shapes->movements[i].has_moved || shapes->scene->obstacles.at[i].draggable;
        varying += varies[i] = may_move && varying < MOST_MOVING;
        listed += is_listed[i] = !varies[i] && count > MOST_UNROLLED && !shapes->obstacles[i].sdf;
    }
    text_print(text, "\n#define HAS_SDFS %d", sdf_maps_count(shapes) > 0);
    text_print(text, "\n#define MESH_MAPS %d\n#define MESH_TEXELS %d", mesh_maps_count(shapes), MESH_TEXELS);
    for (int i = 0, printed = 0; i < count; i++) {
        if (!is_listed[i]) continue;
        text_print(text, "%s", printed++ ? ", " : "\nconst vec4 solids[] = vec4[](");
        print_solid(shader, solid_of(shapes, setting, i), false);
    }
    text_print(text, "%s\n#define EACH_OBSTACLE(DO)", listed ? ");" : "");
    if (listed)
        text_print(text, " for (int i = 0; i < %d; i += 4) DO(solids[i], solids[i + 1], solids[i + 2], solids[i + 3])",
                   4 * listed);
    for (int i = 0; i < count; i++) {
        if (is_listed[i] || obstacle_is_clear(shapes->scene, i)) continue;
        text_print(text, " DO(");
        print_solid(shader, solid_of(shapes, setting, i), varies[i]);
        text_print(text, ")");
    }
}

static void define_walls(Text *text, const Setting *setting)
{
    const bool(*walled)[2] = setting->walled;
    const bool has_panes = walled[0][0] || walled[0][1] || walled[2][0] || walled[2][1];
    text_print(text, "\n#define SIDES vec4(%.7e, %.7e, %.7e, %.7e)", setting->sides[0], setting->sides[1],
               setting->sides[2], setting->scale);
    for (int side = 0; side < 2; side++)
        text_print(text, "\n#define %s_WALLS vec3(%d, %d, %d)", side ? "HIGH" : "LOW", walled[0][side], walled[1][side],
                   walled[2][side]);
    text_print(text, "\n#define HAS_FLOOR bool(%d)\n#define HAS_PANES bool(%d)", walled[1][0], has_panes);
}

void define_setting(ShaderVariant *shader, const Shapes *shapes, const Setting *setting)
{
    const LookSettings *look = &shapes->scene->look;
    define_walls(&shader->defines, setting);
    define_obstacles(shader, shapes, setting);
    shader_variant_colour(shader, "SKY", look->sky.at);
    shader_variant_colour(shader, "SUN", look->sun.at);
    shader_variant_colour(shader, "BACKDROP", look->backdrop.at);
    shader_variant_colour(shader, "FLOOR", look->floor.at);
    shader_variant_colour(shader, "ABSORPTION",
                          (double[]){absorption_of(look, 0), absorption_of(look, 1), absorption_of(look, 2)});
    shader_variant_colour(shader, "HAZE_COLOUR",
                          (double[]){haze_colour_of(look, 0), haze_colour_of(look, 1), haze_colour_of(look, 2)});
    shader_variant_colour(shader, "TO_SUN", (double[]){setting->to_sun[0], setting->to_sun[1], setting->to_sun[2]});
    const Opaque opaque = opaque_of(look);
    shader_variant_colour(shader, "OPAQUE_COLOUR", opaque.colour);
    shader_variant_colour(shader, "OPAQUE_FINISH", (double[]){opaque.gloss, opaque.softness, 0});
    shader_variant_number(shader, "HAZE", look->haze);
    shader_variant_number(shader, "DYE_DEPTH", look->dye);
    shader_variant_number(shader, "RIPPLES", look->ripples);
    shader_variant_number(shader, "TILES", look->tiles);
    shader_variant_number(shader, "GLASS", look->glass);

    const double width = (double)setting->map_texel * setting->map_size[0];
    const double depth = (double)setting->map_texel * setting->map_size[1];
    text_print(&shader->defines, "\n#define SUN_MAP ");
    shader_variant_setting(shader, 1 / width, 1 / depth, -setting->map_low[0] / width, -setting->map_low[1] / depth);
}

#include "render/scene3d/obstacles.h"

#include "core/base/assert.h"
#include "render/optics.h"

/* More obstacles than this are visited in a loop, which is slower to run but quick to compile. */
enum { MAX_UNROLLED = 10 };
/* This many moving obstacles are uniforms. Any more are constants, so the shader is rebuilt whenever those move. */
enum { MAX_MOVING = MAX_SHADER_UNIFORMS / 4 };
/* An SDF's number n is passed as a radius of -1 - n, and a mesh's as -1 - n - MESH_OFFSET. A cylinder
 * along x, y or z has -1/4, -1/2 or -3/4. */
enum { MESH_OFFSET = 100 };
_Static_assert((int)MAX_SDFS < (int)MESH_OFFSET, "the numbers of 2D SDFs stay apart from those of meshes");

ObstacleKind obstacle_kind(const Shapes *shapes, const Environment *environment, int index)
{
    ASSERT(index >= 0 && index < shapes->scene->obstacles.count);
    if (environment->has_glass && shapes->scene->obstacles.at[index].clear) return OBSTACLE_CLEAR;
    return shape_is_mesh(&shapes->obstacles[index]) ? OBSTACLE_MESH : OBSTACLE_TRACED;
}

bool obstacles_are_merged(const Shapes *shapes, const Environment *environment)
{
    return environment->is_pbr && shapes->obstacle_count > MAX_UNROLLED;
}

bool obstacles_list_opaque(const Shapes *shapes, const Environment *environment, ScratchBuffer *indices, int *count,
                           Error *error)
{
    int opaque[MAX_OBSTACLES];
    *count = 0;
    for (int i = 0; i < shapes->obstacle_count; i++)
        if (obstacle_kind(shapes, environment, i) != OBSTACLE_CLEAR) opaque[(*count)++] = i;
    if (!device_buffer_reserve(indices, shapes->compute, sizeof opaque, error)) return false;
    if (*count > 0) compute_write(shapes->compute, indices->buffer, 0, (size_t)*count * sizeof *opaque, opaque);
    return true;
}

static void describe_paint(const Scene *scene, const Part *part, bool is_pbr, float paint[4])
{
    const Numbers *colour = is_pbr && !part->colour.count ? &scene->view.obstacles : &part->colour;
    for (int k = 0; k < 4 && colour->count; k++) paint[k] = k < 3 ? (float)colour->at[k] : 1;
    if (is_pbr) paint[3] = (float)(0.5 * part->roughness + part->metal + 2 * part->pattern);
}

ShaderObstacle shader_obstacle(const Shapes *shapes, const Environment *environment, int index)
{
    const Shape shape = shapes->obstacles[index];
    ShaderObstacle obstacle = {.sphere[3] = shape.radius * environment->scale - 0.25F * (float)shape.cylinder,
                               .box[3] = shape.hollow * environment->scale,
                               .rotation[3] = cosf(shape.angle / 2)};
    const bool is_block = SHAPE_IS_BOX(shape) && shape.hollow == 0 && shape.angle == 0;
    const bool is_mesh = shape_is_mesh(&shape);
    for (int i = 0; i <= index && shape.sdf; i++)
        obstacle.sphere[3] -= shapes->obstacles[i].sdf && shape_is_mesh(&shapes->obstacles[i]) == is_mesh ? 1.0F : 0.0F;
    if (is_mesh) obstacle.sphere[3] -= MESH_OFFSET;
    describe_paint(shapes->scene, &shapes->scene->obstacles.at[index], environment->is_pbr, obstacle.paint);
    for (int axis = 0; axis < 3; axis++) {
        float low = (shape.centre[axis] - shape.half_sides[axis]) * environment->scale;
        float high = (shape.centre[axis] + shape.half_sides[axis]) * environment->scale;
        /* A block that runs into a wall ends there. */
        if (is_block && environment->walled[axis][0]) low = within(0, low, high);
        if (is_block && environment->walled[axis][1]) high = within(environment->sides[axis], low, high);
        obstacle.sphere[axis] = (low + high) / 2;
        obstacle.box[axis] = (high - low) / 2;
        obstacle.rotation[axis] = shape.axle[axis] * sinf(shape.angle / 2);
    }
    return obstacle;
}

void obstacle_draw(const SdfTextures *sdfs, const Environment *environment, int index)
{
    const ShaderObstacle obstacle = shader_obstacle(sdfs->shapes, environment, index);
    glUniform4fv(uniform("sphere"), 1, obstacle.sphere);
    glUniform4fv(uniform("box"), 1, obstacle.box);
    glUniform4fv(uniform("rotation"), 1, obstacle.rotation);
    glUniform4fv(uniform("paint"), 1, obstacle.paint);
    if (shape_is_mesh(&sdfs->shapes->obstacles[index]))
        obstacle_meshes_draw(&sdfs->meshes, (int)(-1 - MESH_OFFSET - obstacle.sphere[3]));
    else
        glDrawArrays(GL_TRIANGLES, 0, 36);
}

static void print_obstacle(ShaderVariant *shader, ShaderObstacle obstacle, bool varies)
{
    const float *const parts[] = {obstacle.sphere, obstacle.box, obstacle.rotation, obstacle.paint};
    for (int i = 0; i < COUNT_OF(parts); i++) {
        const float *at = parts[i];
        text_print(&shader->defines, "%s", i ? ", " : "");
        /* The number of an SDF stays a constant, so that the compiler drops the code for other kinds of shape. */
        if (varies && i == 0 && at[3] <= 0) {
            text_print(&shader->defines, "vec4(");
            shader_variant_uniform(shader, at);
            text_print(&shader->defines, ".xyz, %.7e)", at[3]);
        } else if (varies)
            shader_variant_uniform(shader, at);
        else
            text_print(&shader->defines, "vec4(%.7e, %.7e, %.7e, %.7e)", at[0], at[1], at[2], at[3]);
    }
}

void obstacles_define(const Shapes *shapes, const Environment *environment, ShaderVariant *shader)
{
    Text *text = &shader->defines;
    const int count = shapes->obstacle_count;
    bool varies[MAX_OBSTACLES], is_listed[MAX_OBSTACLES];
    bool has_cylinders = false;
    const bool is_merged = obstacles_are_merged(shapes, environment);
    int listed = 0;
    for (int i = 0, varying = 0; i < count; i++) {
        const bool may_move = shapes->obstacle_motions[i].has_moved || shapes->scene->obstacles.at[i].draggable;
        varying += varies[i] = may_move && varying < MAX_MOVING;
        has_cylinders |= shapes->obstacles[i].cylinder > 0;
        listed += is_listed[i] = !varies[i] && count > MAX_UNROLLED && !shapes->obstacles[i].sdf && !is_merged;
    }
    text_print(text, "\n#define HAS_SDFS %d", sdf_textures_count(shapes) > 0);
    text_print(text, "\n#define HAS_OBSTACLES bool(%d)", count > 0);
    text_print(text, "\n#define HAS_CYLINDERS %d", has_cylinders);
    text_print(text, "\n#define MESH_MAPS %d\n#define MESH_TEXELS %d", obstacle_meshes_count(shapes), MESH_TEXELS);
    for (int i = 0, printed = 0; i < count; i++) {
        if (!is_listed[i]) continue;
        text_print(text, "%s", printed++ ? ", " : "\nconst vec4 solids[] = vec4[](");
        print_obstacle(shader, shader_obstacle(shapes, environment, i), false);
    }
    text_print(text, "%s\n#define EACH_OBSTACLE(DO)", listed ? ");" : "");
    if (listed)
        text_print(text, " for (int i = 0; i < %d; i += 4) DO(solids[i], solids[i + 1], solids[i + 2], solids[i + 3])",
                   4 * listed);
    for (int i = 0; i < count && !is_merged; i++) {
        if (is_listed[i] || obstacle_kind(shapes, environment, i) == OBSTACLE_CLEAR) continue;
        text_print(text, " DO(");
        print_obstacle(shader, shader_obstacle(shapes, environment, i), varies[i]);
        text_print(text, ")");
    }
}

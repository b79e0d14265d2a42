/* The procedural models that presets use. Each is made of tubes, lofted through elliptical cross-sections. */
#include <string.h>

#include "core/base/numbers.h"
#include "core/base/spelling.h"
#include "sim/meshes/importers.h"

enum { SEGMENTS = 28, CAP_SECTIONS = 6 };

/* A cross-section of a tube: a superellipse about the y axis, with these two radii. */
typedef struct {
    float y, across, deep;
} CrossSection;

typedef struct {
    mat4 transform;
    float squareness; /* 1 is round, and values toward 0 are square */
    int bone;
    uint8_t paint[4];
} Tube;

static float signed_power(double value, float squareness)
{
    return (float)copysign(pow(fabs(value), squareness), value);
}

static void add_tube(Model *model, Tube *tube, const CrossSection *sections, int count)
{
    const int first = model->vertex_count, group = model->triangle_count;
    for (int i = 0; i < count * SEGMENTS; i++) {
        const CrossSection section = sections[i / SEGMENTS];
        const double angle = 2 * M_PI * (i % SEGMENTS) / SEGMENTS;
        ModelVertex vertex = {{section.across * signed_power(cos(angle), tube->squareness), section.y,
                               section.deep * signed_power(sin(angle), tube->squareness)},
                              group,
                              {tube->bone},
                              .weights = {1}};
        glm_mat4_mulv3(tube->transform, vertex.position, 1, vertex.position);
        model_add_vertex(model, vertex);
    }
    for (int i = 0; i < (count - 1) * SEGMENTS; i++) {
        const int here = first + i, next = here - i % SEGMENTS + (i + 1) % SEGMENTS;
        Triangle pair[2] = {{.corners = {here, here + SEGMENTS, next}},
                            {.corners = {next, here + SEGMENTS, next + SEGMENTS}}};
        for (int k = 0; k < 2; k++) {
            memcpy(pair[k].paint, tube->paint, 4);
            model_add_triangle(model, pair[k]);
        }
    }
}

static Tube tube_at(float x, float y, float z, float squareness, const uint8_t paint[4])
{
    Tube tube = {.squareness = squareness};
    glm_translate_make(tube.transform, (vec3){x, y, z});
    if (paint) memcpy(tube.paint, paint, 4);
    return tube;
}

static void add_cylinder(Model *model, Tube tube, float height, float across, float deep)
{
    const CrossSection sections[] = {{0, 0, 0}, {0, across, deep}, {height, across, deep}, {height, 0, 0}};
    add_tube(model, &tube, sections, COUNT_OF(sections));
}

/* A tug, with its bow toward +x. */
static void build_boat(Model *model)
{
    static const uint8_t white[4] = {225, 220, 205, 1}, wood[4] = {130, 70, 25, 1}, dark[4] = {6, 9, 14, 1},
                         yellow[4] = {235, 140, 10, 1};
    const CrossSection hull[] = {
        {0, 0, 0},           {0, 0.3F, 0.09F},    {0.03F, 0.39F, 0.16F}, {0.09F, 0.46F, 0.205F},
        {0.2F, 0.5F, 0.22F}, {0.2F, 0.48F, 0.2F}, {0.17F, 0.48F, 0.2F},  {0.17F, 0, 0}};
    Tube tube = tube_at(0, 0, 0, 0.8F, NULL);
    add_tube(model, &tube, hull, COUNT_OF(hull));
    add_cylinder(model, tube_at(0, 0.16F, 0, 0.8F, wood), 0.015F, 0.48F, 0.2F);
    add_cylinder(model, tube_at(0, 0.19F, 0, 0.8F, white), 0.018F, 0.508F, 0.228F);
    add_cylinder(model, tube_at(0, 0.2F, 0, 0.8F, wood), 0.01F, 0.475F, 0.198F);
    for (ModelVertex *vertex = model->vertices; vertex < model->vertices + model->vertex_count; vertex++) {
        const float fore = fmaxf(2 * vertex->position[0], 0);
        vertex->position[2] *= 1 - 0.6F * fore * fore * fore;
        vertex->position[1] *= 1 + 0.35F * fore * fore;
    }
    add_cylinder(model, tube_at(-0.04F, 0.18F, 0, 0.35F, white), 0.1F, 0.22F, 0.115F);
    add_cylinder(model, tube_at(0.08F, 0.27F, 0, 0.35F, white), 0.115F, 0.09F, 0.09F);
    add_cylinder(model, tube_at(0.08F, 0.32F, 0, 0.35F, dark), 0.042F, 0.093F, 0.093F);
    add_cylinder(model, tube_at(0.08F, 0.38F, 0, 0.35F, NULL), 0.015F, 0.11F, 0.105F);
    add_cylinder(model, tube_at(-0.14F, 0.27F, 0, 1, yellow), 0.14F, 0.055F, 0.045F);
    add_cylinder(model, tube_at(-0.14F, 0.4F, 0, 1, dark), 0.035F, 0.057F, 0.047F);
}

/* The cup is a sheet, and its foot a solid. */
static void build_glass(Model *model)
{
    CrossSection cup[16];
    for (int i = 0; i < COUNT_OF(cup); i++) {
        const float angle = 2.05F * (float)i / (COUNT_OF(cup) - 1), radius = 0.31F * sinf(angle);
        cup[i] = (CrossSection){0.33F + 0.46F * (1 - cosf(angle)), radius, radius};
    }
    const CrossSection foot[] = {{0, 0, 0},
                                 {0, 0.22F, 0.22F},
                                 {0.012F, 0.22F, 0.22F},
                                 {0.03F, 0.08F, 0.08F},
                                 {0.07F, 0.025F, 0.025F},
                                 {0.28F, 0.022F, 0.022F},
                                 {0.335F, 0.06F, 0.06F},
                                 {0.329F, 0, 0}};
    Tube tube = tube_at(0, 0, 0, 1, NULL);
    add_tube(model, &tube, cup, COUNT_OF(cup));
    add_tube(model, &tube, foot, COUNT_OF(foot));
}

/* A sheet, which is open at the neck. */
static void build_bottle(Model *model)
{
    static const float profile[][2] = {{0, 0},          {0, 0.17F},      {0.012F, 0.205F}, {0.045F, 0.22F},
                                       {0.5F, 0.22F},   {0.56F, 0.212F}, {0.62F, 0.185F},  {0.68F, 0.14F},
                                       {0.73F, 0.108F}, {0.79F, 0.092F}, {0.97F, 0.088F},  {1, 0.1F}};
    CrossSection wall[COUNT_OF(profile)];
    for (int i = 0; i < COUNT_OF(wall); i++) wall[i] = (CrossSection){profile[i][0], profile[i][1], profile[i][1]};
    Tube tube = tube_at(0, 0, 0, 1, NULL);
    add_tube(model, &tube, wall, COUNT_OF(wall));
}

/* One bone of the figure's skeleton. It hangs from its joint, which lies in its parent's frame. It swings about z,
 * and then leans about x. */
typedef struct {
    int parent;
    vec3 joint;
    float length, upper_radius, lower_radius, flatness;
    float bend, swing, phase, lean; /* degrees */
} FigureBone;

static const FigureBone limbs[] = {
    {-1, {0, 1.32F, 0}, 0.3F, 0.21F, 0.185F, 0.76F, 0, 0, 0, 0},
    {0, {0.01F, 0.41F, 0}, 0.04F, 0.14F, 0.125F, 1, 0, 0, 0, 0},
    {0, {0, 0.28F, 0}, 0.1F, 0.08F, 0.09F, 1, 0, 0, 0, 0},
    {0, {0, 0.08F, 0.23F}, 0.29F, 0.095F, 0.08F, 1, 0, 34, 180, -24},
    {3, {0, -0.29F, 0}, 0.3F, 0.08F, 0.072F, 1, 35, 18, 160, 0},
    {0, {0, 0.08F, -0.23F}, 0.29F, 0.095F, 0.08F, 1, 0, 34, 0, 24},
    {5, {0, -0.29F, 0}, 0.3F, 0.08F, 0.072F, 1, 35, 18, -20, 0},
    {0, {0, -0.4F, 0.1F}, 0.39F, 0.125F, 0.1F, 1, 8, 26, 0, -6},
    {7, {0, -0.39F, 0}, 0.39F, 0.1F, 0.085F, 1, -26, 24, -80, 0},
    {8, {-0.02F, -0.42F, 0}, 0.16F, 0.08F, 0.065F, 1, 90, 0, 0, 0},
    {0, {0, -0.4F, -0.1F}, 0.39F, 0.125F, 0.1F, 1, 8, 26, 180, 6},
    {10, {0, -0.39F, 0}, 0.39F, 0.1F, 0.085F, 1, -26, 24, 100, 0},
    {11, {-0.02F, -0.42F, 0}, 0.16F, 0.08F, 0.065F, 1, 90, 0, 0, 0},
};

/* A jointed doll that faces +x. */
static void build_figure(Model *model)
{
    for (int bone = 0; bone < COUNT_OF(limbs); bone++) {
        const FigureBone *limb = &limbs[bone];
        CrossSection sections[2 * CAP_SECTIONS];
        for (int i = 0; i < 2 * CAP_SECTIONS; i++) {
            const bool is_upper = i >= CAP_SECTIONS;
            const float angle = GLM_PI_2f * (float)(i - is_upper) / (CAP_SECTIONS - 1);
            const float radius = is_upper ? limb->upper_radius : limb->lower_radius, wide = radius * fabsf(sinf(angle));
            sections[i] =
                (CrossSection){(is_upper ? 0 : -limb->length) - radius * cosf(angle), wide * limb->flatness, wide};
        }
        Tube tube = tube_at(0, 0, 0, 1, NULL);
        tube.bone = bone;
        add_tube(model, &tube, sections, COUNT_OF(sections));
    }
}

/* Forward kinematics of the walk. `stride` is 0 for standing and 1 for walking, and `cycle` runs from 0 to 1 through
 * two steps. */
static void pose_figure(mat4 *bones, float stride, float cycle)
{
    for (int i = 0; i < COUNT_OF(limbs); i++) {
        const FigureBone *limb = &limbs[i];
        const float swing = limb->swing * sinf(2 * GLM_PIf * cycle + glm_rad(limb->phase));
        glm_translate_make(bones[i], (float *)limb->joint);
        glm_rotate_x(bones[i], glm_rad(limb->lean), bones[i]);
        glm_rotate_z(bones[i], glm_rad(limb->swing > 0 ? stride * (limb->bend + swing) : limb->bend), bones[i]);
        if (limb->parent >= 0) glm_mat4_mul(bones[limb->parent], bones[i], bones[i]);
    }
}

bool model_build(Model *model, const char *name, const char *animation, bool plays, Error *error)
{
    static const double walk_seconds = 1.2;
    const bool is_figure = same_word(name, "figure"), is_boat = same_word(name, "boat");
    const bool is_bottle = same_word(name, "bottle");
    if (!is_figure && !is_boat && !is_bottle && !same_word(name, "glass"))
        return REFUSE(error,
                      "this is neither a file, with its suffix, nor one of the models boat, bottle, figure and glass");
    int chosen;
    if (!model_choose_animation(animation, plays, (const char *const[]){"walk"}, is_figure, &chosen, error) ||
        !model_make_poses(model, is_figure ? COUNT_OF(limbs) : 1, chosen < 0 ? 0 : walk_seconds, error))
        return false;
    (is_figure ? build_figure : is_boat ? build_boat : is_bottle ? build_bottle : build_glass)(model);
    glm_mat4_identity(model->poses[0]);
    for (int pose = 0; is_figure && pose < model->pose_count; pose++)
        pose_figure(model->poses + pose * model->bone_count, chosen < 0 ? 0 : 1,
                    (float)pose / (float)max_int(model->pose_count - 1, 1));
    return true;
}

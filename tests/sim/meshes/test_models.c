/* Mesh files as fills and obstacles: ordinary files from the reference data, and broken ones. */
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "core/base/numbers.h"
#include "sim/meshes/load.h"
#include "support/commands.h"
#include "support/pool.h"

static const char *mesh_path(const char *name)
{
    char inner[300];
    snprintf(inner, sizeof inner, "meshes/%s", name);
    return data_path(inner);
}

static bool load(Model *model, const char *path, Error *error)
{
    char text[1200];
    snprintf(text, sizeof text, "[domain]\nsize = 1 1 1\n[water]\n[fill]\nmesh = %s\n", path);
    Scene *scene = load_scene(text, NULL);
    const bool good = model_load(model, &scene->fills.at[0], NULL, false, false, error);
    free(scene);
    return good;
}

static void every_reference_mesh_loads_and_takes_room(void **state)
{
    DIR *folder = opendir(data_path("meshes"));
    int count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (entry->d_name[0] == '.') continue;
        char settings[1200];
        snprintf(settings, sizeof settings, "obstacle.mesh=%s", mesh_path(entry->d_name));
        World *world = open_world("[domain]\nsize = 1 1 1\ncells = 24\n[water]\n[fill]\nbox = 0 0 0 1 0.4 1\n"
                                  "[obstacle]\nfit = 0.1 0.1 0.1 0.9 0.9 0.9\n",
                                  settings, 0);
        run_steps(world, 10);
        assert_between(world_sum(world, FIELD_SOLID, 0), 30, 22 * 22 * 22);
        assert_between(world_speed(world), 0, 1);
        world_destroy(world);
        count++;
    }
    closedir(folder);
    assert_true(count >= 14);
}

/* The enclosed volume by the divergence theorem, in the model's units. */
static double volume_of(const Model *model)
{
    vec3 *positions = calloc((size_t)model->vertex_count, sizeof *positions), across;
    model_pose(model, 0, positions, NULL);
    double sum = 0;
    for (const Triangle *triangle = model->triangles; triangle < model->triangles + model->triangle_count; triangle++) {
        glm_vec3_cross(positions[triangle->corners[1]], positions[triangle->corners[2]], across);
        sum += glm_vec3_dot(positions[triangle->corners[0]], across) / 6.0;
    }
    free(positions);
    return fabs(sum);
}

static void closed_meshes_fill_their_volume(void **state)
{
    static const char *const names[] = {"plate_holes.STL", "multibody.stl", "negative_indices.obj",
                                        "quadknot.obj",    "reference.ply", "fuze.ply",
                                        "Fox.glb"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        char settings[1200];
        snprintf(settings, sizeof settings, "fill.mesh=%s", mesh_path(names[i]));
        World *world = open_world(
            "[domain]\nsize = 1 1 1\ncells = 128\n[water]\n[fill]\nfit = 0.1 0.1 0.1 0.9 0.9 0.9\n", settings, 0);
        const Part *part = &world->scene->fills.at[0];
        const MeshSdf *mesh_sdf = shapes_sdf(world->shapes, part)->mesh_sdf;
        const double wanted = volume_of(&mesh_sdf->model) * pow(128 * mesh_sdf_scale(mesh_sdf, world->scene, part), 3);
        const double ratio = world_sum(world, FIELD_FILL, 0) / wanted;
        print_message("%s fills %.4f of its volume\n", names[i], ratio);
        /* The error is of second order in the cell's size, and largest for thin parts. */
        assert_near(ratio, 1, 0.01);
        world_destroy(world);
    }
}

static const char tetrahedron[] = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

static void a_mesh_serves_every_solver_in_each_dimension(void **state)
{
    static const char *const solvers[] = {"smoke", "water", "levelset"};
    const char *path = scratch_file("corner.obj", tetrahedron);
    for (int i = 0; i < 6; i++) {
        const bool is_flat = i % 2;
        char text[2400];
        snprintf(text, sizeof text, "[domain]\nsize = 1 1 %s\ncells = 40\n[%s]\n[fill]\nmesh = %s\n%s",
                 is_flat ? "" : "1", solvers[i / 2], path, i < 2 ? "dye = 1 1 1\n" : "");
        World *world = open_world(text, NULL, 0);
        const double wanted = is_flat ? 40 * 40 / 2.0 : 40 * 40 * 40 / 6.0;
        assert_near(world_sum(world, i < 2 ? FIELD_DYE : FIELD_FILL, 0) / wanted, 1, 0.02);
        world_destroy(world);

        snprintf(text, sizeof text, "[domain]\nsize = 1 1 %s\ncells = 40\n[%s]\n[obstacle]\nmesh = %s\n",
                 is_flat ? "" : "1", solvers[i / 2], path);
        world = open_world(text, NULL, 0);
        /* The lattice Boltzmann solver makes whole cells solid, so its obstacles are nearly a cell thicker. */
        assert_between(world_sum(world, FIELD_SOLID, 0) / wanted, 0.98, i / 2 == 1 ? 1.1 : 1.02);
        world_destroy(world);
    }
}

static void check_mesh(const char *name, const char *text, const char *keys, int status, const char *message)
{
    char scene[1200];
    if (text) scratch_file(name, text);
    snprintf(scene, sizeof scene, "[domain]\nsize = 1 1 1\n[water]\n[fill]\nmesh = %s\n%s\n", name, keys);
    scratch_file("mesh.ini", scene);
    expect_run(status, message, "undine check mesh.ini 2>&1 >/dev/null");
    expect_run(status, name, "undine check mesh.ini 2>&1 >/dev/null");
}

static void bad_meshes_are_refused_with_their_cause(void **state)
{
    check_mesh("absent.obj", NULL, "", 2, "there is no file");
    check_mesh("empty.obj", "", "", 2, "it is empty");
    check_mesh("points.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\n", "", 2, "has no faces");
    check_mesh("cut.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2", "", 2, "cut off");
    check_mesh("cut.stl", "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\n", "", 2, "cut off");
    check_mesh("flat.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "", 2, "flat");
    check_mesh("line.obj", "v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n", "", 2, "flat");
    check_mesh("nan.obj", "v 0 0 0\nv nan 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\n", "", 2, "NaN");
    check_mesh("huge.ply", "ply\nformat ascii 1.0\nelement vertex 3\nelement face 1000001\nend_header\n", "", 2,
               "the limit is 1000000");
    check_mesh("model.blend", "BLENDER", "", 2, "must end in");
    check_mesh("still.obj", tetrahedron, "animation = Dance", 2, "no animation \"Dance\"");
    check_mesh(mesh_path("Fox.glb"), NULL, "animation = Trot", 2, "2 \"Walk\", 3 \"Run\"");
}

/* A binary tetrahedron whose vertices have a hundred properties. */
static void a_ply_is_checked_however_many_properties_it_has(void **state)
{
    enum { PROPERTIES = 100 };
    static const int32_t faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
    Text ply = {0};
    text_print(&ply, "ply\nformat binary_little_endian 1.0\nelement vertex 4\n"
                     "property float x\nproperty float y\nproperty float z\n");
    for (int i = 3; i < PROPERTIES; i++) text_print(&ply, "property float extra%d\n", i);
    text_print(&ply, "element face 4\nproperty list uchar int vertex_indices\nend_header\n");
    for (int i = 0; i < 4; i++) {
        const float values[PROPERTIES] = {(float)(i == 1), (float)(i == 2), (float)(i == 3)};
        text_add(&ply, (const char *)values, sizeof values);
    }
    for (int i = 0; i < 4; i++) {
        text_add(&ply, "\3", 1);
        text_add(&ply, (const char *)faces[i], sizeof faces[i]);
    }
    const char *path = scratch_file("wide.ply", "");
    Model model;
    Error error;
    assert_true(file_write(path, NULL, 0, ply.chars, ply.length, &error));
    assert_true(load(&model, path, &error));
    assert_near(volume_of(&model), 1.0 / 6, 1e-6);
    model_free(&model);
    assert_true(file_write(path, NULL, 0, ply.chars, ply.length - 4, &error));
    assert_false(load(&model, path, &error));
    assert_non_null(strstr(error.message, "fewer vertices or faces"));
    free(ply.chars);
}

static void odd_places_get_a_warning(void **state)
{
    check_mesh("far.obj", "v 5 5 5\nv 6 5 5\nv 5 6 5\nv 5 5 6\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n", "", 0,
               "outside the domain; `fit`");
    check_mesh("tiny.obj", "v 0 0 0\nv 1e-3 0 0\nv 0 1e-3 0\nv 0 0 1e-3\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n", "", 0,
               "smaller than a cell; `fit`");
}

static void a_file_cut_anywhere_is_refused(void **state)
{
    static const char *const names[] = {"teapot.stl", "multibody.stl", "fuze.ply", "bunny.ply", "Fox.glb"};
    uint32_t seed = 6;
    for (int i = 0; i < 10 * COUNT_OF(names); i++) {
        const char *name = names[i / 10];
        const double share = pow(random_between(&seed, 0, 0.99F), 3);
        expect_run(0, "", "head -c $(awk \"BEGIN {print int($(wc -c < '%s') * %f)}\") '%s' > %s", mesh_path(name),
                   share, mesh_path(name), name);
        Model model;
        Error error;
        if (load(&model, scratch_path(name), &error)) stop_test(__FILE__, __LINE__, "%s loads, cut at %f", name, share);
        assert_contains(error.message, name);
    }
}

static void files_as_people_save_them_give_the_same_mesh(void **state)
{
    static const char *const texts[] = {
        "\xEF\xBB\xBFv 0 0 0\r\nv 1 0 0\r\nv 0 1 0\r\nv 0 0 1\r\nf 1 3 2\r\nf 1 2 4\r\nf 1 4 3\r\nf 2 3 4",
        "mtllib lost.mtl\nusemtl gone\nv 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\nf 1 4 3\nf 4 3 2\n",
        "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\nf 2 3 4\nf 1 1 2\n",
    };
    for (int i = 0; i < COUNT_OF(texts); i++) {
        Model model;
        Error error;
        assert_ok(load(&model, scratch_file("saved.OBJ", texts[i]), &error), error);
        assert_near(volume_of(&model), 1 / 6.0, 1e-6);
        model_free(&model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_reference_mesh_loads_and_takes_room),
                                       cmocka_unit_test(closed_meshes_fill_their_volume),
                                       cmocka_unit_test(a_mesh_serves_every_solver_in_each_dimension),
                                       cmocka_unit_test(bad_meshes_are_refused_with_their_cause),
                                       cmocka_unit_test(a_ply_is_checked_however_many_properties_it_has),
                                       cmocka_unit_test(odd_places_get_a_warning),
                                       cmocka_unit_test(a_file_cut_anywhere_is_refused),
                                       cmocka_unit_test(files_as_people_save_them_give_the_same_mesh)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

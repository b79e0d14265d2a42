/* Mesh files, as meshio reads them. */
#include <stdio.h>

#include "core/base/file.h"
#include "io/export/mesh_file.h"
#include "sim/surface/meshes.h"

static const char reader[] =
    "import sys, meshio, numpy\n"
    "for name in sys.argv[1:]:\n"
    "    vertices = numpy.fromfile(name + '.vertices', 'f4').reshape(-1, 10)\n"
    "    triangles = numpy.fromfile(name + '.triangles', 'u4').reshape(-1, 3)\n"
    "    places, normals, dye = vertices[:, :3], vertices[:, 3:6], vertices[:, 6:9]\n"
    "    obj, ply = meshio.read(name + '.obj'), meshio.read(name + '.ply')\n"
    "    assert abs(obj.points - places).max() <= 6e-8 * abs(places).max()\n"
    "    assert abs(obj.point_data['obj:vn'] - normals).max() <= 5.1e-5\n"
    "    assert (ply.points == places).all()\n"
    "    assert all((ply.point_data[key] == normals[:, i]).all() for i, key in enumerate(['nx', 'ny', 'nz']))\n"
    "    assert all(numpy.array_equal(mesh.cells_dict['triangle'], triangles) for mesh in (obj, ply))\n"
    "    colours = [ply.point_data[key].view('u1') for key in ('red', 'green', 'blue') if key in ply.point_data]\n"
    "    print(name, [sorted(set(channel.tolist())) for channel in colours])\n";

static void write_all(const char *name, const Mesh *mesh)
{
    Error error;
    char file[64];
    for (MeshFormat format = 0; format < MESH_FORMATS; format++) {
        snprintf(file, sizeof file, "%s.%s", name, mesh_format_name(format));
        assert_ok(mesh_write(scratch_path(file), format, mesh, &error), error);
    }
    snprintf(file, sizeof file, "%s.vertices", name);
    assert_ok(file_write(scratch_path(file), NULL, 0, mesh->vertices, mesh->vertex_count * sizeof(Vertex), &error),
              error);
    snprintf(file, sizeof file, "%s.triangles", name);
    assert_ok(
        file_write(scratch_path(file), NULL, 0, mesh->triangles, mesh->triangle_count * sizeof(uint32_t[3]), &error),
        error);
}

static void write_scene(const char *name, const char *source)
{
    const Rig rig = open_rig(source, NULL, 0);
    write_all(name, checked_mesh(rig));
    close_rig(rig);
}

static void another_program_reads_what_was_written(void **state)
{
    write_scene("tiny",
                "[domain]\nsize = 0.002 0.002 0.002\ncells = 12\n[water]\n[fill]\nsphere = 0.001 0 0.001 0.0008\n");
    write_scene("wide", "[domain]\nsize = 300 300 300\ncells = 16\nwalls = none\n[water]\n"
                        "[fill]\nsphere = -20 0 100 90\ndye = 1 0.5 0\n");
    scratch_file("read.py", reader);
    const ShellResult result = shell("/usr/bin/python3 read.py tiny wide");
    assert_contains(result.output, "tiny []\nwide [[255], [188], [0]]\n");
    assert_int_equal(result.status, 0);
}

static void obj_numbers_are_short_and_plain(void **state)
{
    const Vertex vertices[] = {{.position = {0, -1.5F, 10}, .normal = {-0.00001F, 0.99999F, 0}},
                               {.position = {0.0625F, 20.25F, -0.001F}, .normal = {0.6F, 0, -0.8F}},
                               {.position = {1, 2, 3}, .normal = {-1, 0, 0}}};
    const uint32_t triangles[][3] = {{0, 2, 1}};
    write_all("plain", &(Mesh){vertices, triangles, 3, 1, false});
    assert_contains(shell("cat plain.obj").output, "\nv 0 -1.5 10\nv 0.0625 20.25 -0.001\nv 1 2 3\n"
                                                   "vn 0 1 0\nvn 0.6 0 -0.8\nvn -1 0 0\nf 1//1 3//3 2//2\n");
}

static void an_empty_mesh_is_a_header_alone(void **state)
{
    write_all("empty", &(Mesh){0});
    assert_string_equal(shell("grep -c -E '^[vf]' empty.obj; grep element empty.ply; tail -n 1 empty.ply").output,
                        "0\nelement vertex 0\nelement face 0\nend_header\n");
}

static void wrong_formats_and_folders_are_refused(void **state)
{
    Error error;
    MeshFormat format;
    assert_true(mesh_format_find("PLY", &format, &error) && format == MESH_PLY);
    assert_false(mesh_format_find("stl", &format, &error));
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_contains(error.message, "usd, ply, obj or geo");
    assert_false(mesh_write(scratch_path("absent/surface.obj"), MESH_OBJ, &(Mesh){0}, &error));
    assert_contains(error.message, "folder does not exist");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(another_program_reads_what_was_written),
        cmocka_unit_test(obj_numbers_are_short_and_plain),
        cmocka_unit_test(an_empty_mesh_is_a_header_alone),
        cmocka_unit_test(wrong_formats_and_folders_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

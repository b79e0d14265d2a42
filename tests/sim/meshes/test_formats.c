/* Mesh formats, in files that Blender and gltfpack write, and in some written from the specifications. Each must put
 * its vertices where its writer has them. */
#include <stdlib.h>
#include <string.h>

#include "core/base/file.h"
#include "core/base/numbers.h"
#include "core/base/text.h"
#include "sim/meshes/load.h"
#include "support/commands.h"

#define HERE "'" SOURCE_DIR "/tests/sim/meshes'"

enum { MOST_POINTS = 200 };

/* Assimp 5.2 never frees its own lists of an FBX file's morph keyframes. test_models.c finds leaks of ours. */
const char *__lsan_default_suppressions(void) // NOLINT(bugprone-reserved-identifier)
{
    return "leak:libassimp";
}

static int write_files(void **state)
{
    /* Debian's Blender takes its Python from the PATH. */
    expect_run(0, "", "PATH=/usr/bin:/bin blender -b --python-exit-code 1 -P " HERE "/export_from_blender.py");
    expect_run(0, "", "/usr/bin/python3 " HERE "/write_by_spec.py");
    return 0;
}

static bool load(Model *model, const char *name, Error *error)
{
    Part part = {.solid = -1};
    snprintf(part.mesh, sizeof part.mesh, "%s", scratch_path(name));
    return model_load(model, &part, NULL, false, true, error);
}

/* The greatest distance from one of `from` to the nearest of `to`. */
static float farthest(vec3 *from, int from_count, vec3 *to, int to_count)
{
    float most = 0;
    for (int i = 0; i < from_count; i++) {
        float least = INFINITY;
        for (int k = 0; k < to_count; k++) least = fminf(least, glm_vec3_distance(from[i], to[k]));
        most = fmaxf(most, least);
    }
    return most;
}

/* The reference is the file NAME.points, for the letters NAME that `name` starts with. */
static void expect_points(const char *name, double tolerance)
{
    Model model;
    Error error;
    size_t size;
    char reference[64];
    snprintf(reference, sizeof reference, "%.*s.points", (int)strcspn(name, " -."), name);
    char *text = file_read(scratch_path(reference), 1 << 20, &size, &error), *at = text;
    assert_ok(text && load(&model, name, &error), error);
    assert_true(size > 0 && model.vertex_count <= MOST_POINTS);
    assert_int_equal(model.first_lid, model.triangle_count); /* no seam has opened */
    while (at[1]) {
        const double time = strtod(at, NULL);
        vec3 wanted[MOST_POINTS], found[MOST_POINTS];
        int count = 0;
        for (; at[1] && strtod(at, NULL) == time && count < MOST_POINTS; count++) {
            (void)strtod(at, &at);
            for (int axis = 0; axis < 3; axis++) wanted[count][axis] = strtof(at, &at);
        }
        model_pose(&model, time, found, NULL);
        const float apart = fmaxf(farthest(wanted, count, found, model.vertex_count),
                                  farthest(found, model.vertex_count, wanted, count));
        if (!(apart <= tolerance)) stop_test(__FILE__, __LINE__, "%s is off by %g m at %g s", name, apart, time);
    }
    model_free(&model);
    free(text);
}

static void expect_refusal(const char *name, const char *cause)
{
    Model model;
    Error error;
    if (load(&model, name, &error)) stop_test(__FILE__, __LINE__, "%s loads", name);
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    assert_contains(error.message, name);
    assert_contains(error.message, cause);
}

static void blenders_exports_keep_their_place_size_and_motion(void **state)
{
    static const char *const names[] = {"copies.glb",      "copies apart.gltf", "copies.fbx",   "copies-z-up.fbx",
                                        "copies-x-up.fbx", "copies.dae",        "moving.glb",   "moving.fbx",
                                        "moving.dae",      "morphing.glb",      "morphing.fbx", "skinned.glb",
                                        "skinned.fbx"};
    for (int i = 0; i < COUNT_OF(names); i++) expect_points(names[i], 1e-4);
}

/* gltfpack keeps 14 bits of a position, and 12 of a rotation's components, on scenes of 2 to 25 m. */
static void packed_gltf_is_the_same_within_its_precision(void **state)
{
    static const char *const sources[] = {"copies", "moving", "morphing", "skinned"};
    static const char *const options[] = {"", "-c -mi", "-cc", "-cf"};
    for (int i = 0; i < COUNT_OF(sources) * COUNT_OF(options); i++) {
        char name[64];
        snprintf(name, sizeof name, "%s-%d.%s", sources[i / 4], i % 4, i % 2 ? "gltf" : "glb");
        expect_run(0, "", "gltfpack -i %s.glb -o %s %s", sources[i / 4], name, options[i % 4]);
        expect_points(name, 3e-3);
    }
    expect_run(0, "", "grep -q gpu_instancing copies-1.gltf && grep -aq EXPONENTIAL moving-2.glb");
}

/* Half of the copies are mirrored. Were they inside out, the volume would come to 0. */
static void mirrored_copies_add_to_the_volume(void **state)
{
    Model model;
    Error error;
    assert_ok(load(&model, "copies.glb", &error), error);
    assert_between(model.thickness, 0.5 / 3, 1.5 / 3); /* a third of a cube's side */
    model_free(&model);
}

static void files_mean_what_their_specifications_say(void **state)
{
    static const char *const names[] = {
        "plain-5120.gltf",    "plain-5121.gltf", "plain-5122.gltf", "plain-5123.gltf",  "plain-textured.gltf",
        "weights.gltf",       "steps.gltf",      "spline.gltf",     "instance.gltf",    "printed.3mf",
        "printed-inches.3mf", "growing.gltf",    "mirrored.gltf",   "plain-hashes.gltf"};
    for (int i = 0; i < COUNT_OF(names); i++) expect_points(names[i], 1e-4);
}

static void binary_ply_may_start_with_any_byte(void **state)
{
    static const int32_t faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
    for (int trial = 0; trial < 2 * 34; trial++) {
        const char *end = trial % 2 ? "\r\n" : "\n";
        Text ply = {0};
        text_print(&ply, "ply%sformat binary_little_endian 1.0%selement vertex 4%s", end, end, end);
        for (int axis = 0; axis < 3; axis++) text_print(&ply, "property float %c%s", "xyz"[axis], end);
        text_print(&ply, "element face 4%sproperty list uchar int vertex_indices%send_header%s", end, end, end);
        /* The first byte is the last bits of the first corner's x, which is 1. */
        float corners[4][3] = {{1, 0, 0}, {0, 0, 0}, {0, 0, 1}, {0, 1, 0}};
        memset(corners, trial / 2, 1);
        text_add(&ply, (const char *)corners, sizeof corners);
        for (int i = 0; i < 4; i++) {
            text_add(&ply, "\3", 1);
            text_add(&ply, (const char *)faces[i], sizeof faces[i]);
        }
        Error error;
        assert_ok(file_write(scratch_path("plain.ply"), NULL, 0, ply.chars, ply.length, &error), error);
        expect_points("plain.ply", 1e-5);
        free(ply.chars);
    }
}

static void a_refusal_names_its_one_cause(void **state)
{
    expect_refusal("unknown.gltf", "requires the glTF extension ACME_bent_space");
    expect_refusal("lattice.3mf", "beamlattice");
    expect_refusal("project.3mf", "production");
    static const char *const suffixes[] = {"obj", "stl", "ply", "glb", "fbx", "dae", "3mf"};
    for (int i = 0; i < COUNT_OF(suffixes); i++) {
        char name[32];
        snprintf(name, sizeof name, "wire.%s", suffixes[i]);
        expect_refusal(name, "has no faces");
        snprintf(name, sizeof name, "page.%s", suffixes[i]);
        scratch_file(name, "<html>404: this page does not exist</html>");
        if (i >= 2) expect_refusal(name, "it is not a");
    }
    expect_run(
        0, "",
        "mkdir alone && cp 'copies apart.gltf' alone && sed 's/\"count\": 12/\"count\": 99/' steps.gltf >long.gltf");
    expect_refusal("alone/copies apart.gltf", "copies apart.bin, which is missing");
    expect_refusal("long.gltf", "an accessor lies outside its view");
    scratch_file("old.fbx", "; FBX 6.1.0 project file\nFBXHeaderExtension: {\nFBXVersion: 6100\n}\n");
    expect_refusal("old.fbx", "it is FBX 6.1");
    scratch_file("pointer.glb", "version https://git-lfs.github.com/spec/v1\n");
    expect_refusal("pointer.glb", "Git LFS");
}

static void a_file_that_is_cut_off_is_called_that(void **state)
{
    static const char *const names[] = {"skinned.glb", "spline.gltf", "skinned.fbx", "moving.dae", "printed.3mf"};
    uint32_t seed = 3;
    for (int i = 0; i < 8 * COUNT_OF(names); i++) {
        char name[32];
        snprintf(name, sizeof name, "cut-%s", names[i / 8]);
        Error error;
        size_t size;
        char *bytes = file_read(scratch_path(names[i / 8]), 1 << 20, &size, &error);
        const size_t kept = (size_t)((float)size * random_between(&seed, 0.05F, 0.95F));
        assert_ok(bytes && file_write(scratch_path(name), NULL, 0, bytes, kept, &error), error);
        expect_refusal(name, "cut off");
        free(bytes);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(blenders_exports_keep_their_place_size_and_motion),
                                       cmocka_unit_test(packed_gltf_is_the_same_within_its_precision),
                                       cmocka_unit_test(mirrored_copies_add_to_the_volume),
                                       cmocka_unit_test(files_mean_what_their_specifications_say),
                                       cmocka_unit_test(binary_ply_may_start_with_any_byte),
                                       cmocka_unit_test(a_refusal_names_its_one_cause),
                                       cmocka_unit_test(a_file_that_is_cut_off_is_called_that)};
    return cmocka_run_group_tests(tests, write_files, NULL);
}

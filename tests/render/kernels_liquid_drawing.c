/* Small cases of the kernels that draw liquids and seas, against theory. OpenGL only receives their results. */
#include <stdlib.h>
#include <string.h>

#include "core/base/numbers.h"
#include "core/compute/prefix_sum.h"
#include "kernels/render/texels.h"
#include "render/framebuffer.h"
#include "render/height_map/sheet.h"
#include "render/surface/caustics.h"
#include "render/surface/liquid_volume.h"
#include "support/stage.h"

static const int widths[] = {1, 16};

static void prefix_sums_match_the_hosts(void **state)
{
    static const int counts[] = {0, 1, 63, 64, 65, 4031, 4032, 4096};
    static int pairs[4097][2], sums[4097][2];
    Compute *compute = shared_compute(1);
    uint32_t seed = 17;
    for (int i = 0; i < COUNT_OF(counts); i++) {
        for (int k = 0; k < 2 * (counts[i] + 1); k++) pairs[k / 2][k % 2] = (int)random_between(&seed, 0, 100);
        cl_mem buffer = compute_buffer(compute, prefix_sum_bytes(counts[i]));
        const size_t bytes = (size_t)(counts[i] + 1) * sizeof *pairs;
        compute_write(compute, buffer, 0, bytes, pairs);
        prefix_sum(compute, buffer, counts[i]);
        compute_read(compute, buffer, 0, bytes, sums);
        compute_release(compute, &buffer);
        for (int k = 0, total[2] = {0}; k < 2 * (counts[i] + 1); k++) {
            assert_int_equal(sums[k / 2][k % 2], total[k % 2]);
            total[k % 2] += pairs[k / 2][k % 2];
        }
    }
}

/* The parts of the two passes, with a small caustics map. */
typedef struct {
    World *world;
    RenderFrame frame;
    MeshBuffers mesh;
    SheetBuffers sheet;
    Ripples ripples;
    Caustics caustics;
    LiquidVolume volume;
} Rig;

static Rig *open_rig(const char *source, const char *settings, int lanes)
{
    Error error;
    open_unseen_display();
    Rig *rig = calloc(1, sizeof *rig);
    rig->world = open_world(source, settings, lanes);
    RenderFrame *frame = &rig->frame;
    frame->view = world_view(rig->world);
    assert_ok(frame->interop = interop_create(frame->view.compute, &error), error);
    frame->scene3d.environment = environment_of(frame->view.scene, lights_of_look(&frame->view.scene->look), 900);
    frame->scene3d.camera = (ViewCamera){.position = {0.5, 1000, 0.5}};
    return rig;
}

static void close_rig(Rig *rig)
{
    Compute *compute = rig->frame.view.compute;
    mesh_buffers_release(&rig->mesh, compute);
    sheet_release(&rig->sheet, compute);
    ripples_release(&rig->ripples);
    caustics_release(&rig->caustics, compute);
    liquid_volume_release(&rig->volume, compute);
    interop_destroy(rig->frame.interop);
    world_destroy(rig->world);
    free(rig);
}

static void update_liquid(Rig *rig, int most_texels)
{
    Error error;
    const RenderFrame *frame = &rig->frame;
    const DeviceMesh *mesh = &rig->mesh.liquid;
    Program *program = program_get(frame->view.compute, "kernels/render/surface/unity.cl", 3);
    assert_ok(mesh_buffers_queue_liquid(&rig->mesh, frame, 0, &error), error);
    const FaceKernel faces = {program, "list_front_faces", .triangle_count = mesh->room.triangles};
    assert_ok(mesh_buffers_queue_faces(&rig->mesh, frame, &faces, 0.25F, &error) &&
                  ripples_show_pattern(&rig->ripples, frame, program, &error) &&
                  liquid_volume_update(&rig->volume, frame, mesh, most_texels, &error) &&
                  caustics_update(&rig->caustics, frame, mesh, &rig->ripples, &error) &&
                  interop_finish(frame->interop, &error),
              error);
}

/* The caller frees it. */
static void *read_buffer(const SharedBuffer *shared, size_t bytes)
{
    void *copy = malloc(bytes + 1);
    glBindBuffer(GL_COPY_READ_BUFFER, shared->name);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, (GLsizeiptr)bytes, copy);
    return copy;
}

/* The area of the listed faces, seen from above. */
static double listed_area(const MeshBuffers *mesh)
{
    GLint bytes = 0;
    glBindBuffer(GL_COPY_READ_BUFFER, mesh->vertices.name);
    glGetBufferParameteriv(GL_COPY_READ_BUFFER, GL_BUFFER_SIZE, &bytes);
    const size_t vertex_count = (size_t)bytes / sizeof(Vertex);
    const int count = mesh->face_counts[0] + mesh->face_counts[1];
    Vertex *vertices = read_buffer(&mesh->vertices, vertex_count * sizeof *vertices);
    uint32_t(*faces)[3] = read_buffer(&mesh->faces, (size_t)count * sizeof *faces);
    double area = 0;
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < 3; k++) assert_in_range(faces[i][k], 0, vertex_count - 1);
        const float *a = vertices[faces[i][0]].position, *b = vertices[faces[i][1]].position;
        const float *c = vertices[faces[i][2]].position;
        area += 0.5 * ((b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2]));
    }
    free(vertices);
    free(faces);
    return area;
}

/* Red is the light that reaches the floor there, and alpha the share that no obstacle shades. */
static double sunlight_at(const Caustics *caustics, double x, double z, int channel)
{
    static GLubyte texels[8000][4];
    const SunMap *map = &caustics->map;
    const int width = caustics->texture.width;
    const double texel = (double)map->texel * map->size[0] / width;
    assert_in_range(width * caustics->texture.height, 1, COUNT_OF(texels));
    glBindTexture(GL_TEXTURE_2D, caustics->texture.name);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    const int index = (int)((z - map->low[1]) / texel) * width + (int)((x - map->low[0]) / texel);
    const double share = texels[index][channel] / 255.0;
    return channel == 3 ? share : MAX_CAUSTIC * share * share;
}

/* Half full, under a sun that stands overhead. A ball hangs over one corner. */
static const char tank[] = "[domain]\nsize = 1 1 1\ncells = 8\n[water]\n[fill]\nbox = 0 0 0 1 0.5 1\n"
                           "[obstacle]\nsphere = 0.2 0.8 0.2 0.17\n"
                           "[look]\nripples = 0\nsun_pitch = 90\nhaze = 0\nwater = 0.5 1 1\n";

static void a_level_pool_has_its_area_its_depth_and_its_shadow(void **state)
{
    for (int i = 0; i < COUNT_OF(widths); i++) {
        Rig *rig = open_rig(tank, NULL, widths[i]);
        update_liquid(rig, 64);
        assert_true(mesh_buffers_are_whole(&rig->mesh));
        assert_false(liquid_volume_is_whole(&rig->volume)); /* nothing told it where to look */
        update_liquid(rig, 64);
        Error error;
        assert_true(liquid_volume_is_whole(&rig->volume));
        assert_ok(liquid_volume_complete(&rig->volume, &error), error);

        /* From above, only the top faces the eye, and it lies above the split. */
        assert_near(listed_area(&rig->mesh), 1, 1e-3);
        assert_true(rig->mesh.face_counts[1] >= 2 * 7 * 7);

        /* Every second cell: two of water, then two of air. */
        GLubyte volume[4][4][4][4];
        assert_int_equal(rig->volume.shown.stride, 2);
        assert_memory_equal(rig->volume.shown.size, ((int[]){4, 4, 4}), sizeof(int[3]));
        glGetTexImage(GL_TEXTURE_3D, 0, GL_RGBA, GL_UNSIGNED_BYTE, volume);
        for (int y = 0; y < 4; y++) assert_near(volume[2][y][2][3], y < 2 ? 255 : 0, 1);

        /* Fresnel takes 2%, and the rest follows the fit to Beer-Lambert. One level of a texel is 0.02. */
        const double depth = 0.5 * log(2);
        assert_near(sunlight_at(&rig->caustics, 0.7, 0.7, 0), 0.98 / (1 + depth * (1 + 0.6 * depth)), 0.02);
        assert_near(sunlight_at(&rig->caustics, 0.7, 0.7, 1), 0.98, 0.02);
        assert_near(sunlight_at(&rig->caustics, 1.12, 0.7, 0), 1, 0.02);
        assert_near(sunlight_at(&rig->caustics, 0.2, 0.2, 3), 0, 0.02);
        assert_near(sunlight_at(&rig->caustics, 0.55, 0.2, 3), 1, 0);
        float shaded[4];
        caustics_shaded_floor(&rig->caustics, shaded);
        for (int k = 0; k < 4; k++) assert_near(shaded[k], k < 2 ? -0.1 : 1.1, 0.1);
        close_rig(rig);
    }
}

static void assert_is_light_of_level_pool(const Caustics *caustics)
{
    const double depth = 0.5 * log(2);
    for (int step = 0; step < 8; step++) {
        const double x = 0.5 + 0.043 * step;
        assert_near(sunlight_at(caustics, x, 0.7, 0), 0.98 / (1 + depth * (1 + 0.6 * depth)), 0.02);
        assert_near(sunlight_at(caustics, x, 0.7, 1), 0.98, 0.02);
    }
    assert_near(sunlight_at(caustics, 1.12, 0.7, 0), 1, 0.02);
    assert_near(sunlight_at(caustics, 0.2, 0.2, 1), 0.98, 0.02);
}

/* In an environment the map is twice as fine. The ball's shadow is then left to the occlusion map. */
static void fine_caustics_keep_the_light_of_a_level_pool(void **state)
{
    static const int all_widths[] = {1, 8, 16};
    /* Oclgrind misreads vector masks, so there a wide run is only watched for bad addresses and races. */
    const bool trusts_wide = !strstr(shared_compute(1)->device.name, "Oclgrind");
    for (int i = 0; i < COUNT_OF(all_widths); i++) {
        Rig *rig = open_rig(tank, "look.environment=studio", all_widths[i]);
        update_liquid(rig, 64);
        assert_true(mesh_buffers_are_whole(&rig->mesh));
        assert_int_equal(rig->caustics.texture.width, 2 * rig->caustics.map.size[0]);
        if (all_widths[i] == 1 || trusts_wide) assert_is_light_of_level_pool(&rig->caustics);
        close_rig(rig);
    }
}

/* A gap in the stitching would lose area, and an overlap or a fold would add some. */
static void a_sea_and_its_region_cover_their_area_once(void **state)
{
    static const char sea[] = "[domain]\nsize = 1.5 0.375 1.5\ncells = 24\n[water]\n"
                              "[sea]\nsize = 3 3\ncells = 24\ndepth = 0.2\nedges = reflect\n";
    for (int i = 0; i < COUNT_OF(widths); i++) {
        Rig *rig = open_rig(sea, NULL, widths[i]);
        const HeightMap *map = &rig->frame.view.fluid.height_map;
        assert_true(map->has_region && !map->is_endless);
        Error error;
        for (int attempt = 0; attempt < 2; attempt++) { /* the first has too little room */
            assert_ok(sheet_update(&rig->sheet, &rig->mesh, &rig->frame, &error) &&
                          interop_finish(rig->frame.interop, &error),
                      error);
            assert_int_equal(mesh_buffers_are_whole(&rig->mesh), attempt);
        }
        assert_true(rig->mesh.found.made.triangles > 100);
        const int *cells = map->planes.grid.cells;
        const double area = (cells[0] - 1) * (cells[1] - 1) * (double)map->cell_size * map->cell_size;
        assert_near(listed_area(&rig->mesh), area, 1e-4);
        close_rig(rig);
    }
}

enum { SIDE = 35 };

/* The way of a GPU is the last. */
static void smoothing_brings_a_stair_nearer_its_slope(void **state)
{
    static uint8_t rough[SIDE][SIDE][4], smooth[3][SIDE][SIDE][4];
    open_unseen_display();
    for (int i = 0; i < SIDE * SIDE * 4; i++) {
        const int x = i / 4 % SIDE, y = i / 4 / SIDE;
        rough[y][x][i % 4] = y + 0.5 > 10 + 0.3 * x ? (uint8_t)(255 - 30 * (i % 4)) : 0;
    }
    for (int way = 0; way < 3; way++) {
        Error error;
        Framebuffer framebuffer = {.route = way < 2 ? ROUTE_THROUGH_MEMORY : ROUTE_IN_OPENGL};
        Compute *compute = shared_compute(widths[way % 2]);
        assert_ok(framebuffer_begin(&framebuffer, SIDE, SIDE, GL_RGBA8, &error), error);
        texture_upload(&framebuffer.colour, GL_RGBA, GL_UNSIGNED_BYTE, SIDE, rough);
        assert_ok(framebuffer_save(&framebuffer, &error) && framebuffer_antialias(&framebuffer, compute, &error),
                  error);
        glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, smooth[way]);
        double before = 0, after = 0;
        for (int y = 2; y < SIDE - 2; y++)
            for (int x = 2; x < SIDE - 2; x++) {
                const double covered = 255 * clamp(y + 1 - (10 + 0.3 * x), 0, 1);
                before += fabs(rough[y][x][0] - covered);
                after += fabs(smooth[way][y][x][0] - covered);
                for (int k = 0; k < 4; k++) assert_near(smooth[way][y][x][k], smooth[0][y][x][k], way < 2 ? 0 : 2);
            }
        assert_between(after / before, 0, 0.6);

        /* What was saved comes back, and is presented as it was smoothed in place. */
        static uint8_t presented[SIDE][SIDE][4];
        Texture target = {0};
        framebuffer_restore(&framebuffer);
        assert_ok(framebuffer_present(&framebuffer, compute, (RenderTarget){&target, SIDE, SIDE, false}, true, &error),
                  error);
        glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, presented);
        assert_memory_equal(presented, smooth[way], sizeof presented);
        texture_release(&target);
        framebuffer_release(&framebuffer);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(prefix_sums_match_the_hosts),
        cmocka_unit_test(a_level_pool_has_its_area_its_depth_and_its_shadow),
        cmocka_unit_test(fine_caustics_keep_the_light_of_a_level_pool),
        cmocka_unit_test(a_sea_and_its_region_cover_their_area_once),
        cmocka_unit_test(smoothing_brings_a_stair_nearer_its_slope),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

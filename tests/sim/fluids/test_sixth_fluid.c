/* The smallest solver, added in this one file: a red slab that moves along x at a constant speed. No other part knows
 * of it, yet it plays, bakes, resumes and draws. Start a new solver from here. */
#include <stdlib.h>
#include <string.h>

#include "app/cli/commands.h"
#include "support/commands.h"
#include "support/driver.h"
#include "support/stage.h"

/* ---- The solver ---- */

enum { SLAB_SEED = 6 };

static const double slab_speed = 1, slab_width = 0.25, slab_time_step = 1.0 / 32; /* m/s, m, s */

typedef struct {
    Fluid base;
    Grid grid;
    cl_mem dye;
    int64_t steps;
    int strokes; /* that it has been given */
} SlabFluid;

static bool serves(const Scene *scene)
{
    return scene->domain.seed == SLAB_SEED; /* a real solver has a section of its own */
}

static FluidClock read_clock(const Fluid *fluid)
{
    return (FluidClock){(double)((const SlabFluid *)fluid)->steps * slab_time_step, slab_time_step};
}

static float red_at(const Fluid *fluid, int column)
{
    const double x = (column + 0.5) * scene_cell_size(fluid->scene) - slab_speed * read_clock(fluid).time;
    return x > 0 && x < slab_width ? 1 : 0;
}

static bool upload_dye(Fluid *fluid, Error *error)
{
    SlabFluid *self = (SlabFluid *)fluid;
    const int *cells = self->grid.cells;
    float *red = calloc((size_t)self->grid.plane, sizeof *red);
    if (!red) return OUT_OF_MEMORY(error);
    for (int row = 0; row < cells[1] * cells[2]; row++)
        for (int x = 0; x < cells[0]; x++)
            red[grid_index(&self->grid, x, row % cells[1], row / cells[1])] = red_at(fluid, x);
    compute_write(fluid->shapes->compute, self->dye, 0, (size_t)self->grid.plane * sizeof *red, red);
    free(red);
    return compute_check(fluid->shapes->compute, error);
}

static bool reset(Fluid *fluid, Error *error)
{
    ((SlabFluid *)fluid)->steps = 0;
    return upload_dye(fluid, error);
}

static bool create(Fluid *fluid, Error *error)
{
    SlabFluid *self = (SlabFluid *)fluid;
    int cells[3];
    scene_cells(fluid->scene, fluid->scene->domain.cells, cells);
    self->grid = grid_make(cells, NULL, fluid->scene->dimensions);
    self->dye = grid_buffer(fluid->shapes->compute, self->grid, 3);
    return reset(fluid, error);
}

static void destroy(Fluid *fluid)
{
    compute_release(fluid->shapes->compute, &((SlabFluid *)fluid)->dye);
}

static bool step(Fluid *fluid, const FluidInput *input, Error *error)
{
    SlabFluid *self = (SlabFluid *)fluid;
    self->steps++;
    self->strokes += input->stroke_count;
    return upload_dye(fluid, error);
}

static void measure(Fluid *fluid, FluidStat wanted, FluidStats *stats)
{
    fluid_stats_set(stats, STAT_MAX_SPEED, slab_speed);
}

static bool read_dye(Fluid *fluid, FieldName name, Field *field, Error *error)
{
    if (name != FIELD_DYE) return REFUSE(error, "the slab has only dye");
    const int *cells = ((SlabFluid *)fluid)->grid.cells;
    *field = (Field){fluid->scene->dimensions, {cells[0], cells[1], cells[2]}, 3, NULL};
    if (!field_allocate(field, error)) return false;
    for (size_t i = 0; i < field_cell_count(field); i++) field->values[3 * i] = red_at(fluid, (int)(i % cells[0]));
    return true;
}

static FluidOutputs outputs(const Fluid *fluid)
{
    const SlabFluid *self = (const SlabFluid *)fluid;
    return (FluidOutputs){.gas.dye = {self->dye, self->grid}};
}

static void serialize(Fluid *fluid, Archive *archive)
{
    Error error;
    SERIALIZE(archive, "steps", ((SlabFluid *)fluid)->steps);
    if (!upload_dye(fluid, &error)) archive_fail(archive, &error);
}

static const FluidType slab_fluid = {.serves = serves,
                                     .size = sizeof(SlabFluid),
                                     .create = create,
                                     .destroy = destroy,
                                     .reset = reset,
                                     .step = step,
                                     .clock = read_clock,
                                     .measure = measure,
                                     .read_field = read_dye,
                                     .outputs = outputs,
                                     .serialize = serialize,
                                     .instability_cure = "it cannot"};

/* The linker takes this table in place of the one in src/sim/fluids/table.c. */
const FluidType *const fluid_types[] = {&slab_fluid,    &smoke_fluid, &levelset_fluid, &lbm_fluid, &sea_fluid,
                                        &coupled_fluid, NULL};

/* ---- The tests ---- */

#define SLAB_SCENE "[domain]\nsize = 1 0.5\ncells = 32\nseed = 6\n"

/* The mean x of the picture's red, as a share of its width. */
static double centre_of_red(Picture picture)
{
    double moment = 0, sum = 0;
    for (int i = 0; i < picture.width * picture.height; i++) {
        const int red = picture.rgba[4 * i] - picture.rgba[4 * i + 2];
        if (red < 40) continue;
        moment += red * (i % picture.width + 0.5);
        sum += red;
    }
    free(picture.rgba);
    assert_true(sum > 0);
    return moment / sum / picture.width;
}

static void it_draws_in_2d_and_3d(void **state)
{
    World *world = open_world(SLAB_SCENE, NULL, 0);
    run_steps(world, 16);
    assert_near(centre_of_red(draw_world(world, 128, 64, false)), 0.5 + slab_width / 2, 1.0 / 128);
    world_destroy(world);

    /* Seen from the front, the slab starts left of the middle, and ends as far right of it. */
    world = open_world(SLAB_SCENE, "domain.size=1 0.5 0.5;orbit.yaw=0;look.dye=20", 0);
    const double start = centre_of_red(draw_world(world, 128, 72, true));
    run_steps(world, 24);
    assert_between(start, 0.1, 0.45);
    assert_near(centre_of_red(draw_world(world, 128, 72, true)), 1 - start, 0.03);
    world_destroy(world);
}

static void it_plays_in_a_window_and_gets_strokes(void **state)
{
    scratch_file("slab.ini", SLAB_SCENE);
    open_player_as_given("slab.ini --size 128x64 --quality medium");
    for (int i = 0; i <= 3; i++) {
        const Uint32 type = i == 0 ? SDL_FINGERDOWN : i == 3 ? SDL_FINGERUP : SDL_FINGERMOTION;
        send_event(finger_event(type, 1, 0.3F + 0.1F * (float)i, 0.5F));
        frame();
    }
    const SlabFluid *slab = (const SlabFluid *)player.show.world->fluid;
    assert_ptr_equal(slab->base.type, &slab_fluid);
    assert_int_equal(slab->steps, 4);
    assert_between(slab->strokes, 2, 100);
    close_player();
}

static void bake(const char *command_line)
{
    char *line = strdup(command_line), *words[32] = {"undine"};
    int count = 1;
    for (char *rest = line; rest;) words[count++] = strsep(&rest, " ");
    Options given;
    Error error;
    assert_ok(options_parse(count, words, &given, &error) && command_bake(&given, &error), error);
    free(line);
}

static void it_bakes_and_resumes(void **state)
{
    scratch_file("slab.ini", SLAB_SCENE);
    assert_int_equal(chdir(scratch_path("")), 0);
    bake("bake slab.ini -o slab --fps 4 --fields dye --seconds 0.25");
    expect_run(0, "", "rm slab/dye_0001.npy");
    bake("bake slab.ini -o slab --fps 4 --fields dye --seconds 0.5 --resume");
    expect_run(0, "[16, 17, 18, 19, 20, 21, 22, 23]",
               "[ ! -e slab/dye_0001.npy ] && /usr/bin/python3 -c 'import numpy; "
               "print(list(numpy.load(\"slab/dye_0002.npy\").reshape(-1, 32, 3)[0, :, 0].nonzero()[0].tolist()))'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(it_draws_in_2d_and_3d),
                                       cmocka_unit_test(it_plays_in_a_window_and_gets_strokes),
                                       cmocka_unit_test(it_bakes_and_resumes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

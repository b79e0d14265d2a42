/* The grid solver in a checkpoint. Its fields are kept as they lie, with their ghosts. */
#include "sim/grid/smoke.h"

void smoke_serialize(Smoke *smoke, Archive *archive)
{
    Compute *compute = smoke->compute;
    const size_t plane = (size_t)smoke->grid.plane * sizeof(float);
    const bool is_liquid = smoke->scene->solver == SOLVER_LEVELSET;
    SERIALIZE(archive, "steps", smoke->steps);
    SERIALIZE(archive, "fastest", smoke->fastest);
    archive_serialize_flag(archive, "awaits_outline", &smoke->awaits_outline);
    archive_serialize_flag(archive, "has_dye", &smoke->has_dye);
    archive_serialize_flag(archive, "has_heat", &smoke->has_heat);
    smoke->mapping = (Mapping)archive_serialize_count(archive, "mapping", (int)smoke->mapping, MAPPED_BENT);
    const struct {
        const char *name;
        cl_mem *buffer;
        bool may_lack;
    } fields[] = {{"velocity", &smoke->velocity, false}, {"heat", &smoke->heat, false},
                  {"pressure", &smoke->pressure, false}, {"dye", &smoke->dye, false},
                  {"fuel", &smoke->fuel, true},          {"burnt", &smoke->burnt, true},
                  {"open", &smoke->open, true},          {"level", &smoke->level, !is_liquid},
                  {"room", &smoke->room, true},          {"levels", &smoke->solver.levels, false},
                  {"sums", &smoke->solver.sums, false}};
    for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) {
        compute_serialize(compute, archive, fields[i].name, fields[i].buffer, fields[i].may_lack ? plane : 0);
        archive_require(archive, fields[i].may_lack || *fields[i].buffer, fields[i].name);
    }
    archive_require(archive,
                    smoke->steps >= 0 && smoke->steps < INT64_MAX / 2 && !smoke->fuel == !smoke->burnt &&
                        !smoke->level == !is_liquid && !smoke->open == !smoke->shapes->obstacle_count &&
                        (smoke->room || !is_liquid || !smoke->open),
                    "grid");
    if (!archive_reads(archive)) return;
    smoke->obstacle_changes = smoke->shapes->obstacle_changes;
    for (size_t i = 0; i < sizeof smoke->links_are_fresh; i++) smoke->links_are_fresh[i] = false;
}

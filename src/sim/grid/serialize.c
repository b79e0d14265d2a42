#include "sim/grid/serialize.h"

#include <string.h>

#include "core/base/numbers.h"

void mac_grid_serialize(MacGrid *mac, SolverRecords *own, Archive *archive)
{
    const size_t plane = (size_t)mac->grid.plane * sizeof(float);
    SERIALIZE(archive, "steps", mac->steps);
    SERIALIZE(archive, "fastest", mac->speed_limit);
    archive_serialize_flag(archive, "awaits_outline", &mac->awaits_outline);
    archive_serialize_flag(archive, "has_dye", &mac->has_dye);
    archive_serialize_flag(archive, "has_heat", &own->has_heat);
    mac->traced = (TracedPath)archive_serialize_count(archive, "mapping", (int)mac->traced, TRACED_SECOND_ORDER);
    const struct {
        const char *name;
        cl_mem *buffer;
        bool is_optional;
    } fields[] = {{"velocity", &mac->velocity, false},  {"heat", &own->temperature, false},
                  {"pressure", &mac->pressure, false},  {"dye", &mac->dye, false},
                  {"fuel", &own->fuel, true},           {"burnt", &own->burnt, true},
                  {"open", &mac->apertures, true},      {"level", &own->phi, true},
                  {"room", &own->open_fractions, true}, {"levels", &mac->poisson.levels, false},
                  {"sums", &mac->poisson.sums, false}};
    for (int i = 0; i < COUNT_OF(fields); i++) {
        compute_serialize(mac->compute, archive, fields[i].name, fields[i].buffer, fields[i].is_optional ? plane : 0);
        archive_require(archive, fields[i].is_optional || *fields[i].buffer, fields[i].name);
    }
    archive_require(archive,
                    mac->steps >= 0 && mac->steps < INT64_MAX / 2 && !mac->apertures == !mac->shapes->obstacle_count,
                    "grid");
    if (!archive_reads(archive)) return;
    mac->obstacle_changes = mac->shapes->obstacle_changes;
    if (archive_is_good(archive)) mac_grid_find_anchors(mac, true);
    memset(mac->stencil_is_fresh, 0, sizeof mac->stencil_is_fresh);
}

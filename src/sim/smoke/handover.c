#include "sim/smoke/handover.h"

#include "core/scene/pigment.h"
#include "sim/grid/boundary.h"
#include "sim/grid/regrid.h"
#include "sim/smoke/projection.h"
#include "sim/smoke/wet_paint.h"

static void resample(MacGrid *to, const MacGrid *from, Quantity quantity, cl_mem to_field, cl_mem from_field,
                     double scale)
{
    /* The two may have different queues, and the ghost cells must be there before they are read. */
    boundary_apply(from, quantity, from_field);
    compute_wait(from->compute, "handing the fluid over");
    regrid_field(to, from, quantity, to_field, from_field, scale);
}

void smoke_take_over(Smoke *smoke, const Smoke *from)
{
    MacGrid *mac = &smoke->mac, source = from->mac;
    source.anchors = NULL; /* its obstacles are not those of the new scene */
    /* The picture moves on at the same speed: in heights of the domain for each second shown. */
    const DomainSettings *domain = &mac->scene->domain, *old_domain = &source.scene->domain;
    const double speed_ratio =
        domain->size.at[1] / old_domain->size.at[1] * old_domain->time_scale / domain->time_scale;
    resample(mac, &source, QUANTITY_VELOCITY, mac->velocity, source.velocity, speed_ratio);
    smoke_project(smoke, mac->scene->smoke.pressure_cycles, false);

    wet_paint_follow_scene(smoke);
    if (!source.has_dye || scene_has_pigment(mac->scene) != scene_has_pigment(source.scene)) return;
    resample(mac, &source, QUANTITY_DYE, mac->dye, source.dye, 1);
    if (smoke->coat && from->coat) resample(mac, &source, QUANTITY_DYE, smoke->coat, from->coat, 1);
    mac->has_dye = true;
    mac->dye_is_grey &= source.dye_is_grey;
}

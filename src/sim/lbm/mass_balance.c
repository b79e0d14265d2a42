#include "sim/lbm/mass_balance.h"

#include <string.h>

#include "core/base/numbers.h"
#include "sim/lbm/decomposition.h"
#include "sim/lbm/parameters.h"
#include "sim/shapes/probe.h"

static const char source[] = "kernels/sim/lbm/mass_balance.cl";

/* A wall that slides through the surface runs up a steady debt, since bounce-back carries liquid along it and none
 * past the waterline. An obstacle that the liquid cannot move settles that sooner: in four times the audit's delay. */
static const double brisk_refund_steps = 4 * REPORT_HORIZON;
static const double most_surface_refund = 0.1; /* for one cell in one audit */
static const double most_delta_rho = 0.12;     /* beside an obstacle; an impact may reach it */
static const double least_debt = 0.01;         /* cells; a dry obstacle keeps less than that */

static size_t bytes_of_audits(const LbmSolver *lbm)
{
    return (size_t)lbm->scene->obstacles.count * sizeof(int[AUDIT_SUMS][2]);
}

/* Returns what the obstacle owes, in cells. The starting pose cut cells too, and the fills took no notice of that. */
static double debt_of(const LbmSolver *lbm, const BoundaryState *state)
{
    return state->is_audited ? state->mass_balance / lbm_cell_mass(lbm) - (state->cut_volume - state->first_cut) : 0;
}

/* Gives the box of cells round the obstacle, within the walls. */
static void enclose(const LbmSolver *lbm, int index, int margin, int low[3], int high[3])
{
    Shape box = {0};
    memcpy(box.centre, lbm->shapes->obstacles[index].centre, sizeof box.centre);
    shape_half_extents(&lbm->shapes->obstacles[index], box.half_sides);
    lbm_cells_of_shape(lbm->scene, &lbm->tiles.bounds, box, margin, low, high);
}

/* Returns how many cells the largest layer across that box has. */
static double section_of(const LbmSolver *lbm, int index)
{
    int low[3], high[3];
    enclose(lbm, index, 0, low, high);
    double cells = 1, thinnest = INFINITY;
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
        const double side = max_int(high[axis] - low[axis], 1);
        cells *= side;
        thinnest = fmin(thinnest, side);
    }
    return cells / thinnest;
}

/* Whether the obstacle has too few wet cells beside it to settle with: none, or a sliver of one that has trapped
 * more than a layer of liquid. */
static bool is_stranded(const LbmSolver *lbm, int index)
{
    const BoundaryState *state = &lbm->boundaries.states[index];
    const double section = section_of(lbm, index);
    return state->wet_cells < (state->traps && debt_of(lbm, state) > section ? section / 2 : 1);
}

/* The box reaches from where the obstacle is to where it was last wet. */
static BalanceAudit audit_of(const LbmSolver *lbm, int index)
{
    const BoundaryState *state = &lbm->boundaries.states[index];
    BalanceAudit audit = {.number = index};
    enclose(lbm, index, BOUNDARY_MARGIN, audit.low, audit.high);
    for (int axis = 0; axis < 3 && state->is_audited && is_stranded(lbm, index); axis++) {
        audit.low[axis] = min_int(audit.low[axis], state->wet_low[axis]);
        audit.high[axis] = max_int(audit.high[axis], state->wet_high[axis]);
    }
    return audit;
}

static void note_liquid(const LbmSolver *lbm, const BalanceAudit *audit, Shape *liquid)
{
    Shape box = {0};
    for (int axis = 0; axis < min_int(lbm->dimensions, 3); axis++) {
        const double low = max_int(audit->low[axis], lbm->summary.liquid_low[axis]),
                     high = min_int(audit->high[axis], lbm->summary.liquid_high[axis]);
        if (low >= high) return;
        box.centre[axis] = (float)((low + high) / 2 * lbm->cell_size);
        box.half_sides[axis] = (float)((high - low) / 2 * lbm->cell_size);
    }
    *liquid = box;
}

const Shape *mass_balance_covered_box(const LbmSolver *lbm, int obstacle)
{
    const BoundaryState *state = &lbm->boundaries.states[obstacle];
    return debt_of(lbm, state) > 1 && (state->traps || state->wet_cells < 1) ? &state->last_liquid : NULL;
}

static bool any_is_marked(const LbmSolver *lbm)
{
    bool any = false;
    for (int i = 0; i < lbm->scene->obstacles.count; i++) any |= lbm->boundaries.states[i].is_marked;
    return any;
}

static cl_mem cleared_audits(LbmSolver *lbm)
{
    if (!lbm->boundaries.audits) lbm->boundaries.audits = compute_raw_buffer(lbm->compute, bytes_of_audits(lbm));
    compute_clear(lbm->compute, lbm->boundaries.audits);
    return lbm->boundaries.audits;
}

void mass_balance_audit(LbmSolver *lbm)
{
    cl_mem audits = cleared_audits(lbm);
    for (int i = 0; i < lbm->scene->obstacles.count; i++) {
        BoundaryState *state = &lbm->boundaries.states[i];
        if (!state->is_marked) continue;
        BalanceAudit audit = audit_of(lbm, i);
        memcpy(state->wet_low, audit.low, sizeof audit.low);
        memcpy(state->wet_high, audit.high, sizeof audit.high);
        if (state->wet_cells >= 1 || !state->is_audited) note_liquid(lbm, &audit, &state->last_liquid);
        const double debt = debt_of(lbm, state);
        const double share = debt * TILE_UPDATE_INTERVAL / REFUND_STEPS / fmax(state->surface_cells, 1);
        audit.is_dry = is_stranded(lbm, i) && fabs(debt) > least_debt;
        audit.refund = state->surface_cells > 0 ? (float)clamp(share, -most_surface_refund, most_surface_refund) : 0;
        TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, source), "audit_obstacle", lbm->shapes->store, audit,
                     (float)lbm->cell_size, audits);
        state->audit_is_due = true;
    }
    readback_start(&lbm->boundaries.audit_read, lbm->compute, audits, bytes_of_audits(lbm));
}

static double sum_of(const int sum[2])
{
    return sum[0] + sum[1] / (double)TALLY_UNIT;
}

/* Ends the read that is under way, if any. Nothing acts on its sums yet, so this may come at any time. */
static void finish_read(LbmSolver *lbm)
{
    MovingBoundaries *boundaries = &lbm->boundaries;
    int all[MAX_OBSTACLES][AUDIT_SUMS][2];
    if (!readback_is_pending(&boundaries->audit_read)) return;
    if (!readback_finish(&boundaries->audit_read, lbm->compute, all)) memset(all, 0, bytes_of_audits(lbm));
    communicator_merge(lbm->tiles.communicator, all, bytes_of_audits(lbm), MERGE_SUMS);
    for (int i = 0; i < lbm->scene->obstacles.count; i++)
        for (int k = 0; k < AUDIT_SUMS; k++) boundaries->states[i].late_audit[k] = sum_of(all[i][k]);
}

/* Sealed liquid shows as a mean pressure that neither weight nor flow explains, and covered liquid as a debt of over
 * half a layer of cells. A floating body has too little force for either. */
static bool traps_liquid(const LbmSolver *lbm, int index, double delta_rho)
{
    const BoundaryState *state = &lbm->boundaries.states[index];
    const double debt = fabs(debt_of(lbm, state)), section = section_of(lbm, index);
    const double sealed = lbm_sealed_delta_rho(lbm);
    if (part_floats(&lbm->scene->obstacles.at[index])) return false;
    if (state->traps) return debt > 0.02 * section || fabs(delta_rho) > 0.8 * sealed;
    return debt > 0.5 * section || fabs(delta_rho) > sealed + 1.5 * lbm->summary.speed * lbm->summary.speed;
}

/* No wall lies more than half a cell from a face, so the first cut ends as the obstacle dries. */
static double bounded_cut(double first_cut, double wet_faces)
{
    return clamp(first_cut, -wet_faces / 2, wet_faces / 2);
}

void mass_balance_settle(LbmSolver *lbm)
{
    finish_read(lbm);
    for (int i = 0; i < lbm->scene->obstacles.count; i++) {
        BoundaryState *state = &lbm->boundaries.states[i];
        if (!state->audit_is_due) continue;
        const double *sums = state->late_audit, faces = sums[AUDIT_WET_FACES];
        state->mass_balance -= sums[AUDIT_REFUNDED] * lbm_cell_mass(lbm);
        state->cut_volume = sums[AUDIT_CUT_VOLUME];
        if (!state->is_audited) state->first_cut = state->cut_volume - state->mass_balance / lbm_cell_mass(lbm);
        state->first_cut = bounded_cut(state->first_cut, faces);
        state->surface_cells = sums[AUDIT_SURFACE];
        state->is_audited = true;
        state->traps = traps_liquid(lbm, i, sums[AUDIT_DELTA_RHO] / fmax(faces, section_of(lbm, i) / 8));
        state->audit_is_due = false;
        memset(state->late_audit, 0, sizeof state->late_audit);
    }
}

void mass_balance_instruct(const LbmSolver *lbm, MovingBoundary *boundary)
{
    const BoundaryState *state = &lbm->boundaries.states[boundary->number];
    const double debt = debt_of(lbm, state);
    const bool may_seed = mass_balance_covered_box(lbm, boundary->number) != NULL;
    const bool is_brisk = !boundary->measures_force && !state->traps;
    boundary->refund = (float)(debt / (is_brisk ? brisk_refund_steps : REFUND_STEPS));
    boundary->most_delta_rho = (float)(state->traps ? fmin(lbm_sealed_delta_rho(lbm), most_delta_rho) : most_delta_rho);
    boundary->cavitates = state->traps;
    boundary->seed_fill = may_seed ? (float)fmin(debt / (2 * section_of(lbm, boundary->number)), 0.5) : 0;
}

BalanceParts mass_balance_parts(LbmSolver *lbm, const double *pending)
{
    BalanceParts parts = {0};
    if (!any_is_marked(lbm)) return parts;
    int all[MAX_OBSTACLES][AUDIT_SUMS][2] = {0};
    finish_read(lbm);
    cl_mem audits = cleared_audits(lbm);
    for (int i = 0; i < lbm->scene->obstacles.count; i++)
        if (lbm->boundaries.states[i].is_marked)
            HALO_LAUNCH(&lbm->tiles, 0, planes_from(PLANE_STATE, 1), lbm_program(lbm, source), "audit_obstacle",
                        lbm->shapes->store, audit_of(lbm, i), (float)lbm->cell_size, audits);
    compute_read(lbm->compute, audits, 0, bytes_of_audits(lbm), all);
    communicator_merge(lbm->tiles.communicator, all, bytes_of_audits(lbm), MERGE_SUMS);
    const double cell_mass = lbm_cell_mass(lbm);
    for (int i = 0; i < lbm->scene->obstacles.count; i++) {
        const BoundaryState *state = &lbm->boundaries.states[i];
        const double balance = state->mass_balance / cell_mass + pending[i] - state->late_audit[AUDIT_REFUNDED];
        const double volume = sum_of(all[i][AUDIT_CUT_VOLUME]),
                     first = state->is_audited ? state->first_cut : volume - balance;
        const double cut = volume - bounded_cut(first, sum_of(all[i][AUDIT_WET_FACES]));
        parts.cut += cut * cell_mass;
        *(state->traps ? &parts.trapped : &parts.held) += (balance - cut) * cell_mass;
    }
    return parts;
}

void mass_balance_warm_up(LbmSolver *lbm)
{
    if (lbm->scene->obstacles.count)
        TILES_LAUNCH(&lbm->tiles, lbm_program(lbm, source), "audit_obstacle", lbm->shapes->store, audit_of(lbm, 0),
                     (float)lbm->cell_size, cleared_audits(lbm));
}

void mass_balance_release(LbmSolver *lbm)
{
    readback_cancel(&lbm->boundaries.audit_read);
    compute_release(lbm->compute, &lbm->boundaries.audits);
}

void mass_balance_serialize(LbmSolver *lbm, Archive *archive)
{
    finish_read(lbm);
    for (int i = 0; i < lbm->scene->obstacles.count && archive_version(archive) >= 4; i++) {
        BoundaryState *state = &lbm->boundaries.states[i];
        archive_serialize_flag(archive, "is_audited", &state->is_audited);
        archive_serialize_flag(archive, "audit_is_due", &state->audit_is_due);
        archive_serialize_flag(archive, "traps", &state->traps);
        SERIALIZE(archive, "cut_volume", state->cut_volume);
        SERIALIZE(archive, "first_cut", state->first_cut);
        SERIALIZE(archive, "surface_cells", state->surface_cells);
        SERIALIZE(archive, "wet_low", state->wet_low);
        SERIALIZE(archive, "wet_high", state->wet_high);
        SERIALIZE(archive, "last_liquid.centre", state->last_liquid.centre);
        SERIALIZE(archive, "last_liquid.half_sides", state->last_liquid.half_sides);
        SERIALIZE(archive, "late_audit", state->late_audit);
    }
}

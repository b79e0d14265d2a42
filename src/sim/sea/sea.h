/* The sea: waves on a height field, alone or round a region of 3D liquid (Thürey 2007, 10.1). The dispersive scheme
 * is described in kernels/sim/sea/modes.cl, and that for the shallow water equations in step.cl. */
#pragma once

#include "core/compute/grid.h"
#include "kernels/sim/sea/sea.h"
#include "sim/lbm/lbm.h"

/* The cells from `low` up to but not including `high`, along x and z. */
typedef struct {
    int low[2], high[2];
} SeaWindow;

typedef struct {
    Compute *compute;
    const Scene *scene; /* the owner's, as are the shapes */
    const SeaSettings *settings;
    const Shapes *shapes;
    Grid grid;
    SeaPlace position;
    double time_step, wave_speed; /* s, m/s */
    int64_t steps, obstacle_changes;
    cl_mem newer, older, land, limited;

    /* With dispersion. */
    bool disperses; /* as the scene says, except that a checkpoint from before version 5 goes on as shallow water */
    SeaModes modes;
    int noisy_steps;               /* for how many more steps a bulk viscosity damps sound */
    cl_mem heads, shear_potential; /* the second only round a region: see the kernel track_shear */

    /* With a 3D region. */
    Grid columns;
    cl_mem targets, sums; /* planes over `columns`: the sea's state for the liquid, and the liquid's for the sea */
    int corner[2];        /* the region's first column, along x and z */
} Sea;

Sea *sea_create(const Shapes *shapes, Error *error);
void sea_destroy(Sea *sea);
void sea_reset(Sea *sea);
void sea_serialize(Sea *sea, Archive *archive);
void sea_step(Sea *sea);
/* Steps a sea round a region, whose columns have been summed. */
void sea_step_round(Sea *sea, const Region *region);
SeaParameters sea_parameters(const Sea *sea);

/* impulses.c. One impulse, which makes a dent of about this depth. The position is x and z, and all is in metres. */
void sea_dent(Sea *sea, const double position[2], double radius, double depth);
/* Lets the next step's rain fall, and returns the count of drops. */
int sea_rain(Sea *sea);

/* dispersion.c. The first is the part of sea_step that takes `older` to `newer`. */
void sea_step_modes(Sea *sea, const Region *region);
/* Call this when land moves or a camera pushes. Both act cell by cell, and so make sound that would show as ripples. */
void sea_damp_sound(Sea *sea);
/* Brings the pressure into balance with an elevation that was just set, which would otherwise ring with sound. */
void sea_settle_heads(Sea *sea);

/* See FluidType.flag_faults. Its limits keep the sea finite. */
void sea_flag_faults(Sea *sea, cl_mem faults);
/* These wait for the device. The first tells whether the flow has ever been clamped to the model's limits. */
bool sea_was_limited(Sea *sea);
/* Counts the cell updates in which it was, up to MOST_SEA_CLAMPS. Waits for the device. */
int sea_clamped(Sea *sea);
typedef struct {
    double volume, level, max_speed; /* m³; the mean height in m; m/s */
} SeaTotals;
SeaTotals sea_totals(Sea *sea);
/* Reads FIELD_HEIGHT or FIELD_CURRENT, indexed [z][x]. */
bool sea_read_field(Sea *sea, FieldName name, Field *field, Error *error);

/* coupling.c. Call this before each step of the liquid. It moves the region, and steps the sea past the liquid's
 * time. */
void sea_lead_region(Sea *sea, LbmSolver *lbm);
/* Relaxes `newer` toward the summed columns. */
void sea_blend_toward_liquid(Sea *sea, Region region);
/* Gives the displacement along x and z, in metres, of the obstacle that the region follows. */
void sea_region_displacement(const Sea *sea, double displacement[2]);
/* Gives the region's low and high corner along x and z, in metres. */
void sea_region_box(const Sea *sea, double box[2][2]);

static inline Program *sea_program(const Sea *sea, const char *path)
{
    return program_get(sea->compute, path, 3);
}

static inline Extent sea_window_extent(SeaWindow window)
{
    return (Extent){window.high[0] - window.low[0], window.high[1] - window.low[1], 1};
}

static inline double sea_time(const Sea *sea)
{
    return (double)sea->steps * sea->time_step;
}

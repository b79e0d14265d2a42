/* The interface of a fluid solver. The world, the renderer, the exporters and the API see a solver only through this.
 *
 * To add one, follow "A solver" in docs/architecture.md. tests/sim/fluids/test_sixth_fluid.c is the smallest example.
 */
#pragma once

#include "core/base/field.h"
#include "core/base/mesh.h"
#include "core/scene/capabilities.h"
#include "kernels/core/scene/block.h"
#include "sim/fluid_outputs.h"
#include "sim/shapes/shapes.h"
#include "sim/stroke.h"
#include "sim/vision/portrait.h"

typedef struct Control Control;   /* sim/control/control.h */
typedef struct MeshCopy MeshCopy; /* sim/surface/copy.h */
typedef struct Surface Surface;   /* sim/surface/surface.h */
typedef struct FluidType FluidType;

/* The first member of each solver's own struct. All three pointers outlive the fluid. */
typedef struct {
    const FluidType *type;
    Shapes *shapes;     /* obstacles and sources, already moved for the coming step; and the device */
    const Scene *scene; /* live parameters are read from it at each step */
} Fluid;

enum { LOCAL_CAMERA, REMOTE_CAMERA, CAMERAS };

/* All that acts on the fluid in one step, beyond its scene. */
typedef struct {
    const Stroke *strokes; /* brushes, drops and pours */
    int stroke_count;
    const CameraInput *cameras; /* CAMERAS of them */
    const Portrait *portrait;   /* of the local camera's visitors */
    Control *controls;          /* one for each [control] section */
} FluidInput;

typedef struct {
    double time;      /* simulated seconds since the start */
    double time_step; /* of the next step */
} FluidClock;

/* In SI units, and in 2D for a metre of depth. undine_world_measure describes each. */
typedef enum {
    STAT_MAX_SPEED, /* NaN once the fluid is no longer finite */
    STAT_MASS,
    STAT_VOLUME,
    STAT_MASS_ENTERED,
    STAT_MASS_LEFT,
    STAT_MASS_HELD,
    STAT_MASS_TRAPPED,
    STAT_LIQUID_UPDATES,
    STAT_CLAMPED,
    STAT_SEA_LEVEL,
    STAT_SEA_LIMITED,
    STAT_BULK_SPEED, /* for benchmarks: the greatest speed, without isolated and nearly empty cells */
    STATS
} FluidStat;

typedef struct {
    double values[STATS];
    bool is_known[STATS];
} FluidStats;

static inline void fluid_stats_set(FluidStats *stats, FluidStat stat, double value)
{
    stats->values[stat] = value;
    stats->is_known[stat] = true;
}

struct FluidType {
    /* ---- Required ---- */

    /* Whether a scene asks for this solver. The first in the table that says so runs it. */
    bool (*serves)(const Scene *scene);
    /* The size of its own struct. The world allocates that as zeros, and fills in the Fluid at its start. */
    size_t size;
    /* Sets up the scene's starting state. `destroy` is called after a failure too. */
    bool (*create)(Fluid *fluid, Error *error);
    void (*destroy)(Fluid *fluid);
    /* Back to the starting state, at time 0. */
    bool (*reset)(Fluid *fluid, Error *error);
    /* Queues one step on the device, and need not wait for it. */
    bool (*step)(Fluid *fluid, const FluidInput *input, Error *error);
    FluidClock (*clock)(const Fluid *fluid);
    /* Sets `wanted` if the fluid has it, and any others that come at no cost. Every fluid has STAT_MAX_SPEED. */
    void (*measure)(Fluid *fluid, FluidStat wanted, FluidStats *stats);
    /* At cell centres, in SI units. It refuses a field that the fluid lacks. */
    bool (*read_field)(Fluid *fluid, FieldName name, Field *field, Error *error);
    FluidOutputs (*outputs)(const Fluid *fluid);
    /* Writes or reads all that later steps depend on. The shapes have been serialized before. */
    void (*serialize)(Fluid *fluid, Archive *archive);
    /* What the user should change when the fluid stops being finite. */
    const char *instability_cure;

    /* ---- Optional: NULL where it does not apply ---- */

    /* Queues kernels that set the ints of kernels/sim/faults.h in a buffer of zeros, and does not wait. Without it,
     * each check for NaN waits for STAT_MAX_SPEED. */
    void (*flag_faults)(Fluid *fluid, cl_mem faults);
    /* Moves the fluid onto the grid that the scene has by now. A refusal leaves it as it was. */
    bool (*regrid)(Fluid *fluid, Error *error);
    /* Makes a new fluid go on with the state of another of its type, which has another scene. */
    void (*take_over)(Fluid *fluid, const Fluid *from);
    /* Runs the kernels that a first step does not, so that none is compiled later. A reset follows. */
    bool (*warm_up)(Fluid *fluid, Error *error);
    /* Fails while the fluid wants more memory than it may have. It can go on. */
    bool (*check_memory)(const Fluid *fluid, Error *error);
    /* What is odd about the new fluid, though it runs; or NULL. */
    const char *(*warning)(Fluid *fluid);
    /* A dense copy of the box of `cells` cells from `low`, which may reach beyond the domain: floats indexed
     * [z][y][x][channel], with four channels. The buffer lasts until the next call. Required of a liquid. */
    cl_mem (*read_block)(Fluid *fluid, BlockContent content, const int low[3], const int cells[3]);
    /* As read_field, for `count` layers along z, so that a huge domain need not fit in memory. */
    bool (*read_layers)(Fluid *fluid, FieldName name, int first, int count, Field *field, Error *error);
    /* What meshes the 3D liquid. It is the fluid's own, and lasts until the next change of grid. */
    Surface *(*surface)(Fluid *fluid, Error *error);
    /* For the ripples of a 3D liquid: writes the topmost surface of each column, as kernels/sim/ripples/ripples.h has
     * it, with speeds in this unit. */
    void (*read_columns)(Fluid *fluid, cl_mem columns, double unit_speed);
    /* Whether nothing disturbs that surface. It must not wait for the device. */
    bool (*is_calm)(const Fluid *fluid);
    /* The height map as triangles, stitched to the 3D liquid's surface unless that is NULL. The caller frees the copy,
     * after a failure too. */
    bool (*mesh_height_map)(Fluid *fluid, const Mesh *region, MeshCopy *copy, Error *error);
    /* How far along x and z the part of the fluid that is worth looking at has moved, in m. The view follows it. */
    void (*focus_offset)(const Fluid *fluid, double offset[2]);
    /* For `undine check`; see world_estimate_cost. */
    void (*estimate_cost)(const Scene *scene, double *steps_per_second, double *liquid_cells);
};

/* The volume of each connected body of liquid; kernels/sim/levelset/volume.cl has the method.
 *
 * Advection and reinitialisation do not conserve volume. So the cells hold shares of a target volume, which only
 * sources, sinks and open walls change, and with `keep_volume` each step moves each body's surface toward its own. */
#pragma once

#include "sim/levelset/state.h"

/* Whether liquid that is too thin for φ flies on as drops. They take its shares, so it needs `keep_volume`. */
static inline bool levelset_sheds_thin_water(const Scene *scene)
{
    return scene->spray.thin_water && scene->smoke.keep_volume;
}

/* How many units of a share make a cell. */
float volume_unit(const MacGrid *mac);

/* Makes the liquid's present volume its target. */
void volume_reset(LevelSet *liquid);

/* After φ is advected. Leaves the components in `scratch`, and does not fill the ghosts. */
void volume_restore(LevelSet *liquid);

/* Gives `to` the target volume of `from`, where that has it. Spoils the shares of `from`, and waits for the device. */
void volume_regrid(LevelSet *to, LevelSet *from);

/* Checkpoints before version 4 hold one target for all the liquid. This deals it out, and waits for the device. */
void volume_adopt_total(LevelSet *liquid);

/* The volume that φ encloses, and the sum of the shares. They are in m³, in 2D for a metre of depth, and each waits for
 * the device. */
double volume_measure(LevelSet *liquid);
double volume_measure_target(LevelSet *liquid);

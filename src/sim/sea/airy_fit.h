/* Fits the sea's vertical modes to Airy's dispersion relation ω² = g k tanh(k h). */
#pragma once

#include "kernels/sim/sea/sea.h"

/* `depth` is in cells, and `gravity` is g h in cells² per step². It takes as few modes as serve: none if the sea is
 * shallower than about half a cell, where no wave that the grid resolves disperses. */
SeaModes airy_fit(double depth, double gravity);

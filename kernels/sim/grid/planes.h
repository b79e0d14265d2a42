/* The planes of the optional fields that sources paint and the grid makes room for. Shared by host and kernels. */
#pragma once

/* Fire: K above ambient, fuel, and the fuel that is alight. */
enum { FIRE_TEMPERATURE, FIRE_FUEL, FIRE_FLAME };
/* Paint: its thickness, which is 1 where it just hides the ground; its water; and how its flakes face the light, from
 * -1 to 1. The dye then holds K/S times the thickness. */
enum { COAT_THICKNESS, COAT_WATER, COAT_SHEEN };

/* On the velocity's grid: two sets of three offsets from a cell to its coordinates in the noise, and the noise's
 * amplitude. All are in cells. */
enum { NOISE_SETS = 2, EDDY_AMPLITUDE = 3 * NOISE_SETS, EDDY_PLANES };

/* Colours as pigments, for the host, the kernels and the shaders. By the theory of Kubelka and Munk (1931), paint that
 * hides its ground reflects R in each band of the spectrum, where
 *
 *   K/S = (1 - R)² / 2R,    R = 1 + K/S - sqrt((K/S)² + 2 K/S)
 *
 * and the ratio of absorption to scattering, K/S, of a mixture is the weighted mean of its pigments'.
 *
 * There are three bands. As in real pigments they overlap: blue reflects some green, so with yellow it leaves green.
 * And no pigment is wholly black or white. The three constants were fitted to a dozen mixtures as painters know them.
 * The map from colours to bands has an inverse, so a colour that is not mixed comes back as it was given. */
#pragma once

#define BAND_OVERLAP 0.15F
#define DARKEST_BAND 0.11F
#define BAND_RANGE 0.85F

/* A band lies mostly in one linear channel, and partly in the next. Blue is its own next. The macros serve floats and
 * vectors alike. */
#define BAND_OF(channel, next) (DARKEST_BAND + BAND_RANGE * ((channel) + BAND_OVERLAP * ((next) - (channel))))
#define BLUE_OF(band) (((band)-DARKEST_BAND) * (1.0F / BAND_RANGE))
#define CHANNEL_OF(band, next) ((BLUE_OF(band) - BAND_OVERLAP * (next)) * (1.0F / (1.0F - BAND_OVERLAP)))
#define ABSORPTION_OF(band) ((1.0F - (band)) * (1.0F - (band)) / (2.0F * (band)))
#define REFLECTANCE_OF(absorption, square_root) (1.0F + (absorption)-square_root((absorption) * ((absorption) + 2.0F)))

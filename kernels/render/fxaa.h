/* What the kernel and the shader of FXAA agree on. */
#pragma once

/* The least for an edge: the sum of luma's steps along x and y, where white's luma is 1020. */
#define FXAA_CONTRAST 84
#define FXAA_REACH 22  /* the farthest tap, in 16ths of a pixel */
#define FXAA_BORDER 2  /* pixels that are left alone, so that no tap lies outside */
#define FXAA_MARGIN 16 /* spare pixels, since whole vectors are loaded */

/* What the four channels of a dense copy of the water hold. Where there is no water, all are 0. */
#pragma once

typedef enum {
    WINDOW_LOOK, /* red, green and blue of the dye; then the fill. A solid beside water takes its neighbours' values */
    WINDOW_FLOW, /* velocity along x, y and z in m/s; then pressure in Pa above the air's */
    WINDOW_DYE,  /* as WINDOW_LOOK, but 0 in solids */
} WindowContent;

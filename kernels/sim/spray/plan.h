/* The particles that one cell of a liquid is to give off: an int with a byte for the count of each kind. */
#pragma once

enum { PLAN_PARCELS = 0, PLAN_DROPS = 8, PLAN_MIST = 16, PLAN_BUBBLES = 24 }; /* the bytes' shifts */
enum { MOST_PARCELS = 12, MOST_DROPS = 12, MOST_WHITEWATER = 100 };

#define PLANNED(plan, shift) ((plan) >> (shift)&255)

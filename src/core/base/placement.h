/* Places that are given by the domain's edges and by shares of its sides, such as "10% bottom  right-5cm 50%+0.1".
 * They are kept in a Numbers, whose `at` is in metres once placement_apply has seen the domain. */
#pragma once

#include "core/base/number_text.h"

/* The first `coordinates` numbers run along x, y and z in turn. Any others are lengths, such as a radius, whose shares
 * are of the domain's shortest side. */
typedef struct {
    int count, coordinates, dimensions;
} PlacementForm;

/* Whether the text holds a share or an edge's name. */
bool placement_is_meant(const char *text);
bool placement_read(const char *text, PlacementForm form, Numbers *numbers, Error *error);
/* Prints what reads back to the same numbers. */
void placement_print(Text *text, const Numbers *numbers, PlacementForm form);

/* Moves each number that has a share to its place in a domain with these sides. */
void placement_apply(Numbers *numbers, PlacementForm form, const double sides[3]);

static inline bool placement_has_shares(const Numbers *numbers)
{
    for (int i = 0; i < numbers->count; i++)
        if (numbers->percents[i] != 0) return true;
    return false;
}

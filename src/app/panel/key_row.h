/* The controls of one scene key, made from its type, unit and range. A press on its name opens a drawer with more of
 * them. */
#pragma once

#include "app/panel/panel_state.h"

/* Lays out the row of one key, and its drawer if that is open. */
void key_row(Panel *panel, Address address);

/* Where the network looks. It is made for people who fill its input, so it looks closer at small ones. */
#pragma once

#include "io/finder/figures.h"
#include "io/neural/network.h"

/* All zeros looks at the whole picture. */
typedef struct {
    CellBox box;
} Attention;

/* Moves the box only when the figures near its sides, or fill little of it: each move stirs the network's output. */
void attention_follow(Attention *attention, CellBox figures, int width, int height);

bool attention_is_close(const Attention *attention, int width, int height);

/* For a picture of these pixels, `shrink` along a cell, that is upright after so many clockwise quarter turns. */
InputWindow attention_window(const Attention *attention, int width, int height, int shrink, int quarter_turns);

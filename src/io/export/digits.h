/* Numbers as text, quickly. Each function writes at `to`, and gives the place after what it wrote. */
#pragma once

#include "core/base/mesh.h"

enum { LONGEST_NUMBER = 24 }; /* bytes, with what parts it from the next */

typedef struct {
    int decimals;
    double scale; /* 10 to that power */
} Precision;

typedef struct {
    Precision positions, normals, velocities, wholes;
} Precisions;

/* Places get as many digits as a float has, and velocities six, both counted from the largest. */
Precisions precisions_for(const Mesh *mesh);

char *put_number(char *to, double number, Precision precision);
char *put_triple(char *to, const float numbers[3], char between, Precision precision);

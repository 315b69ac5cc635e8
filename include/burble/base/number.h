/* Numbers as Fortran programs write them and people type them. */
#ifndef BURBLE_BASE_NUMBER_H
#define BURBLE_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Reads exactly `length` characters, such as 12, -.5, 1.3e6, 1.3D6 or 0.25-101. False for anything
 * else, and for NaN, infinity and overflow. */
bool number_parse(const char *text, size_t length, double *value);

typedef struct {
    char text[32];
} NumberText;

/* A short spelling that reads back to the same bits. */
NumberText number_format(double value);

#endif

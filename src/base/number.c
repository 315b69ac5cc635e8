#include "burble/base/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 400 };

static const char *after_digits(const char *at, const char *end)
{
    while (at < end && *at >= '0' && *at <= '9')
        at++;
    return at;
}

static const char *after_one_of(const char *characters, const char *at, const char *end)
{
    return at < end && *at && strchr(characters, *at) ? at + 1 : at;
}

bool number_parse(const char *text, size_t length, double *value)
{
    if (length > LONGEST_NUMBER) return false;
    const char *end = text + length;
    const char *whole = after_one_of("+-", text, end);
    const char *point = after_digits(whole, end);
    const char *fraction = after_one_of(".", point, end);
    const char *letter = after_digits(fraction, end);
    if (point == whole && letter == fraction) return false;

    char standard[LONGEST_NUMBER + 2];
    size_t used = (size_t)(letter - text);
    memcpy(standard, text, used);
    if (letter < end) {
        const char *exponent = after_one_of("eEdDqQ", letter, end);
        const char *digits = after_one_of("+-", exponent, end);
        if (digits == end || after_digits(digits, end) != end) return false;
        /* Fortran drops the E of a three-digit exponent, but keeps the decimal point: 10-5 is a
         * typo. */
        if (exponent == letter && fraction == point) return false;
        standard[used++] = 'e';
        memcpy(standard + used, exponent, (size_t)(end - exponent));
        used += (size_t)(end - exponent);
    }
    standard[used] = '\0';
    *value = strtod(standard, NULL);
    return isfinite(*value);
}

NumberText number_format(double value)
{
    NumberText number;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value) break;
    }
    return number;
}

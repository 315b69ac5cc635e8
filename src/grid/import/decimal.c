#include "burble/grid/import/decimal.h"

#include <float.h>
#include <stdint.h>
#include <stdlib.h>

#include "burble/base/number.h"

enum { MAX_DIGITS = 19, LARGEST_POWER = 27, MAX_EXPONENT_DIGITS = 4 };

/* The value is mantissa * 10^exponent, provided that there are at most MAX_DIGITS digits. */
typedef struct {
    uint64_t mantissa;
    int digits, exponent;
} Decimal;

static const char *read_digits(const char *at, const char *end, Decimal *decimal)
{
    for (; at < end && *at >= '0' && *at <= '9'; at++) {
        decimal->mantissa = 10 * decimal->mantissa + (uint64_t)(*at - '0');
        decimal->digits += decimal->mantissa != 0;
    }
    return at;
}

static const char *after_sign(const char *at, const char *end)
{
    return at < end && (*at == '-' || *at == '+') ? at + 1 : at;
}

static bool read_plain_number(const char *text, const char *end, Decimal *decimal)
{
    const char *whole = after_sign(text, end);
    const char *point = read_digits(whole, end, decimal);
    const char *fraction = point < end && *point == '.' ? point + 1 : point;
    const char *letter = read_digits(fraction, end, decimal);
    if (point == whole && letter == fraction) return false;
    decimal->exponent = -(int)(letter - fraction);
    if (letter == end) return true;
    if (*letter != 'e' && *letter != 'E' && *letter != 'd' && *letter != 'D') return false;
    const char *digits = after_sign(letter + 1, end);
    Decimal power = {0};
    if (digits == end || end - digits > MAX_EXPONENT_DIGITS ||
        read_digits(digits, end, &power) != end)
        return false;
    decimal->exponent += letter[1] == '-' ? -(int)power.mantissa : (int)power.mantissa;
    return true;
}

/* Clinger's fast path, in extended precision: both factors are exact, so their product is rounded
 * once. Rounding that to a double is right too, unless it fell exactly between two doubles. */
static bool convert(Decimal decimal, double *value)
{
    static const long double powers[LARGEST_POWER + 1] = {
        1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,
        1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
        1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};
    const bool is_extended = LDBL_MANT_DIG >= 64;
    if (!is_extended || decimal.digits > MAX_DIGITS || abs(decimal.exponent) > LARGEST_POWER)
        return false;
    const long double mantissa = (long double)decimal.mantissa;
    const long double wide = decimal.exponent < 0 ? mantissa / powers[-decimal.exponent]
                                                  : mantissa * powers[decimal.exponent];
    *value = (double)wide;
    const long double mirrored = wide + (wide - *value);
    return wide == *value || (double)mirrored != mirrored;
}

bool decimal_parse(const char *text, size_t length, double *value, int *digits)
{
    Decimal decimal = {0};
    const bool is_plain = read_plain_number(text, text + length, &decimal);
    *digits = decimal.digits;
    if (!is_plain || !convert(decimal, value)) return number_parse(text, length, value);
    if (*text == '-') *value = -*value;
    return true;
}

/* Compiled, and never run. A compiler that takes a liberty with floating point folds a condition
 * here to false, and the text of that line is then missing from what it writes. */
volatile double input;
const char *volatile output;

static unsigned long long bits_of(double value)
{
    const union {
        double value;
        unsigned long long bits;
    } both = {value};
    return both.bits;
}

int main(void)
{
    const double x = input, large = 0x1.8p52;
    if (__builtin_isnan(x)) output = "burble keeps NaN";
    if (__builtin_isinf(x)) output = "burble keeps infinity";
    if (bits_of((x + large) - large) != bits_of(x)) output = "burble keeps the order of sums";
    if (sizeof 0.1 == sizeof(double)) output = "burble keeps double constants";
    return 0;
}

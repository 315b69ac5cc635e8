#include "burble/base/spelling.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 64, SHORTEST_STEM = 3 };

static int min_int(int a, int b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* The optimal string alignment distance, by Wagner and Fischer's table. */
int spelling_distance(const char *a, const char *b)
{
    const int rows = (int)strnlen(a, LONGEST_WORD), columns = (int)strnlen(b, LONGEST_WORD);
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= rows; i++)
        cost[i][0] = i;
    for (int j = 0; j <= columns; j++)
        cost[0][j] = j;
    for (int i = 1; i <= rows; i++)
        for (int j = 1; j <= columns; j++) {
            const int replaced = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);
            cost[i][j] = min_int(replaced, min_int(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = min_int(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

/* "temp" and "mach_number" are far from their keys by edits, but plain to a reader. */
static bool share_a_stem(const char *a, const char *b)
{
    const int length = min_int((int)strnlen(a, LONGEST_WORD), (int)strnlen(b, LONGEST_WORD));
    return length >= SHORTEST_STEM && strncasecmp(a, b, (size_t)length) == 0;
}

void spelling_consider(Spelling *spelling, const char *candidate)
{
    int cost = spelling_distance(spelling->typed, candidate);
    if (share_a_stem(spelling->typed, candidate)) cost = min_int(cost, 2);
    if (spelling->nearest && cost >= spelling->cost) return;
    spelling->nearest = candidate;
    spelling->cost = cost;
}

bool spelling_is_close(const Spelling *spelling)
{
    return spelling->nearest &&
           spelling->cost <= 1 + (int)strnlen(spelling->typed, LONGEST_WORD) / 3;
}

#include "burble/base/header.h"

#include <ctype.h>
#include <string.h>

static void keep_letters(char *name, const char *at, size_t length)
{
    size_t kept = 0;
    for (size_t n = 0; n < length && kept < LONGEST_HEADER_NAME && !strchr("([", at[n]); n++)
        if (isalpha((unsigned char)at[n])) name[kept++] = (char)tolower((unsigned char)at[n]);
}

/* Names may hold blanks if something else separates them. */
Header header_split(const char *line)
{
    Header header = {0};
    const char *at = line + strspn(line, " \t#!%"), *end = at + strcspn(at, "\n");
    const char *separators = at + strcspn(at, ",;|\t\n") < end ? ",;|\t\n" : " \n";
    while (at < end && header.count < MAX_HEADER_NAMES) {
        const size_t length = strcspn(at, separators), blanks = strspn(at, " \"'");
        if (blanks < length && !strchr("([", at[blanks]))
            keep_letters(header.names[header.count++], at, length);
        at += length + (at + length < end);
    }
    return header;
}

bool header_name_is_one_of(const char *name, const char *const *words, int count)
{
    for (int n = 0; n < count; n++)
        if (strcmp(name, words[n]) == 0) return true;
    return false;
}

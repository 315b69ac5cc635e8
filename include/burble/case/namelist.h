/* The syntax of Fortran namelist input. It knows nothing of which groups and keys exist. */
#ifndef BURBLE_CASE_NAMELIST_H
#define BURBLE_CASE_NAMELIST_H

#include <stdbool.h>

#include "burble/base/error.h"

enum {
    NAMELIST_MAX_VALUES = 64,    /* of one assignment */
    NAMELIST_MAX_ITEMS = 2000000 /* groups, keys and values of one file */
};

typedef struct {
    char *text; /* without its quotes; null for a null value */
    bool is_quoted;
    bool follows_bare_comma; /* with no blank on either side, as a decimal comma would be */
} NamelistValue;

typedef struct {
    char *name; /* in lower case */
    int line;
    int first, last, stride; /* from a(first) or a(first:last:stride); 0 where not given */
    NamelistValue *values;
    int value_count; /* with repeat counts expanded */
} Assignment;

typedef struct {
    char *name; /* in lower case */
    int line;
    Assignment *assignments;
    int assignment_count;
} NamelistGroup;

/* Text between groups that has an '=' and is not a comment: it may be a misplaced setting. */
typedef struct {
    char *text;
    int line;
} Remark;

typedef struct {
    NamelistGroup *groups;
    int group_count;
    Remark *remarks;
    int remark_count;
} Namelist;

/* `text` is as text_decode gives it. Errors start with "name:line: ". After a failure there is
 * nothing to release. */
Status namelist_parse(Namelist *self, const char *text, const char *name, Error *error);
void namelist_release(Namelist *self);

/* Parse the two sides of an assignment that stands alone. Release it after a failure too. */
Status assignment_parse_name(Assignment *self, const char *text, Error *error);
Status assignment_parse_values(Assignment *self, const char *text, Error *error);
void assignment_release(Assignment *self);

/* A new string: what is inside the quotes if `text` is one quoted string, else a copy. */
char *namelist_unquote(const char *text);

#endif

/* A key's value, from text to its member of a Case and back. For use within case/. */
#ifndef BURBLE_CASE_VALUE_H
#define BURBLE_CASE_VALUE_H

#include "burble/base/writer.h"
#include "burble/case/keys.h"

enum { LONGEST_TEXT = 4096 }; /* bytes of a title, name or path */

/* The minimum and maximum number of values that the key takes. */
int key_min_values(const Key *key);
int key_max_values(const Key *key);
bool key_is_text(const Key *key);
/* What one value may be, such as "0.001 to 10" or "'lde' or 'roe'". */
void key_write_choices(const Key *key, Writer *out);

/* Checks one element and stores it. */
Status value_parse(const Key *key, void *member, int element, const char *text, Error *error);
/* Frees any text, and zeroes the member. */
void value_clear(const Key *key, void *member);
/* Stores the key's `unset` value. */
void value_unset(const Key *key, void *member);
/* A new string, as a case file gives the value; null if it is unset. Paths are absolute. */
char *value_format(const Key *key, const void *member);

#endif

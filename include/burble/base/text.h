/* The one place where a text file that a person saved is read and decoded. */
#ifndef BURBLE_BASE_TEXT_H
#define BURBLE_BASE_TEXT_H

#include <stddef.h>

#include "burble/base/error.h"

/* Turns bytes (UTF-8, UTF-16 or Latin-1, with or without a byte-order mark, any line ends) into
 * a new NUL-terminated UTF-8 string whose lines end in '\n'. `name` labels errors. */
Status text_decode(const unsigned char *bytes, size_t size, const char *name, char **text,
                   Error *error);

/* Reads a whole file, gzipped or not, through text_decode. */
Status text_read(const char *path, char **text, Error *error);

#endif

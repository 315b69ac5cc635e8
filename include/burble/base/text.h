/* The one place where a text file that a person saved is read and decoded. */
#ifndef BURBLE_BASE_TEXT_H
#define BURBLE_BASE_TEXT_H

#include <stddef.h>

#include "burble/base/error.h"

/* The largest file that text_read takes, in bytes, after decompression. */
enum { TEXT_SIZE_LIMIT = 64 << 20 };

/* Turns bytes (UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or Windows-1252, which
 * includes Latin-1; any line ends) into a new NUL-terminated UTF-8 string whose lines end in '\n'.
 * `name` labels errors. After a failure `*text` is null. */
Status text_decode(const unsigned char *bytes, size_t size, const char *name, char **text,
                   Error *error);

/* Reads a whole file, gzipped or not, through text_decode. */
Status text_read(const char *path, char **text, Error *error);

/* A new UTF-8 copy of one line of text, with a blank for each control character but the tab. */
char *text_printable(const char *bytes);

#endif

/* The numbers of a binary file, with the marks of its Fortran records, if any, taken out. */
#ifndef BURBLE_GRID_IMPORT_BINARY_NUMBERS_H
#define BURBLE_GRID_IMPORT_BINARY_NUMBERS_H

#include "burble/grid/import/byte_source.h"

typedef enum { NUMBER_INT32, NUMBER_FLOAT, NUMBER_DOUBLE } NumberType;

static inline int number_bytes(NumberType type)
{
    return type == NUMBER_DOUBLE ? 8 : 4;
}

/* A run of data. A record is one run, or several if it is over 2 GB. */
typedef struct {
    int64_t position; /* in the data */
    int64_t offset;   /* in the file */
    bool starts_record;
} DataRun;

typedef struct {
    ByteSource *source;
    bool big_endian;
    int mark_bytes; /* 4 or 8; 0 if there are no records */
    DataRun *runs;
    int run_count;
    int64_t length; /* of the data, in bytes */
} BinaryNumbers;

/* Follows the records, given the first three members. False if they do not end with the file;
 * the sound ones are listed even so. Release in either case. */
bool binary_numbers_find_records(BinaryNumbers *numbers, int max_records);
void binary_numbers_release(BinaryNumbers *numbers);

bool binary_numbers_read(BinaryNumbers *numbers, int64_t position, NumberType type, int64_t count,
                         double *values);
/* How many records start at `from` or after it, and before `to`. */
int binary_numbers_count_records(const BinaryNumbers *numbers, int64_t from, int64_t to);

#endif

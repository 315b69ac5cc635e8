/* Which of PLOT3D's many forms a file has. Nothing in the file says, so each is tried in turn. */
#ifndef BURBLE_GRID_IMPORT_PLOT3D_FORM_H
#define BURBLE_GRID_IMPORT_PLOT3D_FORM_H

#include "burble/grid/import/binary_numbers.h"
#include "burble/grid/import/grid_file.h"
#include "burble/grid/import/text_numbers.h"

/* Positions count numbers in a text file, and bytes of data in a binary one. */
typedef struct {
    bool is_text;
    TextNumbers text;
    BinaryNumbers binary;
    bool has_block_count, has_iblank;
    int dimension;
    NumberType real;
    int block_count;
    Index *nodes;    /* of each block */
    int64_t *starts; /* the position of each block's first x */
} Plot3dForm;

/* Succeeds if exactly one form accounts for the whole file. The form reads through `source`.
 * Release it in either case. */
Status plot3d_form_detect(Plot3dForm *form, ByteSource *source, bool is_text, Error *error);
void plot3d_form_release(Plot3dForm *form);
/* Collective. The other ranks get rank 0's form, to read through their own `source`. */
void plot3d_form_share(Plot3dForm *form, ByteSource *source, const Comm *comm);

/* Reads from one of a block's arrays: its coordinates in order, then iblank. */
bool plot3d_form_read(Plot3dForm *form, int block, int array, int64_t first, int64_t count,
                      double *values);
void plot3d_form_describe(const Plot3dForm *form, char *text, size_t size);

#endif

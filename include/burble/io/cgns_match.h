/* Pairs a grid's blocks with the zones of a file, proves that the nodes are the same, and reads the
 * zones' arrays as the blocks see them. */
#ifndef BURBLE_IO_CGNS_MATCH_H
#define BURBLE_IO_CGNS_MATCH_H

#include "burble/io/cgns_reader.h"
#include "burble/parallel/comm.h"

typedef enum {
    MATCH_SAME_GRID,
    MATCH_SAME_PLANE /* a flat zone also matches a block that repeats it along the span */
} MatchRule;

typedef struct {
    CgnsName zone;
    int rank;
    Index cells;       /* of the zone */
    int index[3];      /* the zone's index for each of the block's; -1 along a repeated span */
    int coordinate[3]; /* the file's axis for each of the grid's; -1 if there is none to compare */
} ZoneMatch;

typedef struct {
    const CgnsReader *reader;
    ZoneMatch *blocks;
    bool spread; /* a zone is repeated over several cells */
} CgnsMatch;

/* Collective. Another grid is an error that gives the cause. Release the match in either case. */
Status cgns_match_create(CgnsMatch *match, const CgnsReader *reader, const Grid *grid,
                         MatchRule rule, const Comm *comm, Error *error);
void cgns_match_release(CgnsMatch *match);

/* Not collective. The length of the first edge along j, halfway along i in the first zone: a
 * generated grid's wall spacing. Zero if it cannot be read. */
double cgns_first_cell_height(const CgnsReader *reader);

bool cgns_match_has_cells(const CgnsMatch *match, int block, const char *name);
/* A box of a cell-centred array, in the block's index order. */
Status cgns_match_read_cells(const CgnsMatch *match, int block, const char *name, Box cells,
                             double *values, Error *error);

#endif

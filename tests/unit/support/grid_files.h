/* Small grid files in every form, and checks of the grids that are read from them. */
#ifndef BURBLE_TESTS_GRID_FILES_H
#define BURBLE_TESTS_GRID_FILES_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "burble/base/memory.h"
#include "burble/grid/connect/cover.h"
#include "support/scratch.h"

/* A box of a larger grid's nodes, whose positions a function gives. */
typedef struct {
    Vec3 (*position)(Index node);
    Index nodes;
    Transform to_whole; /* of cells */
} TestBlock;

TestBlock test_block(Vec3 (*position)(Index node), Index first, Index nodes);
Vec3 test_block_node(const TestBlock *block, Index node);

/* A unit lattice, and one that is bent but still periodic along each index. */
Vec3 lattice_position(Index node);
Vec3 wavy_position(Index node);

typedef struct {
    bool is_binary, is_big_endian, is_single, is_2d, lacks_count, has_iblank, is_gzipped;
    int mark_bytes;
    bool has_record_an_array;
    size_t longest_run; /* longer records are split; 0 for no limit */
    int middle_iblank;  /* added to the 1 of each block's middle node */
} FileForm;

void write_plot3d(const char *path, const TestBlock *blocks, int count, FileForm form);
void write_text(const char *path, const char *text);
void gzip_in_place(const char *path);

/* `keys` go inside &grid, and `groups` after it. */
Case grid_case(const char *keys, const char *groups);
/* Loads a grid and checks that its faces are covered once and its connections are true. */
Grid load_grid(const char *keys, const char *groups);
/* What the last load wrote to its log. */
const char *last_log(void);
void assert_refused(const char *keys, const char *groups, const char *cause);

Vec3 grid_node(const Grid *grid, int block, Index node);
/* The patch on a cell of a face; null if that is connected. */
const Patch *patch_at(const Grid *grid, int block, Face face, Index cell);
int64_t faces_of_kind(const Grid *grid, BoundaryKind kind);
int64_t connected_faces(const Grid *grid);
void assert_same_point(Vec3 a, Vec3 b, double tolerance);

#endif

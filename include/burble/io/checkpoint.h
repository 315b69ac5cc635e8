/* All that a run needs to go on bit for bit, on any number of ranks. The format is described in
 * docs/cgns-files.md. Names have at most 32 characters and no '/'. */
#ifndef BURBLE_IO_CHECKPOINT_H
#define BURBLE_IO_CHECKPOINT_H

#include "burble/march/march.h"

#define CHECKPOINT_NAME "checkpoint.cgns"
#define CHECKPOINT_PREVIOUS_NAME "checkpoint.previous.cgns"

typedef struct {
    const char *name;
    const double *values;
    int64_t count; /* may be zero */
} NamedSeries;

typedef struct {
    const char *name, *text;
} NamedText;

/* Every rank lists the same names; the scalars, series and texts are taken from rank 0. */
typedef struct {
    const Case *settings; /* the title and the reference state */
    double time;
    const Mesh *mesh;
    const CellArray *arrays;
    const NamedScalar *scalars;
    const NamedSeries *series;
    const NamedText *texts;
    int array_count, scalar_count, series_count, text_count;
} CheckpointContents;

/* Collective and atomic. The directory's checkpoint, if it is sound, becomes the previous one. */
Status checkpoint_write(const char *directory, const CheckpointContents *contents, Error *error);

/* Whether the directory has a checkpoint or a previous one, sound or not. Not collective. */
bool checkpoint_exists(const char *directory);

typedef struct Checkpoint Checkpoint;

/* Collective. Opens the directory's checkpoint or, with a notice, the previous one if that is
 * damaged or missing. No sound one, a newer format or another grid gives STATUS_BAD_INPUT and a
 * null pointer. */
Status checkpoint_open(Checkpoint **checkpoint, const char *directory, const Grid *grid,
                       const Comm *comm, const Log *log, Error *error);
/* Collective. Accepts null. */
void checkpoint_close(Checkpoint *checkpoint);

/* These are not collective. What they return lives until checkpoint_close; a name that the file
 * lacks gives null or false. */
const char *checkpoint_path(const Checkpoint *checkpoint);
const char *checkpoint_text(const Checkpoint *checkpoint, const char *name);
bool checkpoint_scalar(const Checkpoint *checkpoint, const char *name, double *value);
const double *checkpoint_series(const Checkpoint *checkpoint, const char *name, int64_t *count);
bool checkpoint_has_array(const Checkpoint *checkpoint, const char *name);

/* Collective. Fills the array's cells, not its ghosts, from the one of the same name. */
Status checkpoint_read_array(const Checkpoint *checkpoint, const Mesh *mesh, CellArray array,
                             Error *error);

#endif

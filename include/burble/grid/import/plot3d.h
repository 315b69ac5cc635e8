/* PLOT3D grid files. */
#ifndef BURBLE_GRID_IMPORT_PLOT3D_H
#define BURBLE_GRID_IMPORT_PLOT3D_H

#include "burble/grid/import/byte_source.h"
#include "burble/grid/import/grid_file.h"

/* Takes over `source`, which is open on `path`. After a failure there is nothing to release. */
Status plot3d_open(GridFile *file, ByteSource source, const char *path, Error *error);
/* Collective. Gives the other ranks the node source that rank 0 has, so that they need not survey
 * the file. A failure is this rank's alone, and the source must still be released. */
Status plot3d_share(NodeSource *nodes, const char *path, const Comm *comm, Error *error);

#endif

/* Neutral map files (.nmf), which list the boundaries and interfaces of a PLOT3D grid. */
#ifndef BURBLE_GRID_IMPORT_MAP_FILE_H
#define BURBLE_GRID_IMPORT_MAP_FILE_H

#include "burble/grid/import/stated.h"

Status map_file_state(const Statements *statements, const char *path, Error *error);

#endif

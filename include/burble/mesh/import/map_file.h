/* Neutral map files (.nmf), which list the boundaries and interfaces of a PLOT3D grid. */
#ifndef BURBLE_MESH_IMPORT_MAP_FILE_H
#define BURBLE_MESH_IMPORT_MAP_FILE_H

#include "burble/mesh/import/stated.h"

Status map_file_state(const Statements *statements, const char *path, Error *error);

#endif

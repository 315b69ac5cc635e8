#ifndef BURBLE_IO_SURFACE_FILES_H
#define BURBLE_IO_SURFACE_FILES_H

#include "burble/monitor/monitor.h"

/* Collective. Writes surface.csv and surface.cgns, unless the grid has no walls. */
Status surface_files_write(const char *directory, Monitor *monitor, Error *error);

#endif

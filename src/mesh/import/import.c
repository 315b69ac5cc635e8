#include "burble/mesh/import/import.h"

Status grid_import(Grid *grid, double *roundoff, const Case *settings, const Log *log, Error *error)
{
    (void)log;
    *grid = (Grid){0};
    *roundoff = 0;
    return FAILURE(error, STATUS_BAD_INPUT, "%s: no reader knows this file", settings->grid.file);
}

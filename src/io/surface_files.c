#include "burble/io/surface_files.h"

#include <stdlib.h>

#include "burble/io/csv.h"
#include "burble/io/run_directory.h"
#include "burble/io/surface_cgns.h"

/* A CGNS zone has its own coordinates and indices. */
static bool locates_face(WallColumn column)
{
    return column <= WALL_Z || (column >= WALL_BLOCK && column <= WALL_K);
}

static Table table_of(const Monitor *monitor, const double *values, bool with_location,
                      Column columns[WALL_COLUMNS])
{
    const WallColumn end = monitor_is_averaging(monitor) ? WALL_COLUMNS : WALL_CP_MEAN;
    Table table = {columns, 0, monitor->walls.total_rows};
    for (WallColumn column = WALL_X; column < end; column++)
        if (with_location || !locates_face(column))
            columns[table.column_count++] =
                (Column){wall_column_name(column), values + column * table.row_count};
    return table;
}

static Status write_files(const char *directory, const Monitor *monitor, const double *values,
                          Error *error)
{
    Column csv_columns[WALL_COLUMNS], cgns_columns[WALL_COLUMNS];
    const Case now = case_at_time(monitor->settings, monitor->last.values[HISTORY_TIME]);
    const Surface surface = {.settings = &now,
                             .grid = monitor->mesh->grid,
                             .step = (int)monitor->last.values[HISTORY_STEP],
                             .time = monitor->last.values[HISTORY_TIME],
                             .faces = table_of(monitor, values, false, cgns_columns)};
    char *csv = run_file_path(directory, SURFACE_CSV_NAME);
    char *cgns = run_file_path(directory, SURFACE_CGNS_NAME);
    Status status = csv_write(csv, table_of(monitor, values, true, csv_columns), error);
    if (status == STATUS_OK) status = surface_cgns_write(cgns, &surface, error);
    free(csv);
    free(cgns);
    return status;
}

Status surface_files_write(const char *directory, Monitor *monitor, Error *error)
{
    if (monitor->walls.total_rows == 0) return STATUS_OK;
    double *values = walls_gather(&monitor->walls);
    Status status = STATUS_OK;
    if (values) {
        walls_take_roots(&monitor->walls, values);
        status = write_files(directory, monitor, values, error);
    }
    free(values);
    return comm_agree(monitor->mesh->comm, status, error);
}

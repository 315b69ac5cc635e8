#include "burble/mesh/late_ghosts.h"

#include <stdlib.h>

/* The share of the sweep that comes before the first late ghost is read. More gives the late ghosts
 * longer to arrive, but leaves fewer of them. */
#define EARLY_SHARE 0.25

static Plane plane_after_early_share(const Mesh *mesh)
{
    double cells_left = 0;
    for (int p = 0; p < mesh->piece_count; p++)
        cells_left += EARLY_SHARE * (double)box_count(mesh->pieces[p].cells);
    for (int p = 0; p < mesh->piece_count; p++) {
        const double cells = (double)box_count(mesh->pieces[p].cells);
        if (cells_left < cells)
            return (Plane){p, (int)(mesh->pieces[p].size.j * cells_left / cells) + GHOSTS};
        cells_left -= cells;
    }
    return (Plane){.field = mesh->piece_count};
}

/* A column reaches GHOSTS cells from its face, on either side. */
static bool divides_a_column(Plane plane, const Ghosts *ghosts)
{
    for (size_t c = 0; c < ghosts->column_count; c++) {
        const BoundaryColumn *column = &ghosts->columns[c];
        if (column->piece == plane.field && column->axis == 1 &&
            abs(column_face(column).j - plane.j) < GHOSTS)
            return true;
    }
    return false;
}

Plane late_ghosts_first_plane(const Mesh *mesh, const Ghosts *ghosts)
{
    Plane plane = plane_after_early_share(mesh);
    while (divides_a_column(plane, ghosts))
        plane.j++;
    return plane;
}

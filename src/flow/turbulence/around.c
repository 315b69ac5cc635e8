#include "burble/flow/turbulence/around.h"

#include "burble/base/memory.h"
#include "burble/flow/turbulence/model.h"

void around_share(const Mesh *mesh, const Field *around)
{
    const Ghosts *ghosts = mesh->ghosts;
    halo_exchange(ghosts->halo, around);
    for (size_t c = 0; c < ghosts->column_count; c++) {
        const BoundaryColumn *column = &ghosts->columns[c];
        const Field *field = &around[column->piece];
        for (int variable = 0; variable < field->variables; variable++)
            *field_at(field, variable, column_ghost(column, 0)) =
                *field_at(field, variable, column->inside);
    }
}

Field *around_create(const Mesh *mesh, int variables)
{
    Field *around = NEW(Field, mesh->piece_count + 1); /* a rank may have no piece */
    for (int p = 0; p < mesh->piece_count; p++) {
        const Piece *piece = &mesh->pieces[p];
        around[p] = mesh_create_window_field(mesh, piece, variables, false);
        FOR_EACH_INDEX (cell, box_of_size(piece->size))
            *field_at(&around[p], AROUND_DISTANCE, cell) =
                fmin(*field_at(&piece->wall_distance, 0, cell), FAR_FROM_WALLS);
    }
    around_share(mesh, around);
    return around;
}

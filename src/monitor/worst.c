#include "burble/monitor/worst.h"

#include <stdio.h>

static Finding describe(const Mesh *mesh, Worst worst)
{
    const Piece *piece = &mesh->pieces[worst.piece];
    Finding finding = {worst.value, .center = mesh_cell_center(mesh, piece, worst.cell)};
    Error text = {""};
    if (worst.patch >= 0) error_append(&text, "'%s' of ", mesh->grid->patches[worst.patch].name);
    mesh_describe_cell(mesh, piece, worst.cell, &text);
    snprintf(finding.place, sizeof finding.place, "%.*s", (int)sizeof finding.place - 1,
             text.message);
    return finding;
}

Finding worst_find(const Mesh *mesh, Worst own)
{
    Finding finding = {.value = own.value};
    comm_max(mesh->comm, &finding.value, 1);
    if (finding.value == -INFINITY) return finding;
    double owner = own.value == finding.value ? comm_rank(mesh->comm) : 0;
    comm_max(mesh->comm, &owner, 1);
    if (comm_rank(mesh->comm) == (int)owner) finding = describe(mesh, own);
    comm_broadcast(mesh->comm, (int)owner, &finding, sizeof finding);
    return finding;
}

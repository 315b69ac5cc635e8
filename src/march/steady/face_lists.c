#include "burble/march/steady/face_lists.h"

#include <stdlib.h>

#include "burble/base/memory.h"

enum { NAME_RANK, NAME_NODE };

/* Collective. Each cell and each ghost that is a copy gets its name; other ghosts get rank -1. */
static Field *name_cells(const Mesh *mesh, int *count)
{
    Field *names = NEW(Field, mesh->piece_count + 1); /* a rank may have no piece */
    for (int p = 0; p < mesh->piece_count; p++)
        names[p] = mesh_create_window_field(mesh, &mesh->pieces[p], 2, false);
    FOR_EACH_ROW (mesh, p, first) {
        for (Index cell = first; cell.i < mesh->pieces[p].size.i; cell.i++) {
            *field_at(&names[p], NAME_RANK, cell) = comm_rank(mesh->comm) + 1;
            *field_at(&names[p], NAME_NODE, cell) = (*count)++;
        }
    }
    halo_exchange(mesh->ghosts->halo, names);
    return names;
}

static NodeName name_at(const Field *names, Index cell)
{
    return (NodeName){(int)*field_at(names, NAME_RANK, cell) - 1,
                      (int)*field_at(names, NAME_NODE, cell)};
}

/* The thin cells of an extruded span say nothing of how fast a steady flow may change. */
static CellFace cell_face(const Flow *flow, const Field *names, int piece, Index cell, Face face)
{
    return (CellFace){field_at(&flow->state[piece], 0, cell),
                      flow->smearing ? field_at(&flow->smearing[piece], 0, cell) : NULL,
                      piece,
                      name_at(&names[piece], cell).node,
                      -1,
                      face,
                      .counts_for_step = face_axis(face) < 2 ||
                                         !piece_is_uniform_in_k(&flow->mesh->pieces[piece])};
}

static void add_face(const Flow *flow, CellFaces *faces, CellFace face, Index cell)
{
    const int lane = faces->count % LANES, axis = face_axis(face.face);
    linear_face_measure(flow, face.piece, &faces->geometry[faces->count / LANES], lane,
                        index_moved(cell, axis, face_outward(face.face) > 0), axis);
    faces->list[faces->count++] = face;
}

static CellFaces faces_create(size_t capacity)
{
    return (CellFaces){NEW(CellFace, capacity), 0,
                       memory_aligned(capacity / LANES + 1, sizeof(LinearFace))};
}

static size_t count_faces(const Mesh *mesh)
{
    size_t count = 0;
    for (int p = 0; p < mesh->piece_count; p++)
        for (int axis = 0; axis < mesh->dims; axis++)
            count += (size_t)box_count(box_of_size(index_moved(mesh->pieces[p].size, axis, 1)));
    return count;
}

static void list_inner_faces(FaceLists *self, const Field *names, int piece, Index cell,
                             GraphLink *links)
{
    const Mesh *mesh = self->flow->mesh;
    for (Face side = FACE_IMIN; (int)side < 2 * mesh->dims; side++) {
        const NodeName other =
            name_at(&names[piece], index_moved(cell, face_axis(side), face_outward(side)));
        CellFace face = cell_face(self->flow, names, piece, cell, side);
        if (other.rank == comm_rank(mesh->comm)) face.other_node = other.node;
        if (other.rank < 0 || (face.other_node >= 0 && face.other_node <= face.node)) continue;
        const int n = self->inner.count;
        add_face(self->flow, &self->inner, face, cell);
        links[n] = (GraphLink){face.node, other, self->inner.geometry[n / LANES].area[n % LANES]};
    }
}

static void list_outer_faces(FaceLists *self, const Field *names)
{
    const Mesh *mesh = self->flow->mesh;
    self->outer = faces_create(mesh->ghosts->column_count);
    for (size_t c = 0; c < mesh->ghosts->column_count; c++) {
        const BoundaryColumn *column = &mesh->ghosts->columns[c];
        if (!column_is_own(column, mesh)) continue;
        CellFace face = cell_face(self->flow, names, column->piece, column->inside,
                                  face_of(column->axis, column->outward));
        face.boundary = column;
        add_face(self->flow, &self->outer, face, column->inside);
    }
}

FaceLists face_lists_create(const Flow *flow, Graph *graph)
{
    const Mesh *mesh = flow->mesh;
    int nodes = 0;
    Field *names = name_cells(mesh, &nodes);
    const size_t capacity = count_faces(mesh);
    FaceLists self = {flow, .inner = faces_create(capacity)};
    GraphLink *links = NEW(GraphLink, capacity);
    EdgeUse *uses = NEW(EdgeUse, capacity);
    FOR_EACH_ROW (mesh, piece, first)
        for (Index cell = first; cell.i < mesh->pieces[piece].size.i; cell.i++)
            list_inner_faces(&self, names, piece, cell, links);
    list_outer_faces(&self, names);
    *graph = graph_create(mesh->comm, nodes, links, self.inner.count, uses);
    for (int n = 0; n < self.inner.count; n++)
        self.inner.list[n].use = uses[n];
    free(links);
    free(uses);
    mesh_release_fields(mesh, names);
    return self;
}

void face_lists_release(FaceLists *self)
{
    free(self->inner.list);
    free(self->inner.geometry);
    free(self->outer.list);
    free(self->outer.geometry);
}

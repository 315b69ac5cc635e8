#include "burble/grid/connect/face_nodes.h"

#include <stdlib.h>

#include "burble/base/memory.h"

Status face_nodes_require_memory(const FaceRegion *regions, int count, size_t extra, Error *error)
{
    double bytes = 0;
    for (int n = 0; n < count; n++)
        bytes += (double)box_count(box_nodes(regions[n].cells)) * sizeof(Vec3) +
                 (double)box_count(regions[n].cells) * (double)extra;
    /* Asking the system costs more than reading a small face does. */
    const double available = bytes > 1e7 ? memory_available() : INFINITY;
    REQUIRE(bytes <= available, error,
            "matching the blocks' faces needs %.3g GB on one rank, and this machine has %.3g GB",
            1e-9 * bytes, 1e-9 * available);
    return STATUS_OK;
}

Status face_nodes_read(FaceNodes *side, const Grid *grid, FaceRegion region, Error *error)
{
    const Box nodes = box_nodes(region.cells);
    *side = (FaceNodes){region, NEW(Vec3, box_count(nodes))};
    const Status status = grid_read_nodes(grid, region.block, nodes, side->nodes, error);
    if (status != STATUS_OK) face_nodes_release(side);
    return status;
}

void face_nodes_release(FaceNodes *side)
{
    free(side->nodes);
    side->nodes = NULL;
}

static Vec3 node_at(const FaceNodes *side, Index node)
{
    return side->nodes[box_offset(box_nodes(side->region.cells), node)];
}

/* One of the four nodes of a cell's face. */
static Index corner_of(Face face, Index cell, int corner)
{
    const Index first = index_moved(cell, face_axis(face), face_outward(face) > 0);
    return index_moved(index_moved(first, face_tangent(face, 0), corner % 2), face_tangent(face, 1),
                       corner / 2);
}

Facet face_nodes_facet(const FaceNodes *side, Index cell)
{
    const Face face = side->region.face;
    Facet facet = {0};
    for (int corner = 0; corner < 4; corner++) {
        const Index node = corner_of(face, cell, corner);
        const Vec3 point = node_at(side, node);
        const Vec3 inner = node_at(side, index_moved(node, face_axis(face), -face_outward(face)));
        facet.center = vec3_add_scaled(facet.center, 0.25, point);
        facet.edges[0] = vec3_add_scaled(facet.edges[0], corner % 2 ? 0.5 : -0.5, point);
        facet.edges[1] = vec3_add_scaled(facet.edges[1], corner / 2 ? 0.5 : -0.5, point);
        facet.edges[2] = vec3_add_scaled(facet.edges[2], 0.25, vec3_sub(inner, point));
    }
    return facet;
}

Vec3 facet_inward_area(const Facet *facet)
{
    const Vec3 area = vec3_cross(facet->edges[0], facet->edges[1]);
    return vec3_dot(area, facet->edges[2]) < 0 ? vec3_scale(-1, area) : area;
}

static Vec3 magnitudes(Vec3 a)
{
    return vec3(fabs(a.x), fabs(a.y), fabs(a.z));
}

static Vec3 facet_extent(const Facet *facet)
{
    return vec3_add(vec3_add(magnitudes(facet->edges[0]), magnitudes(facet->edges[1])),
                    magnitudes(facet->edges[2]));
}

/* What rounding alone can put between two copies of a node, along each axis. */
static Vec3 facet_noise(const Facet *facet, Vec3 shift, Tolerance tolerance)
{
    const Vec3 largest = vec3_add(magnitudes(facet->center), facet_extent(facet));
    return vec3_scale(2 * tolerance.roundoff, vec3_add_scaled(largest, 2, magnitudes(shift)));
}

Vec3 facet_search_distance(const Facet *facet, Vec3 shift, Tolerance tolerance)
{
    return vec3_add_scaled(facet_noise(facet, shift, tolerance), tolerance.fraction,
                           facet_extent(facet));
}

/* The gap is resolved along the cell's own edges, since a wall cell may be a million times longer
 * than it is thick. The search distance bounds it where the cell has collapsed. */
static bool facet_spans(const Facet *facet, Vec3 gap, Vec3 shift, Tolerance tolerance)
{
    if (vec3_dot(gap, gap) == 0) return true;
    const Vec3 noise = facet_noise(facet, shift, tolerance);
    const Vec3 distance = facet_search_distance(facet, shift, tolerance);
    for (int a = 0; a < 3; a++) {
        const Vec3 across = vec3_cross(facet->edges[(a + 1) % 3], facet->edges[(a + 2) % 3]);
        const double limit = tolerance.fraction * fabs(vec3_dot(facet->edges[a], across)) +
                             vec3_dot(noise, magnitudes(across));
        if (fabs(gap.at[a]) > distance.at[a] || fabs(vec3_dot(gap, across)) > limit) return false;
    }
    return true;
}

Index face_nodes_donor_cell(const FaceNodes *side, Index cell, const Transform *to_donor)
{
    const Face face = side->region.face;
    return transform_index(to_donor, index_moved(cell, face_axis(face), face_outward(face)));
}

Transform face_nodes_transform(const FaceNodes *side, Index cell, const FaceNodes *donor,
                               Index donor_cell, int orientation)
{
    const Face here = side->region.face, there = donor->region.face;
    Transform transform = {0};
    transform.axis[face_axis(here)] = face_axis(there);
    transform.sign[face_axis(here)] = -face_outward(here) * face_outward(there);
    for (int which = 0; which < 2; which++) {
        transform.axis[face_tangent(here, which)] = face_tangent(there, which ^ (orientation / 4));
        transform.sign[face_tangent(here, which)] = (orientation >> which) & 1 ? -1 : 1;
    }
    const Index image = face_nodes_donor_cell(side, cell, &transform);
    transform.offset =
        index_of(donor_cell.i - image.i, donor_cell.j - image.j, donor_cell.k - image.k);
    return transform;
}

static Vec3 node_gap(const FaceNodes *side, Index node, const FaceNodes *donor,
                     const Transform *to_donor)
{
    return vec3_sub(node_at(side, node), node_at(donor, transform_node(to_donor, node)));
}

Vec3 face_nodes_shift(const FaceNodes *side, Index cell, const FaceNodes *donor,
                      const Transform *to_donor, double roundoff)
{
    const Index node = corner_of(side->region.face, cell, 0);
    const Vec3 point = magnitudes(node_at(side, node));
    Vec3 shift = node_gap(side, node, donor, to_donor);
    const double negligible = 1e-14 * vec3_norm(shift);
    for (int axis = 0; axis < 3; axis++)
        if (fabs(shift.at[axis]) <= negligible + 2 * roundoff * point.at[axis]) shift.at[axis] = 0;
    return shift;
}

double face_nodes_mismatch(const FaceNodes *side, Index cell, const FaceNodes *donor,
                           const Connection *link, Tolerance tolerance)
{
    if (!box_contains(donor->region.cells, face_nodes_donor_cell(side, cell, &link->to_donor)))
        return INFINITY;
    const Facet facet = face_nodes_facet(side, cell);
    double largest = 0;
    for (int corner = 0; corner < 4; corner++) {
        const Index node = corner_of(side->region.face, cell, corner);
        const Vec3 gap = vec3_sub(node_gap(side, node, donor, &link->to_donor), link->shift);
        if (!facet_spans(&facet, gap, link->shift, tolerance)) return INFINITY;
        largest = fmax(largest, vec3_norm(gap));
    }
    return largest;
}

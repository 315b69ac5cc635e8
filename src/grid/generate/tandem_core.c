/* The core solves Laplace's equation for the positions, over all blocks at once, while the nodes on
 * the walls and on its edge slide. The numbers of cells are chosen to make them square, so the
 * result is close to a conformal map. */
#include "burble/grid/generate/tandem_core.h"

#include <stdlib.h>

#include "burble/base/memory.h"

enum { CORE_ROUND = 128, MAX_NEIGHBORS = 5, MAX_SWEEPS = 1500 };

/* A distinct node. One on a boundary has only its neighbour inside. */
typedef struct {
    Vec2 *node;
    const Vec2 *neighbors[MAX_NEIGHBORS];
    int count;
} Star;

Plane tandem_block_size(TandemCells cells, int block)
{
    if (block == TANDEM_GAP) return (Plane){.ni = cells.along + 1, .nj = cells.across + 1};
    if (block != TANDEM_OUTER) return (Plane){.ni = cells.round + 1, .nj = cells.ring + 1};
    return (Plane){.ni = 2 * (cells.round - cells.across + cells.along) + 1, .nj = cells.outer + 1};
}

static Vec2 *ring_edge(const Plane *ring, int i)
{
    return &plane_row(ring, ring->nj - 1)[i % (ring->ni - 1)];
}

/* The copy of a node that stands for all of them. */
static Vec2 *shared_node(const Plane *planes, int block, int i, int j)
{
    const Plane *plane = &planes[block], *gap = &planes[TANDEM_GAP];
    const int along = gap->ni - 1, across = gap->nj - 1, arc = planes->ni - 1 - across;
    if (block == TANDEM_GAP) {
        if (i == 0) return ring_edge(&planes[TANDEM_FRONT], across - j);
        return i == along ? ring_edge(&planes[TANDEM_REAR], j) : &plane_row(gap, j)[i];
    }
    i %= plane->ni - 1;
    if (block != TANDEM_OUTER || j > 0) return &plane_row(plane, j)[i];
    if (i <= arc) return ring_edge(&planes[TANDEM_FRONT], across + i);
    if (i < arc + along) return &plane_row(gap, across)[i - arc];
    if (i <= 2 * arc + along) return ring_edge(&planes[TANDEM_REAR], across + i - arc - along);
    return &gap->nodes[plane->ni - 1 - i];
}

void tandem_share_nodes(const Plane *planes)
{
    for (int block = 0; block < TANDEM_BLOCKS; block++)
        for (int j = 0; j < planes[block].nj; j++)
            for (int i = 0; i < planes[block].ni; i++)
                plane_row(&planes[block], j)[i] = *shared_node(planes, block, i, j);
}

static TandemCells count_cells(double separation)
{
    const double step = 2 * M_PI / CORE_ROUND;
    const double ring_radius = 0.5 + fmin(0.3, 0.25 * (separation - 1));
    TandemCells cells = {.round = CORE_ROUND,
                         .ring = (int)lround(log(2 * ring_radius) / step),
                         .across = CORE_ROUND / 4};
    cells.outer = (int)lround(log(2 * TANDEM_CORE_RADIUS) / step) - cells.ring;
    const double gap_size = 2 * TANDEM_CORE_RADIUS / (cells.across + 2 * cells.outer);
    cells.along = (int)lround((separation - 1.75 * ring_radius) / gap_size);
    return cells;
}

/* The nearest point that is at this distance from the stretch of the x axis between two ends. */
static Vec2 project(Vec2 point, double from, double to, double distance)
{
    const Vec2 foot = vec2(fmin(fmax(point.x, from), to), 0);
    return vec2_add_scaled(foot, distance, vec2_unit(vec2_sub(point, foot)));
}

static void guess_ring(const Plane *ring, Vec2 center, double first_angle)
{
    const double step = 2 * M_PI / CORE_ROUND;
    for (int j = 0; j < ring->nj; j++)
        for (int i = 0; i < ring->ni; i++)
            plane_row(ring, j)[i] = vec2_add_scaled(center, 0.5 * exp(j * step),
                                                    vec2_direction(first_angle - i * step));
}

static void guess_nodes(const TandemCore *core)
{
    const Plane *planes = core->planes, *gap = &planes[TANDEM_GAP], *outer = &planes[TANDEM_OUTER];
    const double half_sector = M_PI * core->cells.across / CORE_ROUND;
    guess_ring(&planes[TANDEM_FRONT], vec2(0, 0), half_sector);
    guess_ring(&planes[TANDEM_REAR], vec2(core->separation, 0), M_PI + half_sector);
    tandem_share_nodes(planes);
    for (int j = 0; j < gap->nj; j++) {
        Vec2 *row = plane_row(gap, j);
        for (int i = 1; i + 1 < gap->ni; i++)
            row[i] = vec2_between(row[0], row[gap->ni - 1], (double)i / (gap->ni - 1));
    }
    tandem_share_nodes(planes);
    for (int i = 0; i < outer->ni; i++) {
        const Vec2 edge = project(outer->nodes[i], 0, core->separation, TANDEM_CORE_RADIUS);
        for (int j = 1; j < outer->nj; j++)
            plane_row(outer, j)[i] = vec2_between(outer->nodes[i], edge, j / (outer->nj - 1.0));
    }
}

static void star_add(Star *star, const Vec2 *neighbor)
{
    for (int n = 0; n < star->count; n++)
        if (star->neighbors[n] == neighbor) return;
    star->neighbors[star->count++] = neighbor;
}

/* The stencils (stars) are in the order of the nodes' storage; those of copies stay empty. */
static void link_block(const Plane *planes, int block, Star *stars)
{
    const Plane *plane = &planes[block];
    const int boundary = block == TANDEM_GAP ? -1 : block == TANDEM_OUTER ? plane->nj - 1 : 0;
    for (int j = 0; j < plane->nj; j++)
        for (int i = 0; i < plane->ni; i++) {
            Vec2 *node = shared_node(planes, block, i, j);
            Star *star = &stars[node - planes->nodes];
            star->node = node;
            if (j > 0) star_add(star, shared_node(planes, block, i, j - 1));
            if (j + 1 < plane->nj) star_add(star, shared_node(planes, block, i, j + 1));
            if (j == boundary) continue;
            if (i > 0) star_add(star, shared_node(planes, block, i - 1, j));
            if (i + 1 < plane->ni) star_add(star, shared_node(planes, block, i + 1, j));
        }
}

static Vec2 relaxed_position(const TandemCore *core, const Star *star)
{
    const double over_relaxation = 1.85;
    if (star->count == 1) {
        const Vec2 inside = *star->neighbors[0];
        const double center = inside.x < 0.5 * core->separation ? 0 : core->separation;
        if (star->node < core->planes[TANDEM_GAP].nodes)
            return project(inside, center, center, 0.5);
        return project(inside, 0, core->separation, TANDEM_CORE_RADIUS);
    }
    Vec2 sum = vec2(0, 0);
    for (int n = 0; n < star->count; n++)
        sum = vec2_add(sum, *star->neighbors[n]);
    return vec2_between(*star->node, vec2_scale(1.0 / star->count, sum), over_relaxation);
}

static void smooth(const TandemCore *core, int count)
{
    Star *stars = NEW(Star, count);
    for (int block = 0; block < TANDEM_BLOCKS; block++)
        link_block(core->planes, block, stars);
    bool is_moving = true;
    for (int sweep = 0; sweep < MAX_SWEEPS && is_moving; sweep++) {
        is_moving = false;
        for (const Star *star = stars; star < stars + count; star++) {
            if (!star->node) continue;
            const Vec2 position = relaxed_position(core, star);
            const Vec2 move = vec2_sub(position, *star->node);
            is_moving = is_moving || vec2_dot(move, move) > 1e-18;
            *star->node = position;
        }
    }
    free(stars);
    tandem_share_nodes(core->planes);
}

/* The planes share one array. */
TandemCore tandem_core_create(double separation)
{
    TandemCore core = {.separation = separation, .cells = count_cells(separation)};
    int starts[TANDEM_BLOCKS + 1] = {0};
    for (int block = 0; block < TANDEM_BLOCKS; block++) {
        core.planes[block] = tandem_block_size(core.cells, block);
        starts[block + 1] = starts[block] + core.planes[block].ni * core.planes[block].nj;
    }
    Vec2 *nodes = NEW(Vec2, starts[TANDEM_BLOCKS]);
    for (int block = 0; block < TANDEM_BLOCKS; block++)
        core.planes[block].nodes = nodes + starts[block];
    guess_nodes(&core);
    smooth(&core, starts[TANDEM_BLOCKS]);
    return core;
}

void tandem_core_release(TandemCore *core)
{
    free(core->planes[0].nodes);
    *core = (TandemCore){0};
}

/* Lagrange's cubic through the four nodes from `low` to `high` that are nearest to `at`. Returns
 * the first of them. */
static int cubic_weights(double at, int low, int high, double weights[4])
{
    const int first = (int)fmin(fmax(floor(at) - 1, low), high - 3);
    for (int n = 0; n < 4; n++) {
        weights[n] = 1;
        for (int other = 0; other < 4; other++)
            if (other != n) weights[n] *= (at - first - other) / (n - other);
    }
    return first;
}

static Vec2 interpolate(const Plane *plane, int low, int high, double u, double v)
{
    double along[4], away[4];
    const int i = cubic_weights(u, low, high, along), j = cubic_weights(v, 0, plane->nj - 1, away);
    Vec2 point = vec2(0, 0);
    for (int b = 0; b < 4; b++)
        for (int a = 0; a < 4; a++)
            point = vec2_add_scaled(point, along[a] * away[b], plane_row(plane, j + b)[i + a]);
    return point;
}

/* The corners of the gap divide a block's i into stretches. Returns the cells of one. */
static int stretch_cells(TandemCells cells, int block, int stretch)
{
    const int arc = cells.round - cells.across;
    if (block == TANDEM_GAP) return cells.along;
    if (block == TANDEM_OUTER) return stretch % 2 ? cells.along : arc;
    return stretch ? arc : cells.across;
}

/* Each stretch is interpolated by itself, since the lines turn at the corners. */
Vec2 tandem_core_point(const TandemCore *core, int block, TandemCells cells, double i, double v)
{
    const Plane *plane = &core->planes[block];
    for (int stretch = 0, low = 0;; stretch++) {
        const int count = stretch_cells(cells, block, stretch);
        const int high = low + stretch_cells(core->cells, block, stretch);
        if (i <= count || high == plane->ni - 1)
            return interpolate(plane, low, high, low + (high - low) * i / count, v);
        i -= count;
        low = high;
    }
}

/* Vector arithmetic, index boxes and small linear systems. */
#include "support/figures.h"
#include "support/lattice.h"

#include "burble/base/dense.h"
#include "burble/base/lanes.h"
#include "burble/base/pack_math.h"

static Pack random_pack(Random *random, double low, double high)
{
    Pack pack = {0};
    for (int place = 0; place < PACK; place++)
        pack[place] = random_between(random, low, high);
    return pack;
}

static void pack_functions_match_the_c_library(void **state)
{
    (void)state;
    Random random = {1};
    double exponential = 0, tangent = 0, root = 0;
    for (int n = 0; n < 20000; n++) {
        const Pack x = random_pack(&random, 0, n % 2 ? 80 : 2);
        Pack wide = random_pack(&random, -700, 700);
        for (int place = 0; place < PACK; place++)
            wide[place] = exp(wide[place]);
        const Pack decay = pack_exp_minus(x), rest = pack_one_minus_tanh(x),
                   inverse = pack_inverse_sixth_root(wide);
        for (int place = 0; place < PACK; place++) {
            exponential = worse(exponential, decay[place] * exp(x[place]) - 1);
            tangent = worse(tangent, rest[place] - (1 - tanh(x[place])));
            root = worse(root, inverse[place] * cbrt(sqrt(wide[place])) - 1);
        }
    }
    assert_figure(exponential, 0, 2e-14, "exp(-x): relative error");
    assert_figure(tangent, 0, 2e-14, "1 - tanh(x): error");
    assert_figure(root, 0, 2e-14, "x^(-1/6): relative error");
    assert_near(pack_exp_minus(pack_of(0))[0], 1, 0);
    assert_near(pack_exp_minus(pack_of(INFINITY))[0], 0, 1e-34);
}

/* A failed flow is found by its NaNs, so a bound must not hide one. */
static void bounds_keep_a_nan(void **state)
{
    (void)state;
    assert_true(isnan(pack_max_with(pack_of(NAN), 1)[0]));
    assert_true(isnan(pack_min_with(pack_of(NAN), 1)[0]));
}

static void a_mask_picks_the_first_places(void **state)
{
    (void)state;
    for (int count = 0; count <= PACK + 1; count++) {
        assert_near(pack_sum(pack_where(pack_first(count), pack_of(1))), fmin(count, PACK), 0);
        assert_int_equal(pack_any(pack_first(count)), count > 0);
        assert_int_equal(pack_any(~pack_first(count)), count < PACK);
    }
}

static void lanes_transpose_and_shift(void **state)
{
    (void)state;
    const Box entries = box_of_size(index_of(LANES, LANES, 1));
    Lanes square[LANES] = {0};
    FOR_EACH_INDEX (at, entries)
        square[at.j][at.i] = (float)(at.j * LANES + at.i);
    for (int lane = 0; lane < LANES; lane++)
        assert_near(lanes_shifted(&square[1], -3)[lane], LANES + lane - 3, 0);
    lanes_transpose(square);
    FOR_EACH_INDEX (at, entries)
        assert_near(square[at.i][at.j], at.j * LANES + at.i, 0);
}

static Index random_index(Random *random, int low, int high)
{
    Index index;
    for (int axis = 0; axis < 3; axis++)
        index.at[axis] = (int)floor(random_between(random, low, high));
    return index;
}

static Box random_box(Random *random)
{
    const Index lo = random_index(random, -3, 3), size = random_index(random, 1, 5);
    return (Box){lo, index_of(lo.i + size.i, lo.j + size.j, lo.k + size.k)};
}

static Transform random_transform(Random *random)
{
    Transform transform = random_orientation(random);
    transform.offset = random_index(random, -9, 9);
    return transform;
}

static bool same_index(Index a, Index b)
{
    return a.i == b.i && a.j == b.j && a.k == b.k;
}

static void boxes_count_visit_and_intersect(void **state)
{
    (void)state;
    Random random = {2};
    for (int n = 0; n < 500; n++) {
        const Box a = random_box(&random), b = random_box(&random), both = box_intersection(a, b);
        int64_t visited = 0, shared = 0;
        FOR_EACH_INDEX (cell, a) {
            assert_int_equal(box_offset(a, cell), visited++);
            assert_int_equal(box_contains(both, cell), box_contains(b, cell));
            assert_true(box_contains(b, box_clamp(b, cell)));
            assert_int_equal(same_index(box_clamp(b, cell), cell), box_contains(b, cell));
            shared += box_contains(b, cell);
        }
        assert_int_equal(box_count(a), visited);
        assert_int_equal(box_count(both), shared);
        assert_int_equal(box_is_empty(both), shared == 0);
    }
}

static void transforms_invert_compose_and_carry_nodes(void **state)
{
    (void)state;
    const Transform by_hand = {.axis = {2, 0, 1}, .sign = {-1, 1, 1}, .offset = {{10, 20, 30}}};
    assert_true(same_index(transform_index(&by_hand, index_of(1, 2, 3)), index_of(12, 23, 29)));
    assert_true(same_index(transform_node(&by_hand, index_of(1, 2, 3)), index_of(12, 23, 30)));
    Random random = {3};
    for (int n = 0; n < 500; n++) {
        const Transform first = random_transform(&random), second = random_transform(&random);
        const Transform back = transform_inverse(&first), both = transform_compose(&first, &second);
        const Box cells = random_box(&random), image = transform_box(&first, cells);
        assert_int_equal(box_count(image), box_count(cells));
        FOR_EACH_INDEX (cell, cells) {
            const Index there = transform_index(&first, cell);
            assert_true(box_contains(image, there));
            assert_true(same_index(transform_index(&back, there), cell));
            assert_true(same_index(transform_index(&both, cell), transform_index(&second, there)));
        }
        FOR_EACH_INDEX (node, box_nodes(cells))
            assert_true(box_contains(box_nodes(image), transform_node(&first, node)));
    }
}

/* The diagonal is zero, so nothing works without pivoting. */
static void dense_solve_recovers_a_known_solution(void **state)
{
    (void)state;
    enum { MAXIMUM = 12, COLUMNS = 2 };
    Random random = {4};
    double largest = 0;
    for (int size = 2; size <= MAXIMUM; size++) {
        const int width = size + COLUMNS;
        double rows[MAXIMUM * (MAXIMUM + COLUMNS)] = {0};
        FOR_EACH_INDEX (at, box_of_size(index_of(size, size, 1))) {
            const double entry = at.i == at.j ? 0 : random_between(&random, -1, 1);
            rows[at.j * width + at.i] = entry;
            for (int c = 0; c < COLUMNS; c++)
                rows[at.j * width + size + c] += entry * cos(at.i + 20 * c);
        }
        dense_solve(rows, size, width);
        FOR_EACH_INDEX (at, box_of_size(index_of(COLUMNS, size, 1)))
            largest = worse(largest, rows[at.j * width + size + at.i] - cos(at.j + 20 * at.i));
    }
    assert_figure(largest, 0, 1e-12, "error");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pack_functions_match_the_c_library),
        cmocka_unit_test(bounds_keep_a_nan),
        cmocka_unit_test(a_mask_picks_the_first_places),
        cmocka_unit_test(lanes_transpose_and_shift),
        cmocka_unit_test(boxes_count_visit_and_intersect),
        cmocka_unit_test(transforms_invert_compose_and_carry_nodes),
        cmocka_unit_test(dense_solve_recovers_a_known_solution),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

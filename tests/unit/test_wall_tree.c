#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>

#include <cmocka.h>

#include "burble/base/box.h"
#include "burble/base/memory.h"
#include "burble/base/random.h"
#include "burble/mesh/wall_tree.h"

static void assert_near(double value, double expected)
{
    if (!(fabs(value - expected) <= 1e-13 * (1 + expected)))
        fail_msg("%.17g is not %.17g", value, expected);
}

static Vec3 random_point(Random *random, double size)
{
    Vec3 point;
    for (int axis = 0; axis < 3; axis++)
        point.at[axis] = random_between(random, -size, size);
    return point;
}

static double to_segment(Vec3 point, Vec3 a, Vec3 b)
{
    const Vec3 unit = vec3_unit(vec3_sub(b, a));
    const double along =
        fmax(0, fmin(vec3_dot(vec3_sub(point, a), unit), vec3_norm(vec3_sub(b, a))));
    return vec3_norm(vec3_sub(point, vec3_add_scaled(a, along, unit)));
}

/* By the side of each edge that the point is on, and the height over the plane. */
static double to_triangle(Vec3 point, const Vec3 corners[3])
{
    const Vec3 normal =
        vec3_unit(vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0])));
    double to_edges = INFINITY;
    bool inside = true;
    for (int edge = 0; edge < 3; edge++) {
        const Vec3 a = corners[edge], b = corners[(edge + 1) % 3];
        to_edges = fmin(to_edges, to_segment(point, a, b));
        inside = inside && vec3_dot(vec3_cross(vec3_sub(b, a), vec3_sub(point, a)), normal) > 0;
    }
    return inside ? fabs(vec3_dot(vec3_sub(point, corners[0]), normal)) : to_edges;
}

static double brute_force(const Quad *faces, int count, Vec3 point)
{
    double nearest = INFINITY;
    for (int face = 0; face < count; face++) {
        const Vec3 *corners = faces[face].corners;
        Vec3 center = vec3(0, 0, 0);
        for (int at = 0; at < 4; at++)
            center = vec3_add_scaled(center, 0.25, corners[at]);
        for (int at = 0; at < 4; at++)
            nearest = fmin(
                nearest, to_triangle(point, (Vec3[]){corners[at], corners[(at + 1) % 4], center}));
    }
    return nearest;
}

static double distance_to(Quad face, Vec3 point)
{
    WallTree *tree = wall_tree_create(&face, 1, NULL, 0);
    size_t hint = 0;
    const double distance = wall_tree_distance(tree, point, &hint);
    wall_tree_release(tree);
    return distance;
}

static void no_wall_is_infinitely_far(void **state)
{
    (void)state;
    const Vec3 period = vec3(0, 0, 1);
    WallTree *tree = wall_tree_create(NULL, 0, &period, 1);
    size_t hint = 0;
    assert_true(isinf(wall_tree_distance(tree, vec3(1, 2, 3), &hint)));
    wall_tree_release(tree);
}

static void a_rectangle_is_measured_to_its_face_edges_and_corners(void **state)
{
    (void)state;
    const Quad face = {{vec3(0, 0, 0), vec3(2, 0, 0), vec3(2, 1, 0), vec3(0, 1, 0)}};
    assert_near(distance_to(face, vec3(0.3, 0.6, -7)), 7);
    assert_near(distance_to(face, vec3(1, 0.5, 1e-7)), 1e-7);
    assert_near(distance_to(face, vec3(0.5, 0.25, 0)), 0);
    assert_near(distance_to(face, vec3(1.5, 4, 4)), 5);
    assert_near(distance_to(face, vec3(4, -3, 6)), 7);
}

static void collapsed_faces_are_triangles_segments_and_points(void **state)
{
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 2000; trial++) {
        const Vec3 a = random_point(&random, 1), b = random_point(&random, 1);
        const Vec3 c = random_point(&random, 1), along = vec3_sub(b, a);
        const Vec3 point = trial % 2 ? random_point(&random, 2) : vec3_add_scaled(b, 0.5, along);
        assert_near(distance_to((Quad){{a, b, c, c}}, point),
                    to_triangle(point, (Vec3[]){a, b, c}));
        assert_near(distance_to((Quad){{a, a, b, b}}, point), to_segment(point, a, b));
        const Quad in_line = {
            {a, vec3_add_scaled(a, 0.3, along), b, vec3_add_scaled(a, 0.6, along)}};
        assert_near(distance_to(in_line, point), to_segment(point, a, b));
        assert_near(distance_to((Quad){{a, a, a, a}}, point), vec3_norm(vec3_sub(point, a)));
    }
}

static void the_order_of_a_twisted_face_does_not_matter(void **state)
{
    (void)state;
    Random random = {2};
    for (int trial = 0; trial < 500; trial++) {
        Quad face, rotated;
        for (int at = 0; at < 4; at++)
            face.corners[at] = random_point(&random, 1);
        const Vec3 point = random_point(&random, 1);
        for (int order = 0; order < 8; order++) {
            for (int at = 0; at < 4; at++)
                rotated.corners[at] = face.corners[(order + (order < 4 ? at : 4 - at)) % 4];
            assert_near(distance_to(rotated, point), brute_force(&face, 1, point));
        }
    }
}

/* A rough, swept, tapered tube whose faces crowd toward one end. */
static Quad *random_surface(Random *random, int around, int along)
{
    const Box nodes = box_of_size(index_of(around, along + 1, 1));
    const Vec3 sweep = random_point(random, 0.5);
    Vec3 *points = NEW(Vec3, box_count(nodes));
    FOR_EACH_INDEX (node, nodes) {
        const double angle = 2 * M_PI * node.i / around, z = pow((double)node.j / along, 3);
        const double radius = (1 - 0.5 * z) * random_between(random, 0.45, 0.5);
        points[box_offset(nodes, node)] =
            vec3_add_scaled(vec3(radius * cos(angle), 0.2 * radius * sin(angle), z), z, sweep);
    }
    Quad *faces = NEW(Quad, around * along);
    for (int face = 0; face < around * along; face++) {
        const int next = face - face % around + (face + 1) % around;
        faces[face] =
            (Quad){{points[face], points[next], points[next + around], points[face + around]}};
    }
    free(points);
    return faces;
}

static void the_tree_agrees_with_brute_force_near_and_far(void **state)
{
    (void)state;
    Random random = {3};
    for (int surface = 0; surface < 6; surface++) {
        const int around = 5 + 7 * surface, along = 1 + 2 * surface, count = around * along;
        Quad *faces = random_surface(&random, around, along);
        WallTree *tree = wall_tree_create(faces, (size_t)count, NULL, 0);
        size_t hint = 0;
        for (int trial = 0; trial < 300; trial++) {
            const Vec3 start = faces[random_bits(&random) % (uint64_t)count].corners[0];
            const double size = pow(10, random_between(&random, -6, 2));
            const Vec3 point = vec3_add(start, random_point(&random, size));
            assert_near(wall_tree_distance(tree, point, &hint), brute_force(faces, count, point));
        }
        wall_tree_release(tree);
        free(faces);
    }
}

static void repeated_faces_count_once(void **state)
{
    (void)state;
    Quad faces[33];
    for (int face = 0; face < COUNT_OF(faces); face++)
        faces[face] = (Quad){{vec3(0, 0, 0), vec3(1, 0, 0), vec3(1, 1, 0), vec3(0, 1, 0)}};
    WallTree *tree = wall_tree_create(faces, COUNT_OF(faces), NULL, 0);
    size_t hint = 0;
    assert_near(wall_tree_distance(tree, vec3(0.2, 0.9, 3), &hint), 3);
    wall_tree_release(tree);
}

static void images_agree_with_brute_force_on_skewed_lattices(void **state)
{
    (void)state;
    enum { AROUND = 4, ALONG = 2, FACES = AROUND * ALONG, IMAGES = 5 };
    const Vec3 basis[3] = {vec3(0.3, 0, 0.9), vec3(0.6, 1.1, 0.2), vec3(-1.4, 0.5, 0.4)};
    Random random = {4};
    for (int count = 1; count <= 3; count++) {
        Vec3 periods[7] = {vec3(0, 0, 0)};
        Box images = box_of_size(index_of(1, 1, 1));
        for (int at = 0; at < count; at++) {
            periods[2 * at + 1] = vec3_scale(-1, basis[at]);
            periods[2 * at + 2] = basis[at];
            images.lo.at[at] = -IMAGES;
            images.hi.at[at] = IMAGES + 1;
        }
        Quad *faces = random_surface(&random, AROUND, ALONG);
        WallTree *tree = wall_tree_create(faces, FACES, periods, 2 * count + 1);
        size_t hint = 0;
        for (int trial = 0; trial < (count < 3 ? 200 : 30); trial++) {
            const Vec3 point = random_point(&random, 2);
            double nearest = INFINITY;
            FOR_EACH_INDEX (image, images) {
                Vec3 moved = point;
                for (int at = 0; at < count; at++)
                    moved = vec3_add_scaled(moved, image.at[at], basis[at]);
                nearest = fmin(nearest, brute_force(faces, FACES, moved));
            }
            assert_near(wall_tree_distance(tree, point, &hint), nearest);
        }
        wall_tree_release(tree);
        free(faces);
    }
}

/* The nearest part of an endless swept strip lies many periods away from a distant point. */
static void a_far_point_finds_a_far_image(void **state)
{
    (void)state;
    const Vec3 period = vec3(0.03, 0, 0.04);
    const Quad face = {{vec3(0, 0, 0), vec3(0, -1, 0), vec3(0.03, -1, 0.04), period}};
    WallTree *tree = wall_tree_create(&face, 1, &period, 1);
    size_t hint = 0;
    assert_near(wall_tree_distance(tree, vec3(50, 30, 0), &hint), 50);
    wall_tree_release(tree);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_wall_is_infinitely_far),
        cmocka_unit_test(a_rectangle_is_measured_to_its_face_edges_and_corners),
        cmocka_unit_test(collapsed_faces_are_triangles_segments_and_points),
        cmocka_unit_test(the_order_of_a_twisted_face_does_not_matter),
        cmocka_unit_test(the_tree_agrees_with_brute_force_near_and_far),
        cmocka_unit_test(repeated_faces_count_once),
        cmocka_unit_test(images_agree_with_brute_force_on_skewed_lattices),
        cmocka_unit_test(a_far_point_finds_a_far_image),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

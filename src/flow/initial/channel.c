#include "burble/flow/initial/channel.h"

#include "burble/flow/initial/initial.h"
#include "burble/mesh/metrics.h"

#define KAPPA 0.41

typedef struct {
    double half_height, viscosity, friction_speed;
} Profile;

/* Reichardt, Z. Angew. Math. Mech. 31 (1951), with his term for the core. `y` is from the wall. */
static double mean_speed(Profile profile, double y)
{
    const double plus = y * profile.friction_speed / profile.viscosity;
    const double r = 1 - y / profile.half_height;
    const double core = 1.5 * (1 + r) / (1 + 2 * r * r);
    return profile.friction_speed * (log1p(KAPPA * plus * core) / KAPPA +
                                     7.8 * (1 - exp(-plus / 11) - plus / 11 * exp(-plus / 3)));
}

/* With points that crowd toward the wall, as y = s^3. */
static double bulk_speed(Profile profile)
{
    enum { POINTS = 400 };
    double sum = 0;
    for (int n = 0; n < POINTS; n++) {
        const double s = (n + 0.5) / POINTS;
        sum += 3 * s * s * mean_speed(profile, s * s * s * profile.half_height);
    }
    return sum / POINTS;
}

/* The bulk speed goes with the first to the second power of the friction speed, so this settles. */
static Profile profile_of(const Case *settings)
{
    Profile profile = {0.5 * settings->grid.size[1], 1 / settings->flow.reynolds, 0.05};
    for (int n = 0; n < 60; n++)
        profile.friction_speed /= sqrt(bulk_speed(profile));
    return profile;
}

/* In the core, where the mean has no slope, it is that of the eddies. */
static double strain_at(Profile profile, double y)
{
    const double slope = (mean_speed(profile, 1.001 * y) - mean_speed(profile, y)) / (0.001 * y);
    return fmax(slope, 3 * profile.friction_speed / profile.half_height);
}

/* Nikuradse's, with van Driest's damping. */
static double mixing_length(Profile profile, double y)
{
    const double r = 1 - y / profile.half_height;
    return profile.half_height * (0.14 - r * r * (0.08 + 0.06 * r * r)) *
           -expm1(-y * profile.friction_speed / (26 * profile.viscosity));
}

enum { MAX_FAMILIES = 8, WAVES = 24 };

typedef struct {
    double x, z, length; /* the wave vector */
    double phase;
} Wave;

/* Eddies that stand on a wall and are a few times as wide as they are tall (Townsend's attached
 * eddies). Each family is half as tall as the one before. */
typedef struct {
    double height; /* of their strongest motion */
    Wave waves[WAVES];
} Family;

typedef struct {
    Family families[2][MAX_FAMILIES]; /* on the lower wall, and on the upper */
    int count;
} Eddies;

/* The nearest wavenumber that the period holds and that has four cells a wave. */
static double fitted(double wavenumber, double period, int nodes, int fewest)
{
    const double unit = 2 * M_PI / period, largest = fmax(floor((nodes - 1) / 4.0), fewest);
    return copysign(unit * fmin(fmax(round(fabs(wavenumber) / unit), fewest), largest), wavenumber);
}

static Family family_of(const GridSettings *grid, double height, Random random)
{
    Family family = {.height = height};
    for (Wave *wave = family.waves; wave < family.waves + WAVES; wave++) {
        wave->x =
            fitted(random_between(&random, -1.5, 1.5) / height, grid->size[0], grid->nodes[0], 0);
        wave->z = fitted(random_between(&random, 1, 3) / height, grid->span, grid->nodes[2], 1);
        wave->length = hypot(wave->x, wave->z);
        wave->phase = random_between(&random, 0, 2 * M_PI);
    }
    return family;
}

/* Down to those that the grid or the viscosity would soon destroy. */
static Eddies eddies_of(const Case *settings, Profile profile)
{
    const GridSettings *grid = &settings->grid;
    Eddies eddies = {.count = 0};
    if (grid->nodes[2] <= 2) return eddies;
    const double smallest = fmax(1.2 * grid->span / (grid->nodes[2] - 1),
                                 15 * profile.viscosity / profile.friction_speed);
    double height = 0.6 * profile.half_height;
    do {
        for (int wall = 0; wall < 2; wall++)
            eddies.families[wall][eddies.count] = family_of(
                grid, height,
                initial_random(settings->initial.seed, 1, index_of(wall, eddies.count, 0)));
        eddies.count++;
        height /= 2;
    } while (height >= smallest && eddies.count < MAX_FAMILIES);
    return eddies;
}

/* In units of the friction speed, with y from the family's wall. Each wave is a roll and a streak,
 * both solenoidal and at rest on the walls. The streak is slow where the roll leaves the wall, so
 * together they carry a Reynolds stress. */
static Vec3 family_velocity(const Family *family, Vec3 at, double full_height)
{
    const double roll_rms = 0.75, streak_rms = 1.25, each = sqrt(2.0 / WAVES);
    const double s = at.y / family->height, left = 1 - at.y / full_height;
    const double shape = s * exp(1 - s) * left;
    const double slope = exp(1 - s) * ((1 - s) * left / family->height - s / full_height);
    Vec3 velocity = vec3(0, 0, 0);
    for (const Wave *wave = family->waves; wave < family->waves + WAVES && s < 20; wave++) {
        const double angle = wave->x * at.x + wave->z * at.z + wave->phase;
        const double along = -roll_rms * 2 * shape * slope * sin(angle) / wave->length;
        const double across = -streak_rms * shape * cos(angle + 1);
        velocity.x += (along * wave->x + across * wave->z) / wave->length;
        velocity.y += roll_rms * shape * shape * cos(angle);
        velocity.z += (along * wave->z - across * wave->x) / wave->length;
    }
    return vec3_scale(each, velocity);
}

static Vec3 eddies_velocity(const Eddies *eddies, Vec3 at, double full_height)
{
    const Vec3 mirrored = vec3(at.x, full_height - at.y, at.z);
    Vec3 sum = vec3(0, 0, 0);
    for (int n = 0; n < eddies->count; n++) {
        const Vec3 upper = family_velocity(&eddies->families[1][n], mirrored, full_height);
        sum = vec3_add(sum, family_velocity(&eddies->families[0][n], at, full_height));
        sum = vec3_add(sum, vec3(upper.x, -upper.y, upper.z));
    }
    return sum;
}

static void set_cell(const Flow *flow, Profile profile, const Eddies *eddies, int piece, Index cell)
{
    const Mesh *mesh = flow->mesh;
    const Piece *own = &mesh->pieces[piece];
    const Vec3 at = mesh_cell_center(mesh, own, cell);
    const double y = fmin(at.y, 2 * profile.half_height - at.y);
    const Vec3 mean = vec3_scale(mean_speed(profile, y), flow_freestream_velocity(flow));
    const Vec3 swirl = mesh_from_user(mesh, eddies_velocity(eddies, at, 2 * profile.half_height));
    for (int d = 0; d < mesh->dims; d++)
        *field_at(&flow->state[piece], STATE_VELOCITY + d, cell) =
            mean.at[d] + profile.friction_speed * swirl.at[d];

    double length = mixing_length(profile, y);
    if (flow->turbulence.hybrid != HYBRID_NONE)
        length = fmin(length, SMAGORINSKY * *field_at(&own->metrics, METRIC_LONGEST, cell));
    const double strain = strain_at(profile, y);
    flow_set_eddy_viscosity(flow, piece, cell, length * length * strain, strain);
}

void channel_set(Flow *flow, const Case *settings)
{
    const Profile profile = profile_of(settings);
    const Eddies eddies = eddies_of(settings, profile);
    FOR_EACH_ROW (flow->mesh, piece, first)
        for (Index cell = first; cell.i < flow->mesh->pieces[piece].size.i; cell.i++)
            set_cell(flow, profile, &eddies, piece, cell);
    flow_refresh(flow);
}

#include "burble/grid/import/boundary_types.h"

#include <ctype.h>
#include <string.h>

/* Words with blanks between them: ours, then those of FUN3D and grid generators, then CGNS's. */
static const char *const TYPES[BOUNDARY_UNSET] = {
    [BOUNDARY_WALL] = "wall viscoussolid viscous viscouswall noslip noslipwall adiabaticwall "
                      "bcwall bcwallviscous bcwallviscousheatflux bcwallviscousisothermal",
    [BOUNDARY_SLIP] = "slip tangency inviscid inviscidwall slipwall bcwallinviscid",
    [BOUNDARY_SYMMETRY] = "symmetry sym symm symmetryplane symmetryx symmetryy symmetryz "
                          "symmetryxstrong symmetryystrong symmetryzstrong symmetryxweak "
                          "symmetryyweak symmetryzweak bcsymmetryplane bcaxisymmetricwedge",
    [BOUNDARY_FARFIELD] = "farfield far farfieldriem farfieldroe riemann bcfarfield bcinflow",
    [BOUNDARY_FREESTREAM] = "freestream supersonicinflow bcinflowsupersonic",
    [BOUNDARY_INFLOW] = "inflow subsonicinflowpt subsonicinflow bcinflowsubsonic bctunnelinflow",
    [BOUNDARY_OUTFLOW] = "outflow backpressure subsonicoutflowp0 subsonicoutflow farfieldpbck "
                         "bcoutflow bcoutflowsubsonic bctunneloutflow",
    [BOUNDARY_EXTRAPOLATE] = "extrapolate farfieldextr supersonicoutflow bcextrapolate "
                             "bcoutflowsupersonic",
    [BOUNDARY_VELOCITY] = "velocity velocityinlet",
    [BOUNDARY_AXIS] = "axis pole polar singular bcdegenerateline bcdegeneratepoint bcsymmetrypolar",
    [BOUNDARY_PERIODIC] = "periodic"};

/* `word` may end at a blank. */
bool boundary_type_is(const char *type, const char *word)
{
    for (; *type; type++) {
        if (strchr(" \t-_", *type)) continue;
        if (tolower((unsigned char)*type) != *word) return false;
        word++;
    }
    return *word == '\0' || *word == ' ';
}

static bool is_among(const char *type, const char *words)
{
    for (const char *word = words; *word; word += strspn(word, " ")) {
        if (boundary_type_is(type, word)) return true;
        word += strcspn(word, " ");
    }
    return false;
}

BoundaryKind boundary_kind_of_type(const char *type)
{
    int kind = 0;
    while (kind < BOUNDARY_UNSET && !is_among(type, TYPES[kind]))
        kind++;
    return (BoundaryKind)kind;
}

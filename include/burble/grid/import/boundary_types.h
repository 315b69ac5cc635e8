/* What other programs call the kinds of boundary. */
#ifndef BURBLE_GRID_IMPORT_BOUNDARY_TYPES_H
#define BURBLE_GRID_IMPORT_BOUNDARY_TYPES_H

#include "burble/case/case.h"

/* Whether a type is `word` (lower-case letters and digits), whatever its case and punctuation. */
bool boundary_type_is(const char *type, const char *word);

/* The kind for a map file's type, a CGNS BCType or one of our own names; else BOUNDARY_UNSET. */
BoundaryKind boundary_kind_of_type(const char *type);

#endif

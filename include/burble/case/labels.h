/* Labels name results, and change no flow. */
#ifndef BURBLE_CASE_LABELS_H
#define BURBLE_CASE_LABELS_H

#include "burble/case/case.h"

/* As case_changes, as if neither case had a label, or a &boundary group that only gives one. */
char *case_changes_but_labels(const Case *before, const Case *after);

#endif

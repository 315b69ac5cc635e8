#include "burble/base/name_index.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

typedef struct {
    const char *name; /* stored right after the entry */
    int number;
} Entry;

static int compare_entries(const void *a, const void *b)
{
    return strcmp(((const Entry *)a)->name, ((const Entry *)b)->name);
}

void name_index_release(NameIndex *index)
{
    while (index->root) {
        Entry *entry = *(Entry **)index->root;
        tdelete(entry, &index->root, compare_entries);
        free(entry);
    }
}

void name_index_add(NameIndex *index, const char *name, int number)
{
    const size_t size = strlen(name) + 1;
    Entry *entry = memory_zeroed(sizeof *entry + size, 1);
    *entry = (Entry){memcpy(entry + 1, name, size), number};
    Entry **stored = (Entry **)tsearch(entry, &index->root, compare_entries);
    if (!stored) abort(); /* out of memory */
    if (*stored != entry) free(entry);
}

int name_index_find(const NameIndex *index, const char *name)
{
    Entry **found = (Entry **)tfind(&(Entry){.name = name}, &index->root, compare_entries);
    return found ? (*found)->number : -1;
}

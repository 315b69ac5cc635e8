/* Finds the number that belongs to a name, in logarithmic time. An index starts zeroed. */
#ifndef BURBLE_BASE_NAME_INDEX_H
#define BURBLE_BASE_NAME_INDEX_H

typedef struct {
    void *root;
} NameIndex;

void name_index_release(NameIndex *index);
/* Copies the name. A name that is there already keeps its first number. */
void name_index_add(NameIndex *index, const char *name, int number);
/* -1 if the name is not there. */
int name_index_find(const NameIndex *index, const char *name);

#endif

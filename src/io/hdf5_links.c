/* The specification's "Fractal Heap" and "Version 2 B-trees", each in its simplest form: a heap of
 * one block, and a tree of one root above its leaves. */
#include "burble/io/hdf5_links.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"
#include "burble/io/hdf5_checksum.h"

enum {
    HEAP_HEADER_SIZE = 146,
    HEAP_ID_SIZE = 7,
    NODE_OVERHEAD = 10, /* a tree node's signature, version, type and checksum */
    TREE_OF_NAMES = 5,
    TREE_OF_ORDER = 6
};

/* A link's place in the heap, and its key in one of the trees. */
typedef struct {
    const char *name;
    uint32_t key;
    size_t offset, size;
} Record;

typedef struct {
    int type, key_size;
    int node_size;
} Tree;

void hdf5_encode_link(Bytes *bytes, Hdf5Link link, int order)
{
    enum { VERSION = 1, HAS_ORDER = 4 };
    bytes_append(bytes, (const unsigned char[]){VERSION, HAS_ORDER}, 2);
    bytes_append_number(bytes, (uint64_t)order, 8);
    bytes_append_number(bytes, strlen(link.name), 1);
    bytes_append(bytes, link.name, strlen(link.name));
    bytes_append_number(bytes, link.target, 8);
}

/* The heap's one block, whose size must be a power of two. Fills the records' places. */
static Bytes heap_block(Hdf5Address header, const Hdf5Link *links, int count, Record *records)
{
    Bytes block = {0};
    bytes_append(&block, "FHDB\0", 5);
    bytes_append_number(&block, header, 8);
    bytes_append_number(&block, 0, 4); /* its offset in the heap */
    const size_t checksum_at = block.size;
    bytes_append_number(&block, 0, 4);
    for (int n = 0; n < count; n++) {
        records[n].offset = block.size;
        hdf5_encode_link(&block, links[n], n);
        records[n].size = block.size - records[n].offset;
    }
    size_t size = 512;
    while (size < block.size)
        size *= 2;
    bytes_append(&block, NULL, size - block.size);
    bytes_set_number(&block, checksum_at, hdf5_checksum(block.data, size), 4);
    return block;
}

/* The heap counts as full, so a library that adds a link starts another block. */
static void append_heap_header(Bytes *bytes, Hdf5Address block, size_t block_size, int count)
{
    enum { BLOCKS_HAVE_CHECKSUMS = 2 };
    const size_t first = bytes->size;
    bytes_append(bytes, "FRHP\0", 5);
    bytes_append_number(bytes, HEAP_ID_SIZE, 2);
    bytes_append_number(bytes, 0, 2); /* no filters */
    bytes_append_number(bytes, BLOCKS_HAVE_CHECKSUMS, 1);
    bytes_append_number(bytes, 4096, 4); /* the largest object that goes into a block */
    bytes_append_number(bytes, 0, 8);    /* none is larger, so they have no tree */
    bytes_append_number(bytes, HDF5_NOWHERE, 8);
    bytes_append_number(bytes, 0, 8); /* no free space, and no list of it */
    bytes_append_number(bytes, HDF5_NOWHERE, 8);
    bytes_append_number(bytes, block_size, 8); /* the heap's size */
    bytes_append_number(bytes, block_size, 8); /* how much of that is allocated */
    bytes_append_number(bytes, 0, 8);          /* where a second block would go: not yet chosen */
    bytes_append_number(bytes, (uint64_t)count, 8);
    bytes_append(bytes, NULL, 32);                   /* no huge objects, and no tiny ones */
    bytes_append_number(bytes, 4, 2);                /* blocks in a row, if it grows */
    bytes_append_number(bytes, block_size, 8);       /* the size of the first block */
    bytes_append_number(bytes, 128 * block_size, 8); /* and of the largest */
    bytes_append_number(bytes, 32, 2);               /* the bits of an offset */
    bytes_append_number(bytes, 1, 2);                /* rows to start with, if it grows */
    bytes_append_number(bytes, block, 8);
    bytes_append_number(bytes, 0, 2); /* no rows yet: the root is the block itself */
    hdf5_append_checksum(bytes, first);
}

static Hdf5Address add_heap(Hdf5Image *image, const Hdf5Link *links, int count, Record *records)
{
    const Hdf5Address header = hdf5_image_end(image);
    Bytes block = heap_block(header, links, count, records);
    append_heap_header(&image->bytes, header + HEAP_HEADER_SIZE, block.size, count);
    bytes_append(&image->bytes, block.data, block.size);
    bytes_release(&block);
    return header;
}

static int record_size(const Tree *tree)
{
    return tree->key_size + HEAP_ID_SIZE;
}

static int leaf_capacity(const Tree *tree)
{
    return (tree->node_size - NODE_OVERHEAD) / record_size(tree);
}

/* A leaf's address and the number of its records. */
static int pointer_size(const Tree *tree)
{
    return 8 + (leaf_capacity(tree) < 256 ? 1 : 2);
}

/* Between every two leaves lies one record of the root. */
static int leaves_needed(const Tree *tree, int count)
{
    return count / (leaf_capacity(tree) + 1) + 1;
}

static bool root_has_room(const Tree *tree, int count)
{
    const int leaves = leaves_needed(tree, count);
    return NODE_OVERHEAD + (leaves - 1) * record_size(tree) + leaves * pointer_size(tree) <=
           tree->node_size;
}

/* A leaf has no pointers. */
static Hdf5Address add_node(Hdf5Image *image, const Tree *tree, const Record *records, int count,
                            const Bytes *pointers)
{
    Bytes *bytes = &image->bytes;
    const size_t first = bytes->size;
    bytes_append(bytes, pointers ? "BTIN\0" : "BTLF\0", 5);
    bytes_append_number(bytes, (uint64_t)tree->type, 1);
    for (int n = 0; n < count; n++) {
        bytes_append_number(bytes, records[n].key, tree->key_size);
        bytes_append_number(bytes, 0, 1); /* the object lies in a block of the heap */
        bytes_append_number(bytes, records[n].offset, 4);
        bytes_append_number(bytes, records[n].size, 2);
    }
    if (pointers) bytes_append(bytes, pointers->data, pointers->size);
    hdf5_append_checksum(bytes, first);
    bytes_append(bytes, NULL, first + (size_t)tree->node_size - bytes->size);
    return image->start + first;
}

static Hdf5Address add_leaves_and_root(Hdf5Image *image, const Tree *tree, const Record *records,
                                       int count)
{
    const int leaves = leaves_needed(tree, count);
    if (leaves == 1) return add_node(image, tree, records, count, NULL);
    Record *between = NEW(Record, leaves);
    Bytes pointers = {0};
    for (int leaf = 0, first = 0; leaf < leaves; leaf++) {
        const int end = (int)((int64_t)(count + 1) * (leaf + 1) / leaves) - 1;
        bytes_append_number(&pointers, add_node(image, tree, records + first, end - first, NULL),
                            8);
        bytes_append_number(&pointers, (uint64_t)(end - first), pointer_size(tree) - 8);
        if (end < count) between[leaf] = records[end];
        first = end + 1;
    }
    const Hdf5Address root = add_node(image, tree, between, leaves - 1, &pointers);
    bytes_release(&pointers);
    free(between);
    return root;
}

/* The records are in the order of their keys. */
static Hdf5Address add_tree(Hdf5Image *image, Tree tree, const Record *records, int count)
{
    enum { SPLIT_PERCENT = 100, MERGE_PERCENT = 40 }; /* the library's own */
    while (!root_has_room(&tree, count))
        tree.node_size *= 2;
    const int leaves = leaves_needed(&tree, count);
    const Hdf5Address root = add_leaves_and_root(image, &tree, records, count);
    Bytes *bytes = &image->bytes;
    const size_t first = bytes->size;
    bytes_append(bytes, "BTHD\0", 5);
    bytes_append_number(bytes, (uint64_t)tree.type, 1);
    bytes_append_number(bytes, (uint64_t)tree.node_size, 4);
    bytes_append_number(bytes, (uint64_t)record_size(&tree), 2);
    bytes_append_number(bytes, leaves > 1, 2); /* the depth */
    bytes_append(bytes, (const unsigned char[]){SPLIT_PERCENT, MERGE_PERCENT}, 2);
    bytes_append_number(bytes, root, 8);
    bytes_append_number(bytes, (uint64_t)(leaves > 1 ? leaves - 1 : count), 2); /* in the root */
    bytes_append_number(bytes, (uint64_t)count, 8);
    hdf5_append_checksum(bytes, first);
    return image->start + first;
}

/* By the hash of the name, and then by the name. */
static int compare_records(const void *a, const void *b)
{
    const Record *first = a, *second = b;
    if (first->key != second->key) return first->key < second->key ? -1 : 1;
    return strcmp(first->name, second->name);
}

Hdf5LinkTable hdf5_add_link_table(Hdf5Image *image, const Hdf5Link *links, int count)
{
    Record *records = NEW(Record, count);
    for (int n = 0; n < count; n++)
        records[n] = (Record){.name = links[n].name, .key = (uint32_t)n};
    Hdf5LinkTable table = {.heap = add_heap(image, links, count, records)};
    table.by_order = add_tree(image, (Tree){TREE_OF_ORDER, 8, 512}, records, count);
    for (int n = 0; n < count; n++)
        records[n].key = hdf5_checksum(links[n].name, strlen(links[n].name));
    qsort(records, (size_t)count, sizeof *records, compare_records);
    table.by_name = add_tree(image, (Tree){TREE_OF_NAMES, 4, 512}, records, count);
    free(records);
    return table;
}

/* What monitors hand over to be written. They know no file format: io/monitor_files.h writes it. */
#ifndef BURBLE_MONITOR_OUTPUT_H
#define BURBLE_MONITOR_OUTPUT_H

#include "burble/base/table.h"
#include "burble/mesh/mesh.h"

typedef enum {
    OUTPUT_CSV,     /* replaces the file */
    OUTPUT_CSV_ROW, /* its one row, which starts with the step, is appended; a resume cuts it back
                     */
    OUTPUT_SURFACE  /* a CGNS file with a row for each wall face, in the order of monitor/walls.h */
} OutputFormat;

typedef struct {
    OutputFormat format;
    char *file; /* within the run's directory */
    Table table;
} OutputTable;

typedef struct {
    char *path; /* in summary.json, such as "balance.mass" */
    char *text; /* null for a number */
    double number;
} OutputEntry;

/* Starts as zeros. */
typedef struct {
    OutputTable *tables;
    CellSampler *cell_arrays; /* for solution.cgns */
    OutputEntry *entries;
    int table_count, cell_array_count, entry_count;
} Output;

/* The table is copied. Only rank 0's are written. */
void output_add_table(Output *output, OutputFormat format, const char *file, Table table);
/* One that has been added, until the output is released; empty if there is none. */
Table output_find_table(const Output *output, const char *file);
/* Every rank must add the same arrays. */
void output_add_cell_array(Output *output, CellSampler array);
void output_add_number(Output *output, const char *path, double number);
void output_add_text(Output *output, const char *path, const char *text);
/* A new path, GROUP.NAME.KEY, in which the user's `name` stays whole even if it has dots. */
char *output_path(const char *group, const char *name, const char *key);
void output_release(Output *output);

#endif

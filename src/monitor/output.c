#include "burble/monitor/output.h"

#include <stdlib.h>
#include <string.h>

#include "burble/base/memory.h"

static Column copy_column(Column column, int64_t rows)
{
    double *values = NEW(double, rows);
    if (rows > 0) memcpy(values, column.values, (size_t)rows * sizeof *values);
    return (Column){memory_printf("%s", column.name), values};
}

void output_add_table(Output *output, OutputFormat format, const char *file, Table table)
{
    Column *columns = NEW(Column, table.column_count);
    for (int n = 0; n < table.column_count; n++)
        columns[n] = copy_column(table.columns[n], table.row_count);
    table.columns = columns;
    APPEND(output->tables, output->table_count,
           (OutputTable){format, memory_printf("%s", file), table});
}

Table output_find_table(const Output *output, const char *file)
{
    for (int n = 0; n < output->table_count; n++)
        if (strcmp(output->tables[n].file, file) == 0) return output->tables[n].table;
    return (Table){0};
}

void output_add_cell_array(Output *output, CellSampler array)
{
    APPEND(output->cell_arrays, output->cell_array_count, array);
}

void output_add_number(Output *output, const char *path, double number)
{
    APPEND(output->entries, output->entry_count,
           (OutputEntry){.path = memory_printf("%s", path), .number = number});
}

void output_add_text(Output *output, const char *path, const char *text)
{
    APPEND(output->entries, output->entry_count,
           (OutputEntry){.path = memory_printf("%s", path), .text = memory_printf("%s", text)});
}

char *output_path(const char *group, const char *name, const char *key)
{
    char *escaped = NEW(char, 2 * strlen(name) + 1);
    for (char *end = escaped; *name; *end++ = *name++)
        if (*name == '.' || *name == '\\') *end++ = '\\';
    char *path = memory_printf("%s.%s.%s", group, escaped, key);
    free(escaped);
    return path;
}

static void release_table(OutputTable *own)
{
    for (int n = 0; n < own->table.column_count; n++) {
        free((void *)own->table.columns[n].name);
        free((void *)own->table.columns[n].values);
    }
    free((void *)own->table.columns);
    free(own->file);
}

void output_release(Output *output)
{
    for (int n = 0; n < output->table_count; n++)
        release_table(&output->tables[n]);
    for (int n = 0; n < output->entry_count; n++) {
        free(output->entries[n].path);
        free(output->entries[n].text);
    }
    free(output->tables);
    free(output->cell_arrays);
    free(output->entries);
    *output = (Output){0};
}

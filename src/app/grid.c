/* The grid command. */
#include "burble/app/commands.h"

#include <stdlib.h>

#include "burble/app/problem.h"
#include "burble/io/directory_lock.h"
#include "burble/io/run_directory.h"
#include "burble/io/solution.h"

static Status write_grid(const Problem *problem, const char *directory, const Log *log,
                         Error *error)
{
    const Case *settings = &problem->settings;
    REQUIRE(!run_file_is(directory, GRID_NAME, settings->grid.file), error,
            "%s: grid.file is %s/%s, which this command would replace; choose another --output",
            case_origin(settings, "grid.file"), directory, GRID_NAME);
    DirectoryLock *lock = NULL;
    TRY(directory_lock_create(&lock, directory, log, error));
    char *path = run_file_path(directory, GRID_NAME);
    const Status status = solution_write_grid(path, &problem->grid, settings, error);
    if (status == STATUS_OK) log_info(log, "wrote %s", path);
    free(path);
    directory_lock_release(lock);
    return status;
}

static Status convert(Problem *problem, const Options *options, const Log *log, Error *error)
{
    TRY(problem_read_case(problem, options, log, error));
    TRY(problem_create_grid(problem, log, error));
    TRY(solution_require_fit(&problem->grid, error));
    problem_describe(problem, log);
    Error unset;
    if (grid_require_boundaries(&problem->grid, &problem->settings, &unset) != STATUS_OK)
        log_warning(log, "%s", unset.message);
    return write_grid(problem, options->directory, log, error);
}

Status command_grid(const Options *options, const Log *log, Error *error)
{
    Problem problem = {0};
    const Status status = convert(&problem, options, log, error);
    problem_release(&problem);
    return status;
}

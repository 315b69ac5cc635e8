#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include <cmocka.h>

#include "burble/base/cgroup.h"
#include "burble/base/memory.h"
#include "support/scratch.h"

#define UNIFIED "35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate\n"
#define DISK "24 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n"
#define NO_LIMIT_V1 "9223372036854771712\n"

static void put(const char *path, const char *text)
{
    char *parents = memory_printf("%s", path);
    for (char *slash = strchr(parents, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(parents, 0777);
        *slash = '/';
    }
    free(parents);
    scratch_write(path, text, strlen(text));
}

static CgroupLimit limit_in(const char *groups)
{
    put("proc/self/cgroup", groups);
    return cgroup_memory_limit(".");
}

static void tasks_share_the_limit_of_their_job(void **state)
{
    (void)state;
    put("proc/self/mountinfo", DISK UNIFIED);
    put("sys/fs/cgroup/slurm/memory.max", "64000\n");
    put("sys/fs/cgroup/slurm/job_7/memory.max", "4000\n");
    put("sys/fs/cgroup/slurm/job_7/task_0/memory.max", "max\n");
    put("sys/fs/cgroup/slurm/job_7/task_1/memory.max", "4000\n");
    put("sys/fs/cgroup/slurm/job_7/task_2/memory.max", "1000\n");
    put("sys/fs/cgroup/slurm/job_8/memory.max", "10\n");
    const CgroupLimit first = limit_in("0::/slurm/job_7/task_0\n");
    const CgroupLimit second = limit_in("0::/slurm/job_7/task_1\n");
    const CgroupLimit third = limit_in("0::/slurm/job_7/task_2\n");
    assert_true(first.bytes == 4000 && second.bytes == 4000 && third.bytes == 1000);
    assert_true(first.group == second.group && first.group != third.group);
    assert_true(isinf(limit_in("0::/\n").bytes));
}

static void version_1_is_found_by_its_controller(void **state)
{
    (void)state;
    put("proc/self/mountinfo", "33 32 0:30 / /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                               "36 32 0:33 / /cg/mem rw - cgroup cgroup rw,cpuset,memory\n"
                               "42 32 0:39 / /cg/unified rw - cgroup2 cgroup2 rw\n");
    put("cg/cpu/pbs/memory.limit_in_bytes", "10\n");
    put("cg/mem/memory.limit_in_bytes", NO_LIMIT_V1);
    put("cg/mem/pbs/7:a/memory.limit_in_bytes", "2000\n");
    put("cg/mem/pbs/7:a/step/memory.limit_in_bytes", NO_LIMIT_V1);
    assert_true(limit_in("5:cpu,cpuacct:/pbs\n4:cpuset,memory:/pbs/7:a/step\n0::/\n").bytes ==
                2000);
}

static void a_container_sees_only_its_own_part_of_the_tree(void **state)
{
    (void)state;
    put("proc/self/mountinfo", "36 32 0:33 /docker/ab /cg rw - cgroup cgroup rw,memory\n");
    put("cg/memory.limit_in_bytes", "3000\n");
    put("memory.limit_in_bytes", "10\n");
    assert_true(limit_in("4:memory:/docker/ab\n").bytes == 3000);
    assert_true(isinf(limit_in("4:memory:/docker/abc\n").bytes));
}

static void a_system_without_groups_has_no_limit(void **state)
{
    (void)state;
    assert_true(isinf(cgroup_memory_limit(".").bytes));
    put("proc/self/mountinfo", "nonsense - \n" DISK);
    assert_true(isinf(limit_in("nonsense\n0::/a\n").bytes));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(tasks_share_the_limit_of_their_job),
        SCRATCH_TEST(version_1_is_found_by_its_controller),
        SCRATCH_TEST(a_container_sees_only_its_own_part_of_the_tree),
        SCRATCH_TEST(a_system_without_groups_has_no_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

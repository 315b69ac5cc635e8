#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include <cmocka.h>

#include "burble/base/memory.h"
#include "burble/base/random.h"
#include "burble/io/checkpoint.h"
#include "support/scratch.h"
#include "support/small_run.h"

enum { UNKNOWNS = QUANTITY_SCALAR + 1 };

static const double SERIES[] = {-0.0, 5e-324, INFINITY, NAN, 1.0 / 3};
static const char CASE_TEXT[] = "&case title = 'd\xc3\xa9"
                                "crochage, \"45\"' /\n  \n";

static Status try_to_save(const SmallRun *run, double step, Error *error)
{
    CellArray arrays[UNKNOWNS];
    for (int unknown = 0; unknown < UNKNOWNS; unknown++)
        arrays[unknown] = flow_unknown(run->flow, (Quantity)unknown);
    const CheckpointContents contents = {
        .settings = &run->settings,
        .mesh = &run->mesh,
        .arrays = arrays,
        .array_count = UNKNOWNS,
        .scalars = &(NamedScalar){"Step", &step},
        .scalar_count = 1,
        .series = (NamedSeries[]){{"Odd", SERIES, COUNT_OF(SERIES)}, {"Empty", NULL, 0}},
        .series_count = 2,
        .texts = (NamedText[]){{"Case", CASE_TEXT}, {"Blank", ""}},
        .text_count = 2};
    return checkpoint_write(".", &contents, error);
}

static void save(const SmallRun *run, double step)
{
    Error error;
    if (try_to_save(run, step, &error) != STATUS_OK) fail_msg("%s", error.message);
}

/* The step that a resumed run would start from, or -1. `said` gets the notice or the error. */
static int resumed_step(const SmallRun *run, Transcript *said)
{
    Checkpoint *checkpoint = NULL;
    Error error;
    double step = -1;
    transcript_open(said);
    if (checkpoint_open(&checkpoint, ".", &run->grid, run->comm, &said->log, &error) == STATUS_OK)
        assert_true(checkpoint_scalar(checkpoint, "Step", &step));
    else
        log_info(&said->log, "%s", error.message);
    transcript_close(said);
    checkpoint_close(checkpoint);
    return (int)step;
}

static void assert_replicated_items(const Checkpoint *checkpoint)
{
    int64_t count = -1;
    double value = 0;
    assert_memory_equal(checkpoint_series(checkpoint, "Odd", &count), SERIES, sizeof SERIES);
    assert_int_equal(count, COUNT_OF(SERIES));
    assert_non_null(checkpoint_series(checkpoint, "Empty", &count));
    assert_int_equal(count, 0);
    assert_string_equal(checkpoint_text(checkpoint, "Case"), CASE_TEXT);
    assert_string_equal(checkpoint_text(checkpoint, "Blank"), "");
    assert_null(checkpoint_series(checkpoint, "Absent", &count));
    assert_null(checkpoint_text(checkpoint, "Absent"));
    assert_false(checkpoint_scalar(checkpoint, "Absent", &value));
    assert_false(checkpoint_has_array(checkpoint, "Absent"));
}

static void everything_comes_back_bit_for_bit_on_another_split(void **state)
{
    (void)state;
    const char *const grids[] = {"grid.nodes=13,7,5", "grid.nodes=13,7"};
    for (int grid = 0; grid < COUNT_OF(grids); grid++) {
        SmallRun *before = small_run_create(2, OVERRIDES(grids[grid]));
        SmallRun *after = small_run_create(3, OVERRIDES(grids[grid]));
        small_run_fill(before);
        save(before, 1);
        Checkpoint *checkpoint = NULL;
        Error error;
        assert_int_equal(
            checkpoint_open(&checkpoint, ".", &after->grid, after->comm, &(Log){0}, &error),
            STATUS_OK);
        assert_replicated_items(checkpoint);
        for (Quantity unknown = QUANTITY_DENSITY; unknown <= QUANTITY_SCALAR; unknown++) {
            const CellArray array = flow_unknown(after->flow, unknown);
            assert_true(checkpoint_has_array(checkpoint, quantity_name(after->flow, unknown)));
            assert_int_equal(checkpoint_read_array(checkpoint, &after->mesh, array, &error),
                             STATUS_OK);
            double *saved = small_run_gather(before, unknown);
            double *restored = small_run_gather(after, unknown);
            assert_memory_equal(saved, restored, 8 * (size_t)box_count(small_run_cells(after)));
            free(restored);
            free(saved);
        }
        checkpoint_close(checkpoint);
        small_run_release(after);
        small_run_release(before);
    }
}

static void damage(unsigned char *bytes, size_t *size, int trial, Random *random)
{
    const size_t place = random_bits(random) % *size;
    const unsigned char flip = (unsigned char)(1U << random_bits(random) % 8);
    if (trial < 48)
        bytes[*size - 1 - (size_t)trial] ^= flip; /* the last line, and just before it */
    else if (trial < 100)
        bytes[place] ^= flip;
    else if (trial < 120)
        *size = place;
    else
        *size = (size_t)trial - 120;
}

static void any_damage_leads_to_the_previous_checkpoint(void **state)
{
    (void)state;
    SmallRun *run = small_run_create(1, NULL);
    save(run, 1);
    save(run, 2);
    Transcript said;
    assert_int_equal(resumed_step(run, &said), 2);
    assert_string_equal(said.text, "");
    size_t whole = 0;
    char *sound = scratch_read(CHECKPOINT_NAME, &whole), *bytes = NEW(char, whole);
    Random random = {4};
    for (int trial = 0; trial < 123; trial++) {
        size_t size = whole;
        damage(memcpy(bytes, sound, whole), &size, trial, &random);
        scratch_write(CHECKPOINT_NAME, bytes, size);
        assert_int_equal(resumed_step(run, &said), 1);
        assert_mentions(said.text, "notice: ./checkpoint.cgns is damaged");
    }
    free(bytes);
    free(sound);
    small_run_release(run);
}

static void a_damaged_checkpoint_never_displaces_the_previous(void **state)
{
    (void)state;
    SmallRun *run = small_run_create(1, NULL);
    Transcript said;
    assert_false(checkpoint_exists("."));
    save(run, 1);
    save(run, 2);
    scratch_write(CHECKPOINT_NAME, "garbage", 7);
    save(run, 3);
    assert_int_equal(resumed_step(run, &said), 3);
    assert_int_equal(remove(CHECKPOINT_NAME), 0); /* as a kill between the two renames leaves it */
    assert_true(checkpoint_exists("."));
    assert_int_equal(resumed_step(run, &said), 1);
    scratch_write(CHECKPOINT_PREVIOUS_NAME, "garbage", 7);
    assert_int_equal(resumed_step(run, &said), -1);
    assert_mentions(said.text, "checkpoint.previous.cgns is damaged");
    small_run_release(run);
}

static void a_failed_write_keeps_both_checkpoints(void **state)
{
    (void)state;
    SmallRun *run = small_run_create(1, NULL);
    save(run, 1);
    save(run, 2);
    size_t whole = 0;
    free(scratch_read(CHECKPOINT_NAME, &whole));
    const long limits[] = {0, 3000, (long)whole / 2, (long)whole - 100, (long)whole - 1};
    for (int limit = 0; limit < COUNT_OF(limits); limit++) {
        Error error;
        scratch_limit_file_size(limits[limit]);
        const Status status = try_to_save(run, 3, &error);
        scratch_limit_file_size(-1);
        assert_int_equal(status, STATUS_WRITE_FAILED);
        assert_int_equal(scratch_file_count(), 2);
    }
    Transcript said;
    assert_int_equal(resumed_step(run, &said), 2);
    assert_int_equal(remove(CHECKPOINT_NAME), 0);
    assert_int_equal(resumed_step(run, &said), 1);
    small_run_release(run);
}

static void a_newer_format_is_refused_by_name(void **state)
{
    (void)state;
    SmallRun *run = small_run_create(1, NULL);
    save(run, 1);
    save(run, 2);
    char file[128] = "some future content\nburble checkpoint format 0042 crc32 ";
    const size_t covered = strlen(file);
    snprintf(file + covered, 10, "%08x\n", (unsigned)crc32(0, (const Bytef *)file, (uInt)covered));
    scratch_write(CHECKPOINT_NAME, file, strlen(file));
    Transcript said;
    assert_int_equal(resumed_step(run, &said), -1);
    assert_mentions(said.text, "checkpoint format 42");
    small_run_release(run);
}

static void another_grid_is_refused_but_round_off_is_not(void **state)
{
    (void)state;
    const char *const changes[][2] = {
        {"grid.wall_spacing=0.050000000001", NULL},
        {"grid.wall_spacing=0.0505", "another grid: node ("},
        {"grid.span=1.01", "has z = "},
        {"grid.nodes=13,8,5", "13 x 7 x 5 nodes there and 13 x 8 x 5 here"},
        {"grid.nodes=13,7", "13 x 7 x 5 nodes there and 13 x 7 here"}};
    SmallRun *run = small_run_create(1, NULL);
    save(run, 1);
    small_run_release(run);
    for (int change = 0; change < COUNT_OF(changes); change++) {
        const char *cause = changes[change][1];
        run = small_run_create(1, OVERRIDES(changes[change][0]));
        Transcript said;
        assert_int_equal(resumed_step(run, &said), cause ? -1 : 1);
        if (cause) assert_mentions(said.text, cause);
        small_run_release(run);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCRATCH_TEST(everything_comes_back_bit_for_bit_on_another_split),
        SCRATCH_TEST(any_damage_leads_to_the_previous_checkpoint),
        SCRATCH_TEST(a_damaged_checkpoint_never_displaces_the_previous),
        SCRATCH_TEST(a_failed_write_keeps_both_checkpoints),
        SCRATCH_TEST(a_newer_format_is_refused_by_name),
        SCRATCH_TEST(another_grid_is_refused_but_round_off_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

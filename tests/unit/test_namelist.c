#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "burble/base/memory.h"
#include "burble/base/writer.h"
#include "burble/case/namelist.h"

/* As "&group key(first:last)=[value][value]", with ~ for a null value. */
static char *outline_of(const Namelist *namelist)
{
    Writer out = {0};
    for (int g = 0; g < namelist->group_count; g++) {
        const NamelistGroup *group = &namelist->groups[g];
        writer_printf(&out, "&%s", group->name);
        for (int a = 0; a < group->assignment_count; a++) {
            const Assignment *assignment = &group->assignments[a];
            writer_printf(&out, " %s", assignment->name);
            if (assignment->first)
                writer_printf(&out, "(%d:%d)", assignment->first, assignment->last);
            writer_printf(&out, "=");
            for (int v = 0; v < assignment->value_count; v++) {
                const char *text = assignment->values[v].text;
                writer_printf(&out, "[%s]", text ? text : "~");
            }
        }
    }
    return out.text;
}

static void assert_parses(const char *text, const char *expected)
{
    Namelist namelist;
    Error error;
    if (namelist_parse(&namelist, text, "a.nml", &error) != STATUS_OK)
        fail_msg("%s", error.message);
    char *outline = outline_of(&namelist);
    assert_string_equal(outline, expected);
    free(outline);
    namelist_release(&namelist);
}

static void every_layout_gives_the_same_groups(void **state)
{
    (void)state;
    const char *const layouts[] = {
        "&a x = 1, 2, y = 'p' /\n&b z = T /\n",
        "&A X=1,2,Y=\"p\"/&B Z=T/",
        "\t&a\tx\t=\t1\t2\n\ty\n=\np,\n/\n&b, z=T, /",
        "$a x=1,2 y='p' $end\n$b z=T $",
        "&a x=1,2 y='p' &END\n&b z=T&end",
        "Im & Zha's case: $5\n&a x=1, ! one / &c\n 2 # two\n y='p' / the rest\n&b z=T /\nEnd",
        "! &c k=1 /\n// &c k=1 /\n&a x=1,2 y='p' /, &b z=T / &end",
        "&a\u00A0x\u00A0=\u00A01,\u202F2 y='p' /\n\u200B&b z=T /",
    };
    for (int l = 0; l < COUNT_OF(layouts); l++)
        assert_parses(layouts[l], "&a x=[1][2] y=[p]&b z=[T]");
}

static void repeats_nulls_and_subscripts_follow_the_standard(void **state)
{
    (void)state;
    assert_parses("&a x = 3*1.5, 2*'p q' /", "&a x=[1.5][1.5][1.5][p q][p q]");
    assert_parses("&a x = , 2, , 2*, 6, y = , z = /", "&a x=[~][2][~][~][~][6] y=[~] z=");
    assert_parses("&a x(2) = 1 x( 3 : 4 ) = 2 3 y(:)=4 /",
                  "&a x(2:0)=[1] x(3:4)=[2][3] y(1:0)=[4]");
    assert_parses("&a x = t t = f f(1) = t /", "&a x=[t] t=[f] f(1:0)=[t]");
}

static void quoted_text_is_only_text(void **state)
{
    (void)state;
    assert_parses("&a x = 'it''s \"a\" / ! & $end, y=1' /", "&a x=[it's \"a\" / ! & $end, y=1]");
    assert_parses("&a x = \"\", y = '\u201Cso\u201D' /", "&a x=[] y=[\u201Cso\u201D]");
    assert_parses("&a x = 'two \nlines' /", "&a x=[two lines]");
}

static void mistakes_are_named_with_their_line(void **state)
{
    (void)state;
    const char *const mistakes[][2] = {
        {"\n&a x = 1\n&b /", "a.nml:2: the group &a is not closed"},
        {"&a x = 1\n\n", "a.nml:1: the group &a is not closed"},
        {"&a\n x = \u2018p\u2019 /", "a.nml:2: x: typographic quotes"},
        {"&a x = 'p\u2019 /\n&b y = 'q' /", "a.nml:1: x: the quote at 'p"},
        {"&a x = 'p,\n y = 'q' /", "a.nml:1: x: the quote at 'p"},
        {"&a x = 'it's' /", "double any inside it"},
        {"&a x = p' /", "a stray '"},
        {"&a x = \u22125 /", "a typographic dash"},
        {"&a x = 1; y = 2 /", "a semicolon"},
        {"&a x = 1/3 /", "write a fraction as a decimal"},
        {"&a x = 1 / 3, y = 2 /", "write a fraction as a decimal"},
        {"&a x = grids/wing.xyz /", "put a path in quotes"},
        {"&a x = /data/wing.xyz /", "put a path in quotes"},
        {"&a x = 1 // note\n y = 2 /", "would end the group"},
        {"&a x\n 1 /", "a.nml:1: '=' is missing after 'x'"},
        {"&a x = 'a\nb' 5 = 1 /", "a.nml:2: x: a stray ="},
        {"&a 5 /", "expected a key of &a"},
        {"&a x(0) = 1 /", "counted from 1"},
        {"&a x(3:2) = 1 /", "the subscript of x"},
        {"&a x(1:3:0) = 1 /", "the subscript of x"},
        {"&a x(1:3:-1) = 1 /", "the subscript of x"},
        {"&a x = 0*1 /", "at least 1"},
        {"&a x = 99999999999999999999*1 /", "more than 64 values"},
    };
    for (int m = 0; m < COUNT_OF(mistakes); m++) {
        Namelist namelist;
        Error error;
        assert_int_equal(namelist_parse(&namelist, mistakes[m][0], "a.nml", &error),
                         STATUS_BAD_INPUT);
        if (!strstr(error.message, mistakes[m][1])) fail_msg("%s", error.message);
    }
}

static void a_small_file_cannot_ask_for_much_memory(void **state)
{
    (void)state;
    Writer text = {0};
    writer_printf(&text, "&a");
    for (int a = 0; a <= NAMELIST_MAX_ITEMS / NAMELIST_MAX_VALUES; a++)
        writer_printf(&text, " x=%d*", NAMELIST_MAX_VALUES);
    Namelist namelist;
    Error error;
    assert_int_equal(namelist_parse(&namelist, text.text, "a.nml", &error), STATUS_BAD_INPUT);
    assert_non_null(strstr(error.message, "which is the limit"));
    free(text.text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_gives_the_same_groups),
        cmocka_unit_test(repeats_nulls_and_subscripts_follow_the_standard),
        cmocka_unit_test(quoted_text_is_only_text),
        cmocka_unit_test(mistakes_are_named_with_their_line),
        cmocka_unit_test(a_small_file_cannot_ask_for_much_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

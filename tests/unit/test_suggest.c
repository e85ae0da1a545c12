/* `suggest` on generated fields, half of them not dates. Each finding is pasted into the `xfd`
 * option, and the column that it gives is compared with the dates that were written.
 *
 * A certain finding is false if the field is no date, or if one clean value reads wrongly.
 *
 * `test_suggest SEED` tries another seed, and lists each failure. docs/suggest.md quotes seeds 6001
 * to 6004, so tune nothing on those. Their two false findings are dates: one in the wrong century,
 * and a CYYEEE read as YYEEE. Other seeds also give a year with a serial number up to about 365. */
#include <inttypes.h>

#include "src/core/scan/scan.h"
#include "src/core/suggest/suggest.h"
#include "tests/unit/suggest/dates.h"
#include "tests/unit/suggest/others.h"
#include "xfd/source.h"

enum { FILES = 104, FIELDS = 50, SEED = 3001 };

typedef struct {
    Made made[FIELDS];
    char names[FIELDS][TEXT_SIZE];
    char usages[FIELDS]; /* X, 9, P for packed or B for binary */
} File;

typedef struct {
    uint64_t seed;
    bool lists;
    size_t dates, others, plain;
    size_t falsely_certain, plain_certain, dates_certain, dates_offered, others_offered;
} Score;

/* Files */

static void name_field(Chance *chance, File *file, size_t index, bool is_birth) {
    static const char *const DATES[] = {"SHIP-DATE", "POST-DT", "DATE-PAID", "EXPIRY"};
    static const char *const OTHERS[] = {"ORDER-NO", "CUST-ID", "AMOUNT", "AREA-CODE"};
    const Made *made = &file->made[index];
    double lot = share(chance);
    const char *name = "FIELD";
    if (lot < 0.25) /* misleading */
        name = made->is_date       ? PICK(chance, OTHERS)
               : odds(chance, 0.3) ? "RUN-TIME"
                                   : PICK(chance, DATES);
    else if (lot < 0.6 && made->is_date)
        name = *made->kind == 'H' ? "RUN-TIME" : is_birth ? "BIRTH-DATE" : PICK(chance, DATES);
    else if (lot < 0.6)
        name = PICK(chance, OTHERS);
    snprintf(file->names[index], TEXT_SIZE, "F%zu-%s", index, name);
}

static char choose_usage(Chance *chance, const Made *made) {
    for (size_t row = 0; row < made->count; row++)
        for (int i = 0; i < made->width; i++)
            if (made->texts[row][i] != ' ' &&
                (made->texts[row][i] < '0' || made->texts[row][i] > '9'))
                return 'X';
    return "X99PPB"[between(chance, 0, 5)];
}

static void add_value(Buffer *data, char usage, const char *text, int width) {
    if (usage == 'X' || usage == '9') {
        buffer_add(data, text, (size_t)width);
        return;
    }
    uint64_t number = 0;
    for (int i = 0; i < width; i++)
        number = number * (usage == 'P' ? 16 : 10) + (uint64_t)(text[i] & 0x0F);
    int size = usage == 'P' ? width / 2 + 1 : width < 5 ? 2 : width < 10 ? 4 : 8;
    number = usage == 'P' ? number << 4 | 0x0C : number;
    while (size-- > 0)
        buffer_add_char(data, (char)(number >> 8 * size));
}

static void write_file(const char *path, Buffer *bytes) {
    FILE *out = fopen(path, "wb");
    assert_non_null(out);
    assert_int_equal(fwrite(bytes->bytes, 1, bytes->length, out), bytes->length);
    assert_int_equal(fclose(out), 0);
    buffer_free(bytes);
}

static void make_file(Chance *chance, File *file, size_t records) {
    Buffer layout = {0};
    Buffer data = {0};
    buffer_add_string(&layout, "       01 R.\n");
    for (size_t i = 0; i < FIELDS; i++) {
        Made *made = &file->made[i];
        made->count = records;
        bool is_birth = i % 2 == 0 && make_dates(chance, made);
        if (i % 2 == 1)
            make_others(chance, made);
        name_field(chance, file, i, is_birth);
        char usage = file->usages[i] = (char)(made->width > 15 ? 'X' : choose_usage(chance, made));
        buffer_printf(&layout, "           05 %s PIC %c(%d)%s.\n", file->names[i],
                      usage == 'X' ? 'X' : '9', made->width,
                      usage == 'P'   ? " COMP-3"
                      : usage == 'B' ? " COMP"
                                     : "");
    }
    for (size_t row = 0; row < records; row++)
        for (size_t i = 0; i < FIELDS; i++)
            add_value(&data, file->usages[i], file->made[i].texts[row], file->made[i].width);
    write_file("fields.cpy", &layout);
    write_file("fields.dat", &data);
}

static Dataset *open_with(const List *suggestions) {
    static const char *const OPTIONS[][2] = {{"layout", "fields.cpy"},
                                             {"data", "fields.dat"},
                                             {"format", "fixed"},
                                             {"encoding", "latin1"},
                                             {"dialect", "ibm"}};
    Options options = {0};
    Error error = {0};
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        assert_done(options_set(&options, OPTIONS[i][0], OPTIONS[i][1], &error), error);
    for (size_t i = 0; i < suggestions->count; i++) {
        const Suggestion *suggestion = suggestions->items[i];
        assert_done(options_set(&options, "xfd", suggestion->xfd, &error), error);
    }
    Dataset *dataset = dataset_open(&options, NULL, &error);
    assert_done(dataset, error);
    options_free(&options);
    return dataset;
}

/* Scoring */

/* Marks each field that is no date, or that has a clean value which its column gets wrong. */
static void find_wrong(const File *file, const List *suggestions, bool wrong[FIELDS]) {
    Error error = {0};
    Dataset *dataset = open_with(suggestions);
    const Table *table = dataset_table(dataset, &error);
    Scan *scan = scan_open(dataset, table, &error);
    assert_done(scan, error);
    for (size_t row = 0; scan_next(scan, &error) == STEP_ROW; row++) {
        for (size_t i = 0; i < FIELDS; i++) {
            Value value;
            if ((wrong[i] |= !file->made[i].is_date) || file->made[i].truths[row] == NOT_CLEAN)
                continue;
            scan_value(scan, table_column(table, i), &value);
            wrong[i] = value.kind != VALUE_MOMENT ||
                       moment_ordinal(&value.moment) != file->made[i].truths[row];
        }
    }
    scan_close(scan);
    dataset_release(dataset);
}

static void list_failure(const char *what, const File *file, size_t index,
                         const Suggestion *found) {
    const Made *made = &file->made[index];
    printf("%s: %s, %s, %zu records:", what, made->kind, file->names[index], made->count);
    for (size_t i = 0; i < 6; i++)
        printf(" %.*s", made->width, made->texts[i * made->count / 6]);
    printf("\n    %s; %s\n", found ? found->xfd : "not offered", found ? found->evidence : "");
}

static void score_field(Score *score, const File *file, size_t index, const Suggestion *found,
                        bool is_wrong) {
    const Made *made = &file->made[index];
    bool is_certain = found && found->is_certain;
    score->dates += made->is_date;
    score->others += !made->is_date;
    score->plain += made->is_plain;
    score->falsely_certain += is_certain && is_wrong;
    score->plain_certain += made->is_plain && is_certain && !is_wrong;
    score->dates_certain += is_certain && !is_wrong;
    score->dates_offered += made->is_date && found;
    score->others_offered += !made->is_date && found;
    if (is_certain && is_wrong)
        list_failure("FALSE", file, index, found);
    else if (score->lists && (made->is_plain ? !is_certain : !made->is_date && found))
        list_failure(made->is_plain ? "missed" : "offered", file, index, found);
}

static void score_file(Score *score, const File *file) {
    Arena arena = {0};
    List suggestions = {0};
    Error error = {0};
    Dataset *dataset = open_with(&suggestions);
    assert_done(
        suggest_dates_in(THIS_YEAR, dataset, SUGGEST_THOROUGH, &arena, &suggestions, &error),
        error);
    dataset_release(dataset);
    bool wrong[FIELDS] = {0};
    find_wrong(file, &suggestions, wrong);
    for (size_t i = 0, next = 0; i < FIELDS; i++) {
        const Suggestion *found = next < suggestions.count ? suggestions.items[next] : NULL;
        found = found && strcmp(found->field, file->names[i]) == 0 ? found : NULL;
        next += found != NULL;
        score_field(score, file, i, found, wrong[i]);
    }
    arena_free(&arena);
}

static void none_is_falsely_certain_and_most_plain_dates_are_certain(void **state) {
    Score *score = *state;
    File *file = calloc(1, sizeof *file);
    assert_non_null(file);
    for (size_t i = 0; i < FILES; i++) {
        Chance chance = {(score->seed * FILES + i) * UINT64_C(0x9E3779B97F4A7C15)};
        size_t records =
            (size_t)lround(10 * pow(MOST_RECORDS / 10.0, pow((double)i / (FILES - 1), 1.3)));
        make_file(&chance, file, records);
        score_file(score, file);
    }
    free(file);
    printf(
        "seed %" PRIu64
        ": %zu falsely certain; %zu of %zu plain dates certain; of %zu dates, %zu certain and %zu "
        "offered; of %zu others, %zu offered\n",
        score->seed, score->falsely_certain, score->plain_certain, score->plain, score->dates,
        score->dates_certain, score->dates_offered, score->others, score->others_offered);
    assert_int_equal(score->falsely_certain, 0);
    assert_true(score->plain_certain * 10 >= score->plain * 9);
}

int main(int count, char **words) {
    Score score = {.seed = count > 1 ? strtoull(words[1], NULL, 10) : SEED, .lists = count > 1};
    const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(
        none_is_falsely_certain_and_most_plain_dates_are_certain, &score)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

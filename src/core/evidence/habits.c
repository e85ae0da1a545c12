#include "src/core/evidence/habits.h"

#include <math.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/evidence/signs.h"

typedef enum { FORM_ABSENT, FORM_BLANK, FORM_DIGITS, FORM_WORDS, FORM_SIGNS, FORM_UNREADABLE } Form;

static Form form_of_text(const Value *value) {
    size_t digits = 0;
    size_t letters = 0;
    for (size_t i = 0; i < value->text.length; i++) {
        digits += ascii_is_digit(value->text.bytes[i]);
        letters += ascii_is_letter(value->text.bytes[i]);
    }
    if (digits == value->text.length)
        return digits ? FORM_DIGITS : FORM_BLANK;
    return letters ? FORM_WORDS : FORM_SIGNS;
}

static Form form_of(Row *row, const Column *column, double *number) {
    Value value;
    row_value(row, column, &value);
    *number = value.kind == VALUE_SCALED ? (double)value.scaled.units : 0;
    if (row_verdict(row, column->when) == VERDICT_FALSE)
        return FORM_ABSENT;
    if (value.kind == VALUE_TEXT)
        return form_of_text(&value);
    if (value.kind == VALUE_NULL)
        return FORM_BLANK;
    return value.kind == VALUE_INVALID ? FORM_UNREADABLE : FORM_DIGITS;
}

static uint32_t character_at(const Row *row, size_t offset) {
    return offset < row->length ? code_page_character(row->layout->code_page, row->bytes[offset])
                                : ' ';
}

/* How surely the record's first word marks it: 2, 1 where a name could start so too, or 0. */
static int marker_weight(const Row *row) {
    char word[8];
    size_t start = 0;
    size_t length = 0;
    while (start < 2 && !ascii_is_letter((int)character_at(row, start)))
        start++;
    for (; length < sizeof word && ascii_is_letter((int)character_at(row, start + length));
         length++)
        word[length] = (char)character_at(row, start + length);
    if (length == 0)
        return 0;
    if (span_is_among(word, length, "HDR HEADER TRL TRLR TLR TRAILER EOF"))
        return 2;
    return span_is_among(word, length, "HEAD TAIL TOT TOTAL TOTALS END FOOTER");
}

static void learn_record(Habits *habits, Row *row) {
    uint32_t initial = character_at(row, 0);
    habits->initial = habits->records++ == 0 || habits->initial == initial ? initial : 0;
    habits->has_markers |= marker_weight(row) > 0;
    for (Habit *habit = habits->habits; habit < habits->habits + habits->count; habit++) {
        double number;
        habit->forms |= 1U << form_of(row, habit->column, &number);
        habit->sum += number;
        habit->most = fmax(habit->most, fabs(number));
        habit->addends += number != 0;
    }
}

void habits_learn(Habits *habits, Specimens *specimens, size_t first, size_t end) {
    const Table *table = base_table(specimens->dataset);
    *habits =
        (Habits){.may_be_keyed = specimens->dataset->framing.container->proof == PROOF_SIGNATURE};
    for (size_t c = 0; c < table->columns.count && habits->count < MOST_HABITS; c++)
        if (column_is_evidence(table_column(table, c)))
            habits->habits[habits->count++].column = table_column(table, c);
    for (size_t i = first; i < end; i++)
        learn_record(habits, specimen_row(specimens, i));
}

/* Clues are added up, and it takes STRANGE of them. The fewer the records that a habit rests on,
 * the likelier it is that a true record breaks it by chance. */
enum { WEAK = 2, FAIR = 3, STRANGE = 6 };

typedef struct {
    int total, strongest;
    Error *evidence;
} Clues;

static void add_clue(Clues *clues, int weight, const char *subject, const char *finding) {
    clues->total += weight;
    if (weight > clues->strongest)
        error_set(clues->evidence, STATUS_OK, "%s %s", subject, finding);
    clues->strongest = weight > clues->strongest ? weight : clues->strongest;
}

static int breach_weight(const Habits *habits, const Habit *habit, Form form) {
    enum { FEW = 4, SOME = 8, MANY = 20 };
    bool is_steady = (habit->forms & (habit->forms - 1)) == 0 && habit->forms != 1U << FORM_BLANK;
    if (habit->forms & 1U << form || !is_steady || habits->records < FEW || habits->may_be_keyed)
        return 0;
    bool spoils_key = habit->column->offset == 0 && habit->forms == 1U << FORM_DIGITS &&
                      (form == FORM_WORDS || form == FORM_UNREADABLE);
    if (spoils_key)
        return STRANGE;
    if (habits->records < SOME)
        return 1;
    return habits->records < MANY ? WEAK : FAIR;
}

static int total_weight(const Habits *habits, const Habit *habit, double number, EndPlace place) {
    enum { FEW = 3, LARGE = 1000, FAR = 16 };
    if (habit->addends < (habits->may_be_keyed ? 2 * FEW : FEW) || number == 0)
        return 0;
    if (place.others == (double)habits->records && number == habit->sum)
        return fabs(number) >= LARGE ? STRANGE : FAIR;
    double expected = habit->sum / (double)habits->records * place.others;
    bool is_near = number / expected > 0.5 && number / expected < 2;
    return place.others > (double)habits->records && is_near && fabs(number) > FAR * habit->most
               ? STRANGE
               : 0;
}

/* Where one code starts every record, H and T, or 0 and 9, are the usual ones for the ends. */
static int initial_weight(const Habits *habits, const Row *row, EndPlace place) {
    enum { FEW = 4, LONGEST_CODE = 2 };
    uint32_t initial = character_at(row, 0);
    bool is_usual =
        initial > 0 && initial <= INT8_MAX && strchr(place.is_last ? "T9Z*" : "H0*", (int)initial);
    bool counts_on =
        place.is_last ? initial == habits->initial + 1 : initial + 1 == habits->initial;
    if (!habits->initial || initial == habits->initial || !is_usual || habits->may_be_keyed ||
        habits->records < FEW)
        return 0;
    return habits->habits[0].column->field.size <= LONGEST_CODE && !counts_on ? STRANGE : FAIR;
}

bool is_stranger(const Habits *habits, Row *row, EndPlace place, Error *evidence) {
    static const char *const FINDINGS[] = {[FORM_BLANK] = "is blank there alone",
                                           [FORM_DIGITS] = "holds only digits there alone",
                                           [FORM_WORDS] = "holds letters there alone",
                                           [FORM_SIGNS] = "holds other signs there alone",
                                           [FORM_UNREADABLE] = "cannot be read there alone"};
    if (is_blank_record(row))
        return false;
    Clues clues = {.evidence = evidence};
    bool has_spoilt_key = false;
    int breaches = 0;
    for (const Habit *habit = habits->habits; habit < habits->habits + habits->count; habit++) {
        double number;
        Form form = form_of(row, habit->column, &number);
        bool is_new = !(habit->forms & 1U << form);
        if (is_new && (form == FORM_ABSENT || habit->forms == 1U << FORM_ABSENT) &&
            !habit->column->shape)
            return false; /* a WHEN knows of this record */
        const char *name = habit->column->cobol_name;
        add_clue(&clues, total_weight(habits, habit, number, place), name,
                 "holds the total of all the others");
        int breach = form == FORM_ABSENT ? 0 : breach_weight(habits, habit, form);
        add_clue(&clues, breach, name, FINDINGS[form]);
        has_spoilt_key |= breach == STRANGE;
        breaches += breach;
    }
    if (habits->count == 0 || habits->records == 0)
        return false;
    add_clue(&clues, habits->has_markers ? 0 : marker_weight(row) * FAIR, "it",
             "starts with a word that marks one");
    add_clue(&clues, initial_weight(habits, row, place), "it",
             "starts with a code that no other has");
    if (clues.total == breaches && (!has_spoilt_key || breaches == STRANGE))
        evidence->status = STATUS_BAD_VALUE;
    return clues.total >= STRANGE;
}

#include "src/cli/check/page.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "src/cli/check/privacy.h"
#include "src/cli/console.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"

/* The policy would stop a browser from running or fetching anything even if markup slipped in. */
static const char HEAD[] = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                           "<meta http-equiv=\"Content-Security-Policy\" "
                           "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
                           "<meta name=\"viewport\" content=\"width=device-width\">\n";

/* ---- Markup ---- */

/* All text that is not our own comes through here. */
static void add_text(Buffer *html, const char *text) {
    Buffer shown = {0};
    add_printable(&shown, text, strlen(text));
    for (const char *at = buffer_string(&shown); *at; at++) {
        const char *entity = *at == '<'   ? "&lt;"
                             : *at == '>' ? "&gt;"
                             : *at == '&' ? "&amp;"
                                          : NULL;
        if (entity)
            buffer_add_string(html, entity);
        else
            buffer_add_char(html, *at);
    }
    html->failed |= shown.failed;
    buffer_free(&shown);
}

static void add_between(Buffer *html, const char *opening, const char *text, const char *closing) {
    buffer_add_string(html, opening);
    add_text(html, text);
    buffer_add_string(html, closing);
}

/* `headings` are parted by bars. */
static void open_table(Buffer *html, const char *class, const char *headings) {
    buffer_printf(html, "<table class=\"%s\">\n<thead><tr>", class);
    for (size_t length; *headings; headings += length + (headings[length] == '|')) {
        length = strcspn(headings, "|");
        buffer_printf(html, "<th>%.*s</th>", (int)length, headings);
    }
    buffer_add_string(html, "</tr></thead>\n<tbody>\n");
}

static void close_table(Buffer *html) {
    buffer_add_string(html, "</tbody>\n</table>\n");
}

/* `class` marks a count that is not 0. A narrow page shows each cell's title. */
static void add_count(Buffer *html, const char *title, int64_t count, const char *class) {
    buffer_printf(html, "<td title=\"%s\"", title);
    if (count == 0 || class)
        buffer_printf(html, " class=\"%s\"", count ? class : "nil");
    buffer_printf(html, ">%" PRId64 "</td>", count);
}

/* Only for numbers and dates, which need no escapes. */
static void add_figure(Buffer *html, const char *title, Cell cell, bool is_shown) {
    buffer_printf(html, "<td title=\"%s\">%.*s</td>", title, is_shown ? (int)cell.length : 0,
                  cell.text);
}

/* ---- What a table adds to each section ---- */

/* Folders would tell the reader only of the sender's machine. */
static void add_data_name(Buffer *html, const Dataset *dataset) {
    bool is_one = dataset->files.count == 1;
    add_text(html, path_name(is_one ? dataset->files.items[0] : dataset->pattern));
    if (!is_one)
        buffer_printf(html, " (%zu files)", dataset->files.count);
}

static void add_heading(Buffer *html, const CheckedTable *table, int64_t number) {
    const Dataset *dataset = table->source->dataset;
    buffer_printf(html, "<h3 id=\"table%" PRId64 "\">", number);
    add_text(html, table->source->name);
    buffer_printf(html, "</h3>\n<p class=\"note\">%" PRId64 " row%s from ", table->row_count,
                  plural(table->row_count));
    add_data_name(html, dataset);
    if (dataset->settings.part_count)
        buffer_printf(html, ", part %" PRIu32 " of %" PRIu32, dataset->settings.part + 1,
                      dataset->settings.part_count);
    for (size_t i = 0; i < dataset->settings.layouts.count; i++)
        add_between(html, i ? ", " : "; layout ", path_name(dataset->settings.layouts.items[i]),
                    "");
    for (size_t i = 0; i < dataset->findings.count; i++) {
        const Finding *finding = dataset->findings.items[i];
        buffer_printf(html, "; %s ", finding->option);
        add_text(html, finding->value);
    }
    buffer_add_string(html, "</p>\n");
}

static bool add_column(Buffer *html, const Table *table, const Statistics *statistics,
                       Error *error) {
    const Column *column = statistics->column;
    Figures figures;
    bool ok = figures_of(statistics, &figures, error);
    add_between(html, "<tr><th>", column->name, "</th>");
    add_count(html, "Values", statistics->values, NULL);
    add_count(html, "Blank", statistics_blanks(statistics), NULL);
    add_count(html, "Unreadable", statistics->unreadable, "bad");
    add_figure(html, "Minimum", figures.least, ok && may_show_range(table, column));
    add_figure(html, "Maximum", figures.greatest, ok && may_show_range(table, column));
    add_figure(html, "Total", figures.total, ok && may_show_total(table, statistics));
    buffer_add_string(html, "</tr>\n");
    figures_free(&figures);
    return ok;
}

static void add_full_name(Buffer *html, const CheckedTable *table, size_t column) {
    add_text(html, table->source->name);
    add_between(html, ".<wbr>", table->columns[column].column->name, "");
}

static void add_chart(Buffer *html, const CheckedTable *table, size_t column) {
    const Statistics *statistics = &table->columns[column];
    int64_t dates = statistics_years(statistics, FIRST_YEAR, LAST_YEAR);
    if (dates == 0)
        return;
    Buffer svg = {0};
    const char *period = chart_add(&svg, statistics, &table->details[column].months);
    buffer_add_string(html, "<figure><figcaption>");
    add_full_name(html, table, column);
    buffer_printf(html, " <small>%" PRId64 " date%s, by %s</small></figcaption>\n%s</figure>\n",
                  dates, plural(dates), period, buffer_string(&svg));
    html->failed |= svg.failed;
    buffer_free(&svg);
}

/* It ends the row. Bytes are never shown: in a record that has slipped, any field may hold part of
 * a name. */
static void add_cause(Buffer *html, const Cause *cause) {
    add_between(html, "</th><td class=\"wide\">", cause->reason, "</td>");
    add_count(html, "Values", cause->count, "bad");
    add_count(html, "First in record", cause->first_record, NULL);
    buffer_add_string(html, "</tr>\n");
}

static void add_causes(Buffer *html, const CheckedTable *table) {
    for (size_t i = 0; i < table->column_count; i++)
        for (size_t j = 0; j < table->details[i].causes.count; j++) {
            buffer_add_string(html, "<tr><th>");
            add_full_name(html, table, i);
            add_cause(html, table->details[i].causes.items[j]);
        }
    if (table->bad_counts.count == 0)
        return;
    add_between(html, "<tr><th>", table->source->name, "");
    add_cause(html, &(Cause){"a DEPENDING ON count is unreadable or too large, so rows are missing",
                             table->bad_counts.count, table->bad_counts.first_record});
}

static void add_to_overview(Page *page, const CheckedTable *table, int64_t unreadable) {
    Buffer *html = &page->overview;
    buffer_printf(html, "<tr><th><a href=\"#table%" PRId64 "\">", page->table_count);
    add_between(html, "", table->source->name, "</a></th><td title=\"File\">");
    add_data_name(html, table->source->dataset);
    buffer_add_string(html, "</td>");
    add_count(html, "Rows", table->row_count, NULL);
    add_count(html, "Unreadable", unreadable, "bad");
    buffer_add_string(html, "</tr>\n");
}

bool page_add_table(Page *page, const CheckedTable *table, Error *error) {
    add_heading(&page->tables, table, ++page->table_count);
    open_table(&page->tables, "columns", "Column|Values|Blank|Unreadable|Minimum|Maximum|Total");
    int64_t unreadable = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        if (!add_column(&page->tables, table->source->table, &table->columns[i], error))
            return false;
        add_chart(&page->charts, table, i);
        unreadable += table->columns[i].unreadable;
    }
    close_table(&page->tables);
    add_causes(&page->causes, table);
    add_to_overview(page, table, unreadable + table->bad_counts.count);
    page->rows += table->row_count;
    page->unreadable += unreadable;
    page->bad_counts += table->bad_counts.count;
    return true;
}

/* ---- The whole ---- */

static void add_findings(Buffer *html, const Page *page, const Controls *controls) {
    buffer_add_string(html, "<ul>\n");
    if (page->unreadable)
        buffer_printf(html, "<li>%" PRId64 " value%s could not be read.</li>\n", page->unreadable,
                      plural(page->unreadable));
    if (page->bad_counts)
        buffer_printf(html,
                      "<li>%" PRId64
                      " count%s of occurrences could not be read, so rows are missing.</li>\n",
                      page->bad_counts, plural(page->bad_counts));
    if (!page->unreadable && !page->bad_counts)
        buffer_add_string(html, "<li>Every value was read.</li>\n");
    if (controls->unmet)
        buffer_printf(html, "<li>%" PRId64 " control total%s not met.</li>\n", controls->unmet,
                      controls->unmet == 1 ? " is" : "s are");
    else if (controls->terms.count)
        buffer_add_string(html, "<li>Every control total is met.</li>\n");
    else
        buffer_add_string(html, "<li>No control total was given, so nothing shows that the data is "
                                "complete.</li>\n");
    buffer_add_string(html, "</ul>\n");
}

static void add_tile(Buffer *html, const char *section, const char *name, int64_t count) {
    buffer_printf(html, "<div><dt><a href=\"#%s\">%s</a></dt><dd>%" PRId64 "</dd></div>\n", section,
                  name, count);
}

static void add_verdict(Buffer *html, const Page *page, const Controls *controls,
                        const Notices *warnings) {
    bool has_failed = page->unreadable || page->bad_counts || controls->unmet;
    const char *class = has_failed ? "red" : warnings->count ? "amber" : "green";
    const char *verdict = has_failed        ? "failed"
                          : warnings->count ? "passed, with warnings"
                                            : "passed";
    buffer_printf(html, "%s<title>Data check %s</title>\n<style>\n", HEAD, verdict);
    for (const char *const *rule = PAGE_STYLE; *rule; rule++)
        buffer_printf(html, "%s\n", *rule);
    buffer_printf(html,
                  "</style>\n</head>\n<body>\n<header class=\"%s\">\n<h1>Data check %s</h1>\n",
                  class, verdict);
    add_findings(html, page, controls);
    buffer_add_string(html, "<dl>\n");
    add_tile(html, "tables", "Tables", page->table_count);
    add_tile(html, "tables", "Rows", page->rows);
    add_tile(html, "controls", "Control totals", (int64_t)controls->terms.count);
    add_tile(html, "unreadable", "Unreadable values", page->unreadable + page->bad_counts);
    add_tile(html, "warnings", "Warnings", (int64_t)warnings->count);
    buffer_add_string(html, "</dl>\n</header>\n");
}

/* Gives whether it has anything to come. */
static bool open_section(Buffer *html, const char *id, const char *title, size_t size) {
    buffer_printf(html, "<h2 id=\"%s\">%s</h2>\n%s", id, title, size ? "" : "<p>None.</p>\n");
    return size > 0;
}

static void add_part(Buffer *html, const Buffer *part) {
    buffer_add(html, buffer_string(part), part->length);
    html->failed |= part->failed;
}

static void add_tables(Buffer *html, const Page *page) {
    open_section(html, "tables", "Counts and totals", 1);
    if (page->table_count > 1) {
        open_table(html, "overview", "Table|File|Rows|Unreadable");
        add_part(html, &page->overview);
        close_table(html);
    }
    add_part(html, &page->tables);
}

static void add_controls(Buffer *html, const Controls *controls) {
    if (!open_section(html, "controls", "Control totals", controls->terms.count))
        return;
    open_table(html, "controls", "Table|Expected|Found|Result");
    for (size_t i = 0; i < controls->terms.count; i++) {
        const Control *control = controls->terms.items[i];
        add_between(html, "<tr><th>", control->table, "</th>");
        add_between(html, "<td class=\"wide\" title=\"Expected\"><code>", control->expected,
                    "</code></td>");
        add_between(html, "<td class=\"wide\" title=\"Found\"><code>", control->found_in_public,
                    "</code></td>");
        buffer_printf(html, "<td class=\"%s</td></tr>\n",
                      control->is_met ? "good\">Met" : "bad\">Not met");
    }
    close_table(html);
}

static void add_dates_and_causes(Buffer *html, const Page *page) {
    open_section(html, "dates", "Dates", page->charts.length);
    buffer_add_string(html, "<div class=\"charts\">\n");
    add_part(html, &page->charts);
    buffer_add_string(html, "</div>\n");
    if (open_section(html, "unreadable", "Unreadable values", page->causes.length)) {
        open_table(html, "causes", "Column|Cause|Values|First in record");
        add_part(html, &page->causes);
        close_table(html);
    }
}

static void add_warnings(Buffer *html, const Notices *warnings) {
    if (!open_section(html, "warnings", "Warnings", warnings->count))
        return;
    buffer_add_string(html, "<ol>\n");
    for (size_t i = 0; i < warnings->count; i++) {
        Error copy;
        error_set(&copy, STATUS_OK, "%s", warnings->items[i].message);
        mask_quoted_number(copy.message);
        add_between(html, "<li>", copy.message, "</li>\n");
    }
    buffer_add_string(html, "</ol>\n");
}

static void add_footer(Buffer *html) {
    LocalTime now = os_local_time();
    buffer_printf(html,
                  "<footer>Checked by cobolsql " COBOLSQL_VERSION
                  " on %04d-%02d-%02d at %02d:%02d (UTC%c%02d:%02d). Totals are exact, and leave "
                  "out blank and unreadable values. Since they may be personal, this page has no "
                  "minimum or maximum of text or identifiers, no total that would reveal an "
                  "identifier, and no bytes of any record.</footer>\n</body>\n</html>\n",
                  now.year, now.month, now.day, now.hour, now.minute,
                  now.minutes_east < 0 ? '-' : '+', abs(now.minutes_east) / 60,
                  abs(now.minutes_east) % 60);
}

bool page_write(const Page *page, const Controls *controls, const Notices *warnings, NewFile *file,
                Error *error) {
    Buffer html = {0};
    add_verdict(&html, page, controls, warnings);
    add_tables(&html, page);
    add_controls(&html, controls);
    add_dates_and_causes(&html, page);
    add_warnings(&html, warnings);
    add_footer(&html);
    bool ok = buffer_ok(&page->causes, error) && new_file_drain(file, &html, error);
    buffer_free(&html);
    return ok;
}

void page_free(Page *page) {
    buffer_free(&page->overview);
    buffer_free(&page->tables);
    buffer_free(&page->charts);
    buffer_free(&page->causes);
}

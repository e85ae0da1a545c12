/* The options in force, parsed, after every level of precedence has had its say. */
#pragma once

#include "src/core/date/settings.h"
#include "src/core/field/field.h"
#include "src/core/file/reader.h"
#include "src/core/options/options.h"
#include "src/core/table/dialect.h"

typedef enum { DECIMAL_POINT_UNSTATED, DECIMAL_POINT_PERIOD, DECIMAL_POINT_COMMA } DecimalPoint;
typedef enum { FLOATS_BY_DIALECT, FLOATS_HEX, FLOATS_IEEE_BE, FLOATS_IEEE_LE } Floats;

/* What the columns of a UTF-8 line count. */
typedef enum { COLUMNS_UNKNOWN, COLUMNS_OF_BYTES, COLUMNS_OF_CHARACTERS } TextColumns;

/* In each of these, zero means that the option was not given. */
typedef enum { RECORDS_UNSTATED, RECORDS_ALTERNATIVES, RECORDS_JOINED } RecordsOption;
typedef enum { AREAS_UNSTATED, AREAS_RAW, AREAS_FIELDS } Areas;
typedef enum { VARCHAR_AUTO, VARCHAR_PADDED, VARCHAR_COMPACT } Varchar;
typedef enum { LINE_TABS_AUTO, LINE_TABS_EXPAND, LINE_TABS_KEEP } LineTabs;
typedef enum { BLANK_BINARY_UNSTATED, BLANK_BINARY_NUMBER, BLANK_BINARY_NULL } BlankBinary;

/* Its strings live in the arena given to settings_resolve(). NULL means unset, or `auto`. */
typedef struct {
    List layouts;      /* of paths */
    List xfd;          /* of directive texts */
    List copy_paths;   /* of folders */
    List expectations; /* of SQL conditions */
    const char *data;
    const char *table;
    const char *record_name; /* of an FD or an 01 */
    const char *name;        /* of the base table */
    const char *config;
    const Container *format;
    const char *encoding;
    const Dialect *dialect;
    LineEnd line_end;
    LineNulls line_nulls;
    LineTabs line_tabs;
    Margins margins;
    size_t header_records, trailer_records;
    size_t record_length;     /* 0 unless it is given as a number */
    const char *length_field; /* for record_length=FIELD+N */
    int64_t length_addend;
    uint32_t part, part_count; /* from 0; no count means the whole */
    size_t threads;            /* 0 for `auto` */
    TextColumns text_columns;
    Floats floats;
    Signs signs;
    DecimalPoint decimal_point;
    bool odo_is_padded;
    RecordsOption records;
    Areas areas;
    Varchar varchar;
    BlankBinary blank_binary;
    DateSettings dates;
    bool finds_dates; /* dates=auto */
    bool decimals_as_text;
    bool invalid_is_error;
    bool sql_is_standard;
} Settings;

/* Applies one option, whose value must outlive the settings. For a field's own directives. */
bool settings_apply(Settings *settings, Arena *arena, const char *key, const char *value,
                    Error *error);

/* Fills an empty `in_force` from each level in turn: the `config` file, the environment,
 * `connection` and `table`. Either may be NULL; without `connection`, only `table` counts. */
bool options_in_force(Options *in_force, const Options *table, const Options *connection,
                      Error *error);

/* Applies those options over the defaults. */
bool settings_resolve(Settings *settings, Arena *arena, const Options *table,
                      const Options *connection, Error *error);

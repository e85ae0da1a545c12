/* What kind a file is. Members from a mainframe have no extensions, so the content decides wherever
 * the name does not. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/hash.h"
#include "src/core/base/os.h"
#include "src/core/base/path.h"
#include "src/core/base/text_file.h"
#include "src/core/base/utf8.h"
#include "src/core/file/signatures.h"
#include "xfd/dds/form.h"
#include "xfd/pairing/facts.h"
#include "xfd/pairing/file_names.h"

enum { SNIFFED_SIZE = 16 << 10, OPENING_SIZE = 8 };

static const struct {
    FoundKind kind;
    const char *extensions;
} BY_EXTENSION[] = {
    {FOUND_COBOL, "CBL COB COBOL CPY COPY COPYBOOK CPB CBK CBLLE PCO SQB FD SL"},
    {FOUND_DESCRIBED, "XFD EFD"},
    {FOUND_JOB, "JCL CSD"},
    {FOUND_SCRIPT, "SH KSH BASH BAT CMD"},
    {FOUND_OTHER,
     "ACU INT GNT IDY LBR OBJ O A SO MOD DLL EXE COM OVR PDB CLASS JAR PYC VIX IX IDX KEY "
     "LCK BMP GIF ICO JPG JPEG PNG SVG TIF TTF WAV DOC DOCX RTF CHM HLP LNK MD HTM "
     "HTML CSS JS C H CPP CS JAVA PY PHP PL PLI ASM MAC BMS SQL DDL RPG RPGLE CLLE BAK "
     "OLD ORIG TMP LST LIS LOG PRN PRT RPT SPL CSV JSON XML XSD YML YAML INI DB"},
};

/* The start of a file, in upper case, with EBCDIC made ASCII and UTF-16 made UTF-8. */
typedef struct {
    Buffer text;
    bool has_header, is_text;
} Head;

static FoundKind kind_by_name(TextSpan name) {
    TextSpan extension = name_extension(name);
    for (size_t i = 0; i < COUNT_OF(BY_EXTENSION); i++)
        if (span_is_among(extension.at, span_length(extension), BY_EXTENSION[i].extensions))
            return BY_EXTENSION[i].kind;
    bool is_segment = span_length(extension) == 3 && strchr("dv", *extension.at) &&
                      span_digits(extension) == 2; /* where a Vision file goes on */
    return is_segment || span_ends_with(name, '~') ? FOUND_OTHER : FOUND_DATA;
}

static bool is_plain(uint32_t code) {
    return code == ' ' || ascii_is_letter((int)code) || ascii_is_digit((int)code);
}

static void translate(const Application *app, Span bytes, Head *head) {
    size_t ascii = 0;
    size_t ebcdic = 0;
    for (size_t i = 0; i < min_size(bytes.length, HEAD_SIZE); i++) {
        ascii += is_plain(bytes.bytes[i]);
        ebcdic += is_plain(code_page_character(app->ebcdic, bytes.bytes[i]));
    }
    if (text_form(bytes.bytes, bytes.length) != TEXT_BYTES)
        text_normalise(bytes.bytes, bytes.length, &head->text);
    else
        buffer_add(&head->text, bytes.bytes, bytes.length);
    size_t controls = 0;
    for (size_t i = 0; i < head->text.length; i++) {
        uint8_t *byte = (uint8_t *)&head->text.bytes[i];
        if (ebcdic > ascii)
            *byte = *byte == 0x15 ? '\n' : (uint8_t)code_page_character(app->ebcdic, *byte);
        controls += *byte < ' ' && !ascii_is_space(*byte);
        *byte = *byte ? (uint8_t)ascii_upper((char)*byte) : 1;
    }
    head->is_text = controls <= head->text.length / 100 + 1;
}

static bool read_head(Application *app, Found *file, Head *head) {
    Stream *stream = stream_open(file->path, (Margins){0}, app->error);
    Span bytes;
    bool ok = stream && stream_peek(stream, SNIFFED_SIZE, &bytes, app->error);
    if (ok) {
        file->size = stream_size(stream);
        bytes.length = min_size(bytes.length, SNIFFED_SIZE);
        for (size_t i = 0; container_at(i); i++)
            head->has_header |= container_at(i)->recognises && container_at(i)->recognises(bytes);
        translate(app, bytes, head);
    }
    stream_close(stream);
    return ok && buffer_ok(&head->text, app->error);
}

static bool has_any(TextSpan text, const char *const *phrases) {
    while (*phrases && !strstr(text.at, *phrases))
        phrases++;
    return *phrases != NULL;
}

/* Records mostly have one length, or start with a number, or have no line ends at all. */
static bool has_like_lines(TextSpan text) {
    TextSpan first = next_line(&text);
    size_t lines = 0;
    size_t alike = 0;
    bool is_ended = first.end < text.end;
    for (; text.at < text.end; lines++) {
        TextSpan line = next_line(&text);
        alike += span_length(line) == span_length(first) || span_is_number(span_to(line, 2));
    }
    return span_length(first) >= OPENING_SIZE &&
           (lines ? alike * 2 >= lines : !is_ended || span_is_number(span_to(first, 2)));
}

/* Commands and markup start with a mark or a margin. */
static bool looks_like_records(TextSpan extension, TextSpan text) {
    if (span_is_one_of(extension, "TXT"))
        return has_like_lines(text);
    return name_part_is_generic(extension) ||
           (!strchr("<{*#-/", span_char(text, 0)) && !span_has_prefix(text, "  ") &&
            has_like_lines(text));
}

static FoundKind kind_of_text(TextSpan name, TextSpan text) {
    static const char *const COBOL[] = {" PIC ",    "\tPIC",     " PICTURE ", " DIVISION",
                                        " ASSIGN ", " ASSIGN\n", NULL};
    static const char *const COMMANDS[] = {"DEFINE CLUSTER",   "DEFINE FILE(", "REPRO INFILE(",
                                           "REPRO INDATASET(", " REPRO -",     NULL};
    TextSpan extension = name_extension(name);
    if (span_has_prefix(text, "//") &&
        (span_contains(text, " EXEC ") || span_contains(text, " DD ")))
        return FOUND_JOB;
    if (span_has_prefix(text, "#!") || span_has_prefix(name, "CBLCONFI") ||
        span_is_among(extension.at, span_length(extension), "CFG CONF ENV"))
        return FOUND_SCRIPT;
    if (dds_recognise(text.at))
        return FOUND_DESCRIBED;
    if (has_any(text, COBOL))
        return FOUND_COBOL;
    return has_any(text, COMMANDS) ? FOUND_JOB : FOUND_TEXT;
}

static bool classify_text(Application *app, Found *file, TextSpan name, TextSpan text) {
    TextSpan extension = name_extension(name);
    bool may_be_source = file->size <= MAX_TEXT_FILE_SIZE && !span_is_one_of(extension, "DAT");
    file->kind = may_be_source ? kind_of_text(name, text) : FOUND_TEXT;
    if (file->kind == FOUND_COBOL && !scan_facts(app, file))
        return false;
    if (file->kind == FOUND_TEXT || (file->kind == FOUND_COBOL && !declares_something(file)))
        file->kind = looks_like_records(extension, text) ? FOUND_DATA
                     : name_has_odd_extension(name)      ? FOUND_OTHER
                                                         : FOUND_TEXT;
    return true;
}

static bool is_foreign(const Found *file) {
    Error unused;
    return !screen_files(&(List){(void *[]){(void *)file->path}, 1}, (Margins){0}, NULL, &unused);
}

static bool classify_content(Application *app, Found *file, TextSpan name, const Head *head) {
    TextSpan text = span_of_string(buffer_string(&head->text));
    if (file->size == 0 && !span_count(name, ".")) /* a marker or a lock */
        file->kind = FOUND_FOREIGN;
    if (file->kind == FOUND_FOREIGN)
        return true;
    if (!head->has_header && span_length(text) >= OPENING_SIZE)
        file->opening = hash_bytes(HASH_START, text.at, OPENING_SIZE);
    if (file->kind == FOUND_OTHER &&
        (!head->has_header || span_has_prefix(name_extension(name), "D0")))
        return true;
    if (head->is_text && !head->has_header && !span_has_prefix(text, "%PDF"))
        return classify_text(app, file, name, text);
    file->kind = is_foreign(file) || span_has_prefix(text, "\177ELF") ? FOUND_FOREIGN : FOUND_DATA;
    return true;
}

bool classify(Application *app, Found *file) {
    TextSpan name = span_of_string(path_name(file->path));
    file->kind = kind_by_name(name);
    if (file->kind == FOUND_COBOL)
        return scan_facts(app, file);
    if (file->kind != FOUND_DATA && file->kind != FOUND_OTHER)
        return true;
    Head head = {0};
    bool is_read = read_head(app, file, &head);
    if (!is_read)
        file->kind = FOUND_FOREIGN;
    bool ok = is_read ? classify_content(app, file, name, &head) : pass_over(app);
    buffer_free(&head.text);
    return ok;
}

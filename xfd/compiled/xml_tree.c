#include "xfd/compiled/xml_tree.h"

#include <expat.h>
#include <string.h>

enum { MAX_XML_DEPTH = 64 };

typedef struct {
    XML_Parser parser;
    const char *path;
    Arena *arena;
    Error *error;
    XmlNode *open;
    int depth;
    Buffer text; /* since the last tag */
    bool failed;
} Builder;

static Place current_place(const Builder *builder) {
    return (Place){builder->path, (int)XML_GetCurrentLineNumber(builder->parser),
                   (int)XML_GetCurrentColumnNumber(builder->parser) + 1};
}

static void stop_unless(Builder *builder, bool done) {
    if (done)
        return;
    builder->failed = true;
    XML_StopParser(builder->parser, XML_FALSE);
}

static XmlNode *add_node(Builder *builder, const char *name, const char *text) {
    const char *colon = strrchr(name, ':');
    XmlNode node = {.name = arena_string(builder->arena, colon ? colon + 1 : name, builder->error),
                    .text = arena_string(builder->arena, text, builder->error),
                    .parent = builder->open,
                    .line = current_place(builder).line};
    XmlNode *copy = arena_copy(builder->arena, &node, sizeof node, builder->error);
    bool done = node.name && node.text && copy &&
                list_add(&builder->open->children, builder->arena, copy, builder->error);
    return done ? copy : NULL;
}

static bool open_element(Builder *builder, const char *name, const char **attributes) {
    if (++builder->depth > MAX_XML_DEPTH)
        return FAIL_IN(current_place(builder), builder->error,
                       "elements are nested more than %d deep, so this is no .xfd file",
                       MAX_XML_DEPTH);
    buffer_truncate(&builder->text, 0);
    builder->open = add_node(builder, name, "");
    for (; builder->open && *attributes; attributes += 2)
        if (!add_node(builder, attributes[0], attributes[1]))
            return false;
    return builder->open != NULL;
}

static void XMLCALL on_start(void *context, const char *name, const char **attributes) {
    stop_unless(context, open_element(context, name, attributes));
}

static void XMLCALL on_end(void *context, const char *name) {
    (void)name;
    Builder *builder = context;
    if (builder->failed) /* Expat still ends an empty element at which it was stopped */
        return;
    XmlNode *node = builder->open;
    node->text = arena_string(builder->arena, buffer_string(&builder->text), builder->error);
    stop_unless(builder, node->text && buffer_ok(&builder->text, builder->error));
    buffer_truncate(&builder->text, 0);
    builder->open = node->parent;
    builder->depth--;
}

static void XMLCALL on_text(void *context, const char *text, int length) {
    Builder *builder = context;
    buffer_add(&builder->text, text, (size_t)length);
}

static void XMLCALL on_doctype(void *context, const char *name, const char *system_id,
                               const char *public_id, int has_subset) {
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    Builder *builder = context;
    stop_unless(builder, FAIL_IN(current_place(builder), builder->error,
                                 "an .xfd file has no DOCTYPE, and none is read; remove it"));
}

static bool run_parser(Builder *builder, const Buffer *text) {
    XML_Parser parser = builder->parser;
    XML_SetUserData(parser, builder);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    if (XML_Parse(parser, text->bytes, (int)text->length, XML_TRUE) == XML_STATUS_OK)
        return true;
    enum XML_Error code = XML_GetErrorCode(parser);
    if (builder->failed || !have_memory(code != XML_ERROR_NO_MEMORY, builder->error))
        return false;
    return FAIL_IN(current_place(builder), builder->error,
                   "the XML is damaged or cut short (%s); get a fresh copy of this file",
                   XML_ErrorString(code));
}

const XmlNode *xml_parse(const Buffer *text, const char *path, Arena *arena, Error *error) {
    XmlNode *document = arena_alloc(arena, sizeof *document, error);
    if (!document)
        return NULL;
    Builder builder = {XML_ParserCreate("UTF-8"), path, arena, error, .open = document};
    bool done = have_memory(builder.parser != NULL, error) && run_parser(&builder, text);
    XML_ParserFree(builder.parser);
    buffer_free(&builder.text);
    return done ? document->children.items[0] : NULL;
}

const XmlNode *xml_child(const XmlNode *node, const char *name) {
    for (size_t i = 0; node && i < node->children.count; i++) {
        const XmlNode *child = node->children.items[i];
        if (strcmp(child->name, name) == 0)
            return child;
    }
    return NULL;
}

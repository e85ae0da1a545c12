/* An XML document as a small tree. This is all that touches Expat. */
#pragma once

#include "src/core/base/buffer.h"
#include "xfd/tree/place.h"

/* An element, or an attribute, which counts as a child that holds only text. */
typedef struct XmlNode {
    const char *name; /* without its prefix */
    const char *text; /* as it stands; empty if there is none */
    List children;    /* of XmlNode */
    struct XmlNode *parent;
    int line;
} XmlNode;

/* The root element of `text`, which is UTF-8 whatever it declares. It lives in `arena`. A DOCTYPE
 * is refused, so no entity is ever fetched or expanded. */
const XmlNode *xml_parse(const Buffer *text, const char *path, Arena *arena, Error *error);

/* The first child of this name, or NULL. Accepts NULL. */
const XmlNode *xml_child(const XmlNode *node, const char *name);

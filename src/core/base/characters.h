/* The characters that give a text file its form. */
#pragma once

enum {
    CTRL_Z = 0x1A, /* ends a file that DOS wrote */
    NEL = 0x85,    /* what EBCDIC_NL becomes in Unicode */
    BYTE_ORDER_MARK = 0xFEFF,

    /* These bytes are the same in every EBCDIC page. */
    EBCDIC_NL = 0x15,
    EBCDIC_LF = 0x25,
    EBCDIC_SPACE = 0x40,
};

/* PICTURE strings. */
#pragma once

#include "src/base/error.h"

typedef enum { PICTURE_NONE, PICTURE_TEXT, PICTURE_NUMBER } PictureKind;

typedef struct {
    PictureKind kind;
    size_t size; /* character positions; S, V and P take none */
    int digits;  /* the stored ones */
    int scale;   /* negative for a trailing P */
    bool is_signed;
} Picture;

/* The message does not say where the picture stands. */
bool picture_parse(const char *text, Picture *picture, Error *error);

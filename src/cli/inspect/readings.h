/* The ways in which the start of a data file could be read. Unlike detection, this refuses none. */
#pragma once

#include "src/core/detect/trial.h"

/* A zeroed Readings may be closed. */
typedef struct {
    Arena arena;
    Sample sample; /* its dataset is NULL if the file is none that we read, such as a ZIP archive */
    const char *path;
    Span head;
    List layouts, pages;
    List given; /* of Trial: those that the options allow */
    List all;   /* of Trial: with every format and kind of code page */
} Readings;

/* Of a glob's files it takes the one that `refusal` names, or else the first. */
bool readings_open(Readings *readings, const Options *options, const char *refusal, Error *error);
void readings_close(Readings *readings);

/* The one among those `given` that fits best; NULL if there is none. */
const Trial *readings_best(const Readings *readings);

/* Prints the first bytes in several code pages, and what each format makes of them. */
bool readings_print(const Readings *readings, Error *error);

/* The numbers of the dialog and its controls. Macros, since the resource compiler reads them. */
#pragma once

#define SETUP_DIALOG 100

#define NAME_FIELD 101
#define DESCRIPTION_FIELD 102
#define FOLDER_FIELD 103
#define FOLDER_BUTTON 104
#define DATABASE_FIELD 105
#define DATABASE_BUTTON 106
#define JULIAN_BASE_FIELD 107
#define YEAR_WINDOW_FIELD 108
#define ENCODING_FIELD 109
#define MORE_FIELD 110
#define TEST_BUTTON 111
#define OUTCOME_FIELD 112
#define STANDARD_BOX 113
